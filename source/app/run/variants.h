#pragma once

#include <mdgice/app/run/driver.h>

/// What a run needs of the same case with another model of turbulence.
namespace mdgice::internal
{
  /// A transition that starts at a laminar Re_theta needs the laminar flow first. Throws
  /// SolverError if there is none.
  template <int dim>
  void find_onsets(Case<dim> &problem_case, const RunOptions &options);

  /// If the check `transition` has failed, adds the wall of the flow that is turbulent throughout.
  template <int dim>
  void add_turbulent_wall(const Case<dim> &problem_case, const RunOptions &options,
                          Assessment<dim> &assessment);
} // namespace mdgice::internal
