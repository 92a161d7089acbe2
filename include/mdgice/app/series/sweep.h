#pragma once

#include <mdgice/app/input/command_line.h>

namespace mdgice::internal
{
  /// Checks, and unless the command is only to check solves, the case of `assignments` for each
  /// value of the command's sweeps. Returns whether all points converged.
  bool run_sweep(const std::vector<Assignment> &assignments, const CommandLine &command);

  /// Whether a folder has a sweep.csv that a sweep wrote.
  bool holds_sweep_table(const std::filesystem::path &folder);
} // namespace mdgice::internal
