#pragma once

#include <mdgice/mesh/solution.h>

namespace mdgice::internal
{
  /// For each geometry node, a row with the way to it from the nearest wall; a long one if there is
  /// no wall.
  template <int dim>
  Matrix wall_offsets(const Solution<dim> &solution);

  /// Whether the wall's normals point in all three directions, unlike those of an extrusion.
  template <int dim>
  bool has_doubly_curved_wall(const Domain<dim> &domain);

  /// The factor 1 + (weight - 1) exp(-(d / reach)^2) on each cell's rows, where d is the cell's
  /// largest distance from a wall. It stops the shock from taking the boundary layer's cells.
  template <int dim>
  Vector wall_weights(const Solution<dim> &solution, double weight, double reach);

  /// One over each tetrahedron's length, and one for a triangle. Rows are in reference space, so a
  /// tetrahedron's hold a length more than a triangle's. Left in, it would make the narrow cells at
  /// a stagnation point count least, and their damping most.
  template <int dim>
  Vector length_weights(const Solution<dim> &solution);

  /// A factor that is `weight` in cells where the first field is uniform, and 1 where it varies by
  /// far more than 0.003. Otherwise least squares eases a poorly resolved shock with a streak in
  /// the freestream, which ruins the stagnation point as a carbuncle does.
  template <int dim>
  Vector freestream_weights(const Solution<dim> &solution, double weight);
} // namespace mdgice::internal
