#pragma once

#include <mdgice/mesh/sampling.h>
#include <mdgice/physics/gas_view.h>

namespace mdgice::internal
{
  /// The solution on the straight line that comes from upstream to the stagnation point. Empty if
  /// there is no wall.
  template <int dim>
  std::vector<Sample<dim>> sample_stagnation_line(const Solution<dim> &solution,
                                                  const GasView<dim> &physics);

  /// The distance along that line from the wall to a fitted shock, or to the middle of a resolved
  /// one, where the speed has fallen halfway to its value behind a normal shock. None if the line
  /// starts behind that point.
  template <int dim>
  std::optional<double> stand_off(const Solution<dim> &solution, const GasView<dim> &physics);
} // namespace mdgice::internal
