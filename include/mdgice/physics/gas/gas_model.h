#pragma once

#include <mdgice/physics/gas/perfect_gas.h>
#include <mdgice/physics/gas/scaled_gas.h>

namespace mdgice::internal
{
  /// All that the equations ask of a gas, in the solver's units. Temperatures are over the
  /// freestream's. The model is chosen at run time, since the operators are slow to compile.
  class GasModel
  {
  public:
    explicit GasModel(const Flow &flow);

    /// If so, the temperature depends on the energy alone.
    bool is_perfect() const { return !real; }

    template <typename Number>
    Number pressure(const Number &density, const Number &energy) const
    {
      return real ? real->pressure(density, energy) : perfect.pressure(density, energy);
    }

    /// ln rho, with its derivatives by ln p and ln e.
    Expansion log_density(const double log_pressure, const double log_energy) const
    {
      if (real)
        return real->log_density(log_pressure, log_energy);
      return {log_pressure - log_energy - std::log(perfect.pressure(1., 1.)), {{1, -1}}};
    }

    /// e + p / rho, for a caller that has the pressure at hand.
    template <typename Number>
    Number enthalpy(const Number &density, const Number &energy, const Number &pressure) const
    {
      if (real)
        return energy + pressure / density;
      return perfect.enthalpy(energy);
    }

    double enthalpy(const double density, const double energy) const
    {
      return enthalpy(density, energy, pressure(density, energy));
    }

    template <typename Number>
    Number temperature(const Number &density, const Number &energy) const
    {
      return real ? real->temperature(density, energy) : perfect.temperature(energy);
    }

    double sound_speed(const double density, const double energy) const
    {
      return real ? real->sound_speed(density, energy) : perfect.sound_speed(energy);
    }

    template <typename Number>
    Number viscosity(const Number &density, const Number &energy) const
    {
      return real ? real->viscosity(density, energy) : perfect.viscosity(energy);
    }

    template <typename Number>
    Transport<Number> transport(const Number &density, const Number &energy) const
    {
      return real ? real->transport(density, energy) : perfect.transport(energy);
    }

    template <typename Number>
    GasState<Number> state_at(const Number &pressure, const Number &temperature) const
    {
      return real ? real->state_at(pressure, temperature) : perfect.state_at(pressure, temperature);
    }

  private:
    PerfectGas perfect;
    std::optional<ScaledGas> real;
  };
} // namespace mdgice::internal
