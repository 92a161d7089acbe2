#pragma once

#include <mdgice/physics/flow.h>
#include <mdgice/physics/gas/gas_state.h>

#include <cmath>

namespace mdgice::internal
{
  /// Constant specific heats and a constant Prandtl number. GasModel describes the members.
  class PerfectGas
  {
  public:
    explicit PerfectGas(const Flow &flow)
        : gamma(flow.gas.gamma)
        , prandtl(flow.gas.prandtl)
        , law(flow.gas.viscosity_law)
        , sutherland_ratio(flow.gas.sutherland_ratio)
        , exponent(flow.gas.viscosity_exponent)
        , freestream_energy(flow.freestream_energy())
        , freestream_viscosity(flow.is_inviscid ? 0 : 1 / flow.conditions.reynolds)
    {
    }

    template <typename Number>
    Number pressure(const Number &density, const Number &energy) const
    {
      return (gamma - 1) * density * energy;
    }

    template <typename Number>
    Number enthalpy(const Number &energy) const
    {
      return gamma * energy;
    }

    template <typename Number>
    Number temperature(const Number &energy) const
    {
      return energy / freestream_energy;
    }

    double sound_speed(const double energy) const
    {
      return std::sqrt(gamma * (gamma - 1) * energy);
    }

    template <typename Number>
    Number viscosity(const Number &energy) const
    {
      using std::pow;
      using std::sqrt;
      const Number ratio = energy * (1 / freestream_energy);
      if (law == ViscosityLaw::sutherland)
        return freestream_viscosity * (1 + sutherland_ratio) * ratio * sqrt(ratio) /
               (ratio + sutherland_ratio);
      if (law == ViscosityLaw::power)
        return freestream_viscosity * pow(ratio, exponent);
      return freestream_viscosity;
    }

    template <typename Number>
    Transport<Number> transport(const Number &energy) const
    {
      const Number mu = viscosity(energy);
      return {mu, 0., gamma / prandtl * mu};
    }

    template <typename Number>
    GasState<Number> state_at(const Number &pressure, const Number &temperature) const
    {
      const Number energy = freestream_energy * temperature;
      return {pressure / ((gamma - 1) * energy), energy};
    }

  private:
    double gamma;
    double prandtl;
    ViscosityLaw law;
    double sutherland_ratio;
    double exponent;
    double freestream_energy;
    double freestream_viscosity;
  };
} // namespace mdgice::internal
