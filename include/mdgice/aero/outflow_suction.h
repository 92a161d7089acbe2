#pragma once

#include <mdgice/operators/equation.h>
#include <mdgice/physics/navier_stokes.h>

namespace mdgice::internal
{
  /// The equations of `physics`, with a weak suction on the gas that leaves at subsonic speed.
  ///
  /// Nothing else sets the pressure in a boundary layer at the outflow, and the iteration drifts
  /// towards a layer that separates there. A real one speeds up towards the low pressure of the
  /// base.
  std::shared_ptr<const Equation<2>>
  with_outflow_suction(std::shared_ptr<const Equation<2>> equation, const NavierStokes<2> &physics);
} // namespace mdgice::internal
