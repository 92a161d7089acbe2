#pragma once

#include <mdgice/app/case.h>
#include <mdgice/app/command_line.h>
#include <mdgice/io/checkpoint.h>

namespace mdgice::internal
{
  constexpr const char *checkpoint_name = "checkpoint.h5";
  constexpr const char *parameters_name = "parameters.prm";

  /// The text of a parameters.prm. Throws InputError.
  std::string read_record(const std::filesystem::path &file);

  /// What a run starts from.
  template <int dim>
  struct Start
  {
    /// None for the problem's initial guess.
    std::optional<Checkpoint<dim>> checkpoint;

    /// Whether the checkpoint is this case's, in this folder.
    bool resumes = false;

    /// Whether the folder's files are another case's, which --overwrite allows to go.
    bool discards_folder = false;

    /// Sentences for the screen.
    std::vector<std::string> notes;
  };

  /// Decides how to start from what the folders hold, and changes nothing. Throws InputError if the
  /// checkpoint does not fit, or if the run would overwrite what it must not.
  template <int dim>
  Start<dim> plan_start(const Case<dim> &problem_case, const RunOptions &options);

  /// A checkpoint keeps its kind of shock, even if `automatic` would now choose the other at its
  /// Reynolds number. Returns the case for that, if the run is to go on from such a checkpoint.
  template <int dim>
  std::optional<Case<dim>> case_with_stored_shock(const Case<dim> &problem_case,
                                                  const RunOptions &options);
} // namespace mdgice::internal
