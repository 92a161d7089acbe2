#pragma once

#include <mdgice/problems/run.h>

#include <filesystem>

namespace mdgice::internal
{
  /// What a restart needs. doc/checkpoints.md has the file's format.
  template <int dim>
  struct Checkpoint
  {
    /// With its mesh, and that mesh's domain and shapes.
    Solution<dim> solution;

    /// The solver's state, from its save().
    Record solver;

    /// What the driver wants back, such as the time spent or what identifies the case.
    Record driver;

    std::string parameters;
    std::vector<StageMesh> stages;
  };

  /// Replaces `file` atomically. Throws OutputError.
  template <int dim>
  void write_checkpoint(const std::filesystem::path &file, const Checkpoint<dim> &checkpoint);

  /// Throws InputError if the file is missing, truncated, corrupt, foreign, of a newer format or of
  /// another dimension. Whether it fits the case is for the caller to say.
  template <int dim>
  Checkpoint<dim> read_checkpoint(const std::filesystem::path &file);
} // namespace mdgice::internal
