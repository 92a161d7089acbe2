#pragma once

#include <mdgice/physics/gas/perfect_gas.h>
#include <mdgice/physics/gas/tabulated_gas.h>

namespace mdgice::internal
{
  /// All that the equations ask of a gas, in the solver's units. Temperatures are over the
  /// freestream's. The model is chosen at run time, since the operators are slow to compile.
  class GasModel
  {
  public:
    explicit GasModel(const Flow &flow);

    /// If so, the temperature depends on the energy alone.
    bool is_perfect() const { return !tabulated; }

    template <typename Number>
    Number pressure(const Number &density, const Number &energy) const
    {
      return tabulated ? tabulated->pressure(density, energy) : perfect.pressure(density, energy);
    }

    /// The pressure's derivatives by the density and by the energy.
    template <typename Number>
    GasState<Number> pressure_slopes(const Number &density, const Number &energy) const
    {
      return tabulated ? tabulated->pressure_slopes(density, energy)
                       : perfect.pressure_slopes(density, energy);
    }

    /// ln rho, with its derivatives by ln p and ln e.
    Expansion log_density(const double log_pressure, const double log_energy) const
    {
      if (tabulated)
        return tabulated->log_density(log_pressure, log_energy);
      return {log_pressure - log_energy - std::log(perfect.pressure(1., 1.)), {{1, -1}}};
    }

    /// e + p / rho, for a caller that has the pressure at hand.
    template <typename Number>
    Number enthalpy(const Number &density, const Number &energy, const Number &pressure) const
    {
      if (tabulated)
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
      return tabulated ? tabulated->temperature(density, energy) : perfect.temperature(energy);
    }

    double sound_speed(const double density, const double energy) const
    {
      return tabulated ? tabulated->sound_speed(density, energy) : perfect.sound_speed(energy);
    }

    template <typename Number>
    Number viscosity(const Number &density, const Number &energy) const
    {
      return tabulated ? tabulated->viscosity(density, energy) : perfect.viscosity(energy);
    }

    template <typename Number>
    Transport<Number> transport(const Number &density, const Number &energy) const
    {
      return tabulated ? tabulated->transport(density, energy) : perfect.transport(energy);
    }

    template <typename Number>
    GasState<Number> state_at(const Number &pressure, const Number &temperature) const
    {
      return tabulated ? tabulated->state_at(pressure, temperature)
                       : perfect.state_at(pressure, temperature);
    }

  private:
    PerfectGas perfect;
    std::optional<TabulatedGas> tabulated;
  };
} // namespace mdgice::internal
