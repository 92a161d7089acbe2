#pragma once

#include <mdgice/app/driver.h>

namespace mdgice::internal
{
  /// Starts from the flow in the folder `neighbour`, unless that is empty. Its mesh was made for
  /// other conditions, so after a failure the case is solved again from its own initial guess.
  template <int dim>
  RunResult<dim> solve_from_neighbour(const Case<dim> &problem_case, RunOptions options,
                                      const std::filesystem::path &neighbour);

  /// Checks, and unless the command is only to check solves, the case of `assignments` for each
  /// value of the command's sweeps. Returns whether all points converged.
  bool run_sweep(const std::vector<Assignment> &assignments, const CommandLine &command);
} // namespace mdgice::internal
