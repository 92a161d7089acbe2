#pragma once

#include <mdgice/galerkin/galerkin_system.h>

namespace mdgice::internal
{
  /// GalerkinSystem::wall_flux() on some `faces`, at the state's nodes of each: a row for each.
  ///
  /// On stretched simplices that flux errs in a sawtooth, with one tooth on each face. It is
  /// therefore projected on continuous polynomials of a degree less, and the heat flux also pays
  /// for jumps in its slope, except where two patches of the wall meet or its temperature has a
  /// kink. The integral stays the same.
  template <int dim>
  std::vector<Matrix> projected_wall_fluxes(const GalerkinSystem<dim> &system,
                                            const std::vector<const Face *> &faces);
} // namespace mdgice::internal
