#pragma once

#include <mdgice/aero/run.h>
#include <mdgice/mesh/sampling.h>

namespace mdgice::internal
{
  /// The solution on the straight line that comes from upstream to the stagnation point. Empty if
  /// there is no wall.
  template <int dim>
  std::vector<Sample<dim>> sample_stagnation_line(const Solution<dim> &solution,
                                                  const NavierStokes<dim> &physics);

  template <int dim>
  std::vector<Sample<dim>> sample_stagnation_line(const Run<dim> &run)
  {
    return sample_stagnation_line(run.solution, run.gas.value());
  }

  /// The distance along that line from the wall to a fitted shock, or to the middle of a resolved
  /// one, where the speed has fallen halfway to its value behind a normal shock. None if the line
  /// starts behind that point.
  template <int dim>
  std::optional<double> stand_off(const Solution<dim> &solution, const NavierStokes<dim> &physics);
} // namespace mdgice::internal
