#pragma once

#include <mdgice/app/input/command_line.h>

namespace mdgice::internal
{
  /// Whether the case has a Flow/Trajectory file. Throws InputError.
  bool has_trajectory(const std::vector<Assignment> &assignments, const CommandLine &command);

  /// Checks or solves the flow at each row of the trajectory, in a folder of its own, and then
  /// writes the heat pulse. Returns whether every point converged that was not skipped.
  bool run_trajectory(const std::vector<Assignment> &assignments, const CommandLine &command);
} // namespace mdgice::internal
