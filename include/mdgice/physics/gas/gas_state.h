#pragma once

namespace mdgice::internal
{
  /// Density and specific internal energy, from which a gas model gives all else.
  template <typename Number = double>
  struct GasState
  {
    Number density;
    Number energy;
  };

  /// The viscosity, and the coefficients in
  ///
  ///     kappa grad T = conduction_by_density grad rho + conduction_by_energy grad e.
  template <typename Number>
  struct Transport
  {
    Number viscosity;
    Number conduction_by_density;
    Number conduction_by_energy;
  };
} // namespace mdgice::internal
