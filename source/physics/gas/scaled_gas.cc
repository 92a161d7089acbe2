#include <mdgice/physics/gas/real_gas.h>
#include <mdgice/physics/gas/scaled_gas.h>

#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    /// A property of the gas over its `unit`, as a function of the solver's density and energy.
    Expansion look_up(const RealFreestream &freestream, const double energy_unit,
                      const RealGas::Property property, const double unit, const GasState<> &state)
    {
      const double x = freestream.density;
      const double y = energy_unit;
      const Expansion si = (*freestream.model)(property, x * state.density, y * state.energy);
      const double per_unit = 1 / unit;
      return {si.value * per_unit,
              {{si.slope[0] * x * per_unit, si.slope[1] * y * per_unit}},
              {{si.curvature[0] * x * x * per_unit, si.curvature[1] * x * y * per_unit,
                si.curvature[2] * y * y * per_unit}}};
    }
  } // namespace

  ScaledGas::ScaledGas(RealFreestream stream, const Conditions &conditions)
      : freestream(std::move(stream))
      , energy_unit(std::pow(conditions.mach * freestream.sound_speed, 2))
      , viscosity_unit(conditions.reynolds * freestream.viscosity)
      , log_density_unit(std::log(freestream.density))
      , log_energy_unit(std::log(energy_unit))
  {
  }

  double ScaledGas::sound_speed(const double density, const double energy) const
  {
    return freestream.model->sound_speed(freestream.density * density, energy_unit * energy) /
           std::sqrt(energy_unit);
  }

  Expansion ScaledGas::log_density(const double log_pressure, const double log_energy) const
  {
    Expansion result = freestream.model->log_density(
        log_pressure + log_density_unit + log_energy_unit, log_energy + log_energy_unit);
    result.value -= log_density_unit;
    return result;
  }

  Expansion ScaledGas::expand_pressure(const double density, const double energy) const
  {
    return look_up(freestream, energy_unit, RealGas::pressure, freestream.density * energy_unit,
                   {density, energy});
  }

  Expansion ScaledGas::expand_temperature(const double density, const double energy) const
  {
    return look_up(freestream, energy_unit, RealGas::temperature, freestream.temperature,
                   {density, energy});
  }

  Expansion ScaledGas::expand_viscosity(const double density, const double energy) const
  {
    return look_up(freestream, energy_unit, RealGas::viscosity, viscosity_unit, {density, energy});
  }

  Transport<Expansion> ScaledGas::expand_transport(const double density, const double energy) const
  {
    const Expansion t = expand_temperature(density, energy);
    const Expansion kappa =
        look_up(freestream, energy_unit, RealGas::conductivity,
                viscosity_unit * energy_unit / freestream.temperature, {density, energy});
    const auto conduction_by = [&](const int variable) -> Expansion
    {
      return {kappa.value * t.slope[variable],
              {{kappa.slope[0] * t.slope[variable] + kappa.value * t.curvature[variable],
                kappa.slope[1] * t.slope[variable] + kappa.value * t.curvature[variable + 1]}}};
    };
    return {expand_viscosity(density, energy), conduction_by(0), conduction_by(1)};
  }

  /// The derivatives are the inverse of the Jacobian of pressure and temperature.
  GasState<Expansion> ScaledGas::expand_state(const double pressure, const double temperature) const
  {
    const GasState<> si = freestream.model->state_at(freestream.density * energy_unit * pressure,
                                                     freestream.temperature * temperature);
    const double density = si.density / freestream.density;
    const double energy = si.energy / energy_unit;
    const std::array<double, 2> p = expand_pressure(density, energy).slope;
    const std::array<double, 2> t = expand_temperature(density, energy).slope;
    const double determinant = p[0] * t[1] - p[1] * t[0];
    return {{density, {{t[1] / determinant, -p[1] / determinant}}},
            {energy, {{-t[0] / determinant, p[0] / determinant}}}};
  }
} // namespace mdgice::internal
