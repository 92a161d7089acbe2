#pragma once

#include <mdgice/physics/flow.h>
#include <mdgice/physics/gas/expansion.h>
#include <mdgice/physics/gas/gas_state.h>

namespace mdgice::internal
{
  /// A RealGas in the solver's units. GasModel describes the members.
  ///
  /// The gas is evaluated in plain numbers. The templates stay out of line, so that they do not
  /// crowd the perfect gas out of the operators' inner loops.
  class ScaledGas
  {
  public:
    ScaledGas(RealFreestream freestream, const Conditions &conditions);

    template <typename Number>
    [[gnu::noinline]] Number pressure(const Number &density, const Number &energy) const
    {
      return expand_pressure(value_of(density), value_of(energy)).at(density, energy);
    }

    template <typename Number>
    [[gnu::noinline]] Number temperature(const Number &density, const Number &energy) const
    {
      return expand_temperature(value_of(density), value_of(energy)).at(density, energy);
    }

    double sound_speed(double density, double energy) const;
    Expansion log_density(double log_pressure, double log_energy) const;

    template <typename Number>
    [[gnu::noinline]] Number viscosity(const Number &density, const Number &energy) const
    {
      return expand_viscosity(value_of(density), value_of(energy)).at(density, energy);
    }

    template <typename Number>
    [[gnu::noinline]] Transport<Number> transport(const Number &density, const Number &energy) const
    {
      const Transport<Expansion> local = expand_transport(value_of(density), value_of(energy));
      return {local.viscosity.at(density, energy), local.conduction_by_density.at(density, energy),
              local.conduction_by_energy.at(density, energy)};
    }

    template <typename Number>
    [[gnu::noinline]] GasState<Number> state_at(const Number &pressure,
                                                const Number &temperature) const
    {
      const GasState<Expansion> local = expand_state(value_of(pressure), value_of(temperature));
      return {local.density.at(pressure, temperature), local.energy.at(pressure, temperature)};
    }

  private:
    Expansion expand_pressure(double density, double energy) const;
    Expansion expand_temperature(double density, double energy) const;
    Expansion expand_viscosity(double density, double energy) const;

    /// These two have first derivatives only.
    Transport<Expansion> expand_transport(double density, double energy) const;
    GasState<Expansion> expand_state(double pressure, double temperature) const;

    RealFreestream freestream;

    /// The solver's units in SI. A stage at another Reynolds number scales the viscosity and the
    /// conductivity, and leaves the chemistry alone.
    double energy_unit;
    double viscosity_unit;
    double log_density_unit;
    double log_energy_unit;
  };
} // namespace mdgice::internal
