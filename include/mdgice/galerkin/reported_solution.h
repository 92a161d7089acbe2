#pragma once

#include <mdgice/galerkin/galerkin_system.h>

namespace mdgice::internal
{
  /// The system's solution with all the fields of NavierStokes, as outputs and MDG-ICE take it.
  ///
  /// Sigma comes from the state's gradient, except on a wall. There it holds the scheme's own heat
  /// flux and shear, projected on continuous polynomials of a degree less: their error oscillates
  /// within each face, and cancels in the projection. The state there is the one that the wall
  /// imposes, at the solution's pressure.
  template <int dim>
  Solution<dim> reported_solution(const GalerkinSystem<dim> &system);
} // namespace mdgice::internal
