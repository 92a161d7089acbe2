#pragma once

namespace mdgice
{
  /// Choices in writing the Navier-Stokes equations down that leave their solution alone.
  struct Formulation
  {
    /// The state is (rho, rho v, rho E) instead of (ln rho, v, ln e).
    bool conservative_unknowns = false;

    /// Sigma is the viscous stress and heat conduction over the root of the freestream viscosity.
    bool scaled_auxiliary = true;

    /// The weight of the jump in ln e on faces, which curbs undershoots ahead of a shock.
    double temperature_jump_weight = 0.1;

    /// The weight of a pull of the outflow towards the freestream pressure and no viscous flux. It
    /// fixes the back pressure of an unresolved flow, and must be zero in the end.
    double outflow_pull = 0;
  };
} // namespace mdgice
