#pragma once

#include <mdgice/galerkin/galerkin_system.h>

namespace mdgice::internal
{
  /// For each vertex, the kinematic viscosity that spreads a shock over about a cell. It is zero
  /// where the gas is not compressed strongly, as in a boundary layer or a shear layer.
  Vector shock_viscosity(const GalerkinSystem<2> &system);
} // namespace mdgice::internal
