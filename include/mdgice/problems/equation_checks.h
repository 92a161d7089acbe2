#pragma once

#include <mdgice/problems/run.h>

namespace mdgice::internal
{
  /// The checks of any problem but a flow over a body: its own, and that of its error estimate.
  template <int dim>
  std::vector<Check> equation_checks(const Run<dim> &run)
  {
    std::vector<Check> checks;
    if (run.own_checks)
      checks = run.own_checks(run.solution);
    if (run.outcome.error_estimate)
      checks.push_back({"accuracy", "estimated error in the state, over its range",
                        *run.outcome.error_estimate, run.accuracy, false,
                        "The mesh does not resolve the solution; solution.vtu shows where. Give it "
                        "more cells, a higher degree or more stages, or ask for less."});
    return checks;
  }
} // namespace mdgice::internal
