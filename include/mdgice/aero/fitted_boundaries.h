#pragma once

#include <mdgice/operators/equation.h>
#include <mdgice/physics/navier_stokes.h>

namespace mdgice::internal
{
  /// The `equation` of `physics`, with three changes on the faces of a fitted shock layer. Each
  /// takes away a false solution to which the iteration is drawn.
  ///
  /// The `suction`, a share of the pressure, acts on the gas that leaves at subsonic speed. Nothing
  /// else sets the pressure in a boundary layer at the outflow, and it would drift towards
  /// separation. A real one speeds up towards the low pressure of the base.
  ///
  /// The Rankine-Hugoniot conditions are divided by the shock's strength, since the freestream
  /// itself satisfies them too.
  ///
  /// The faces between cells admit no shock. Else one that expands the gas, followed by one that
  /// compresses it, may take the place of the sonic line.
  template <int dim>
  std::shared_ptr<const Equation<dim>>
  with_fitted_boundaries(std::shared_ptr<const Equation<dim>> equation,
                         const NavierStokes<dim> &physics, double suction);
} // namespace mdgice::internal
