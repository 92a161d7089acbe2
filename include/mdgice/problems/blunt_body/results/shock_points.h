#pragma once

#include <mdgice/problems/run.h>

namespace mdgice::internal
{
  /// Points on the bow shock of a gas flow, in the solver's units. In two dimensions they are in
  /// order, towards the side of the lift.
  template <int dim>
  std::vector<Point<dim>> shock_points(const Run<dim> &run);
} // namespace mdgice::internal
