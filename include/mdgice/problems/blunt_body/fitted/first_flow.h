#pragma once

#include <mdgice/problems/blunt_body/fitted/shock_layer.h>

/// The flows from which a fitted shock layer starts.
namespace mdgice::internal
{
  /// The engineering estimate on the first grid, at degree 1. `thickness` multiplies the distance
  /// to its shock.
  template <int dim>
  ShockLayer<dim> estimated_layer(const SolvedWall<dim> &wall, const Conditions &conditions,
                                  int geometry_degree, double thickness = 1);

  /// That layer at a `degree`, with the flow of a `stored` solution of the same unknowns on its
  /// reported wall. This is how a checkpoint of format 2 goes on: its own grid and unknowns were
  /// those of another method.
  template <int dim>
  ShockLayer<dim> migrated_layer(const SolvedWall<dim> &wall, const Conditions &conditions,
                                 int degree, int geometry_degree, const Solution<dim> &stored);

  /// Thins or thickens the layers as the boundary layer does between two conditions. Each cell's
  /// states stay, as they do in a similar solution.
  template <int dim>
  void follow_boundary_layer(const SolvedWall<dim> &wall, const Conditions &from,
                             const Conditions &to, ShockLayer<dim> &layer);
} // namespace mdgice::internal
