#pragma once

#include <mdgice/galerkin/galerkin_system.h>

namespace mdgice::internal
{
  /// The system's solution with the fields of FluidView. Sigma is the state's gradient's.
  template <int dim>
  Solution<dim> with_sigma(const GalerkinSystem<dim> &system);

  /// The same, but a wall has the state that it imposes, and the scheme's own heat flux and shear
  /// from projected_wall_fluxes().
  template <int dim>
  Solution<dim> reported_solution(const GalerkinSystem<dim> &system);
} // namespace mdgice::internal
