#pragma once

#include <mdgice/physics/gas/gas_model.h>

/// Shocks and isentropes in any gas, in the solver's units.
namespace mdgice::internal
{
  GasState<> state_at_enthalpy(const GasModel &gas, double pressure, double enthalpy);

  /// The states with the entropy of `start`.
  GasState<> isentrope_to_pressure(const GasModel &gas, const GasState<> &start, double pressure);
  GasState<> isentrope_to_enthalpy(const GasModel &gas, const GasState<> &start, double enthalpy);

  /// The state of gas that has flowed from rest in a `reservoir` to this Mach number.
  GasState<> isentrope_to_mach_number(const GasModel &gas, const GasState<> &reservoir,
                                      double mach);

  /// The freestream's state behind a shock that it crosses at `normal_speed`: 1 for a normal shock,
  /// and the sine of its angle for an oblique one. Behind it, that speed is divided by the density.
  /// Up to the speed of sound there is no shock, and the state is the freestream's.
  GasState<> behind_shock(const Flow &flow, double normal_speed);

  /// The gas at rest behind a normal shock.
  GasState<> pitot_state(const Flow &flow);

  /// Ratios to the freestream behind a normal shock, and at rest behind it.
  struct NormalShock
  {
    explicit NormalShock(const Flow &flow);

    double density;
    double pressure;
    double pitot_density;
    double pitot_pressure;
    double pitot_pressure_coefficient;
  };
} // namespace mdgice::internal
