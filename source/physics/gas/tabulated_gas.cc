#include <mdgice/physics/gas/gas_table.h>
#include <mdgice/physics/gas/tabulated_gas.h>

#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    /// A property of the table over its `unit`, as a function of the solver's density and energy.
    Expansion look_up(const TabulatedFreestream &freestream, const double energy_unit,
                      const GasTable::Property property, const double unit, const GasState<> &state)
    {
      const double x = freestream.density;
      const double y = energy_unit;
      const Expansion si = (*freestream.table)(property, x * state.density, y * state.energy);
      const double per_unit = 1 / unit;
      return {si.value * per_unit,
              {{si.slope[0] * x * per_unit, si.slope[1] * y * per_unit}},
              {{si.curvature[0] * x * x * per_unit, si.curvature[1] * x * y * per_unit,
                si.curvature[2] * y * y * per_unit}}};
    }
  } // namespace

  TabulatedGas::TabulatedGas(TabulatedFreestream stream, const Conditions &conditions)
      : freestream(std::move(stream))
      , energy_unit(std::pow(conditions.mach * freestream.sound_speed, 2))
      , viscosity_unit(conditions.reynolds * freestream.viscosity)
      , log_density_unit(std::log(freestream.density))
      , log_energy_unit(std::log(energy_unit))
  {
  }

  double TabulatedGas::sound_speed(const double density, const double energy) const
  {
    return freestream.table->sound_speed(freestream.density * density, energy_unit * energy) /
           std::sqrt(energy_unit);
  }

  Expansion TabulatedGas::log_density(const double log_pressure, const double log_energy) const
  {
    Expansion result = freestream.table->log_density(
        log_pressure + log_density_unit + log_energy_unit, log_energy + log_energy_unit);
    result.value -= log_density_unit;
    return result;
  }

  Expansion TabulatedGas::expand_pressure(const double density, const double energy) const
  {
    return look_up(freestream, energy_unit, GasTable::pressure, freestream.density * energy_unit,
                   {density, energy});
  }

  Expansion TabulatedGas::expand_temperature(const double density, const double energy) const
  {
    return look_up(freestream, energy_unit, GasTable::temperature, freestream.temperature,
                   {density, energy});
  }

  Expansion TabulatedGas::expand_viscosity(const double density, const double energy) const
  {
    return look_up(freestream, energy_unit, GasTable::viscosity, viscosity_unit, {density, energy});
  }

  Transport<Expansion> TabulatedGas::expand_transport(const double density,
                                                      const double energy) const
  {
    const Expansion t = expand_temperature(density, energy);
    const Expansion kappa =
        look_up(freestream, energy_unit, GasTable::conductivity,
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
  GasState<Expansion> TabulatedGas::expand_state(const double pressure,
                                                 const double temperature) const
  {
    const GasState<> si = freestream.table->state_at(freestream.density * energy_unit * pressure,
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
