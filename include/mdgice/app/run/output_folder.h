#pragma once

#include <mdgice/app/input/case.h>
#include <mdgice/app/input/command_line.h>
#include <mdgice/app/run/own_files.h>
#include <mdgice/io/checkpoint.h>

namespace mdgice::internal
{
  /// What a run starts from.
  template <int dim>
  struct Start
  {
    /// None for the problem's initial guess.
    std::optional<Checkpoint<dim>> checkpoint;

    /// Whether the checkpoint is this case's, in this folder.
    bool resumes = false;

    /// The files of an earlier run that must go first, so that a run which is killed cannot be
    /// taken for that one.
    FileNames stale_files;

    /// Sentences for the screen.
    std::vector<std::string> notes;
  };

  /// Decides how to start from what the folders hold, and changes nothing. Throws InputError if the
  /// checkpoint does not fit, or if the run would overwrite what it must not.
  template <int dim>
  Start<dim> plan_start(const Case<dim> &problem_case, const RunOptions &options);

  /// A checkpoint keeps its gas and its kind of shock, even if the program would now choose
  /// others for it. Returns the case with those, if the run is to go on from a checkpoint.
  template <int dim>
  Case<dim> case_as_stored(Case<dim> problem_case, const RunOptions &options);

  /// The case to turn to when a fitted shock fails, if the program chose that shock and can capture
  /// this flow.
  template <int dim>
  std::optional<Case<dim>> with_captured_shocks(const Case<dim> &problem_case);
} // namespace mdgice::internal
