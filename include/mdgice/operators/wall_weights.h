#pragma once

#include <mdgice/mesh/solution.h>

namespace mdgice::internal
{
  /// Each geometry node's distance from the nearest wall, but at most `far`.
  template <int dim>
  Vector wall_distances(const Solution<dim> &solution, double far);

  /// The factor 1 + (weight - 1) exp(-(d / reach)^2) on each cell's rows, where d is the cell's
  /// largest distance from a wall. It stops the shock from taking the boundary layer's cells.
  template <int dim>
  Vector wall_weights(const Solution<dim> &solution, double weight, double reach);
} // namespace mdgice::internal
