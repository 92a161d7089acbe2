#include <mdgice/base/types.h>
#include <mdgice/physics/fluid/mechanism.h>
#include <mdgice/physics/fluid/reacting_air.h>

#include <numeric>

namespace mdgice::internal
{
  namespace
  {
    constexpr double gas_constant = Mechanism::gas_constant;

    template <typename Number>
    Number sum_of(const Mechanism::PerSpecies<Number> &numbers)
    {
      Number sum = 0.;
      for (const Number &number : numbers)
        sum += number;
      return sum;
    }
  } // namespace

  ReactingAir::ReactingAir(const Flow &flow)
      : mechanism(&Mechanism::of_air())
      , equilibrium(flow)
      , reactions(flow.gas.reactions.value())
      , density_unit(flow.gas.real.value().density)
      , temperature_unit(flow.gas.real->temperature)
      , energy_unit(std::pow(flow.conditions.mach * flow.gas.real->sound_speed, 2))
      , viscosity_unit(flow.conditions.reynolds * flow.gas.real->viscosity)
  {
    // The unit of length is that of viscosity over rho v, so the unit of rho v / L is this.
    reactions.rate_factor /= density_unit * density_unit * energy_unit / viscosity_unit;
    if (flow.is_inviscid)
      viscosity_unit = INFINITY;
    for (int atom = 0; atom < 2; ++atom)
      strike_speeds[atom] =
          std::sqrt(gas_constant * temperature_unit /
                    (2 * pi * mechanism->molar_masses[Mechanism::N + atom] * energy_unit));
  }

  template <typename Number>
  Thermodynamics<Number, 3> ReactingAir::evaluate(const Variables<Number> &variables) const
  {
    using std::exp;
    const Number kelvin = temperature_unit * exp(variables[1]);
    const auto moles = mechanism->moles<Number>({{variables[2], variables[3], variables[4]}});
    const auto species = mechanism->properties(kelvin);
    const Number total = sum_of(moles);
    const Number per_mole = gas_constant / energy_unit * kelvin;
    Number enthalpy = 0.;
    Number capacity = 0.;
    for (int index = 0; index < Mechanism::n_species; ++index)
    {
      enthalpy += moles[index] * species.enthalpy[index];
      capacity += moles[index] * species.heat_capacity[index];
    }

    Thermodynamics<Number, n_species> gas;
    gas.pressure = exp(variables[0]);
    gas.density = gas.pressure / (per_mole * total);
    gas.energy = per_mole * (enthalpy - total);
    const auto [viscosity, conductivity] =
        mechanism->transport(kelvin, moles, species.heat_capacity);
    const Number by_enthalpy = conductivity / (gas_constant * capacity * viscosity_unit);
    gas.viscosity = viscosity / viscosity_unit;
    gas.diffusivity = reactions.lewis_number * by_enthalpy;

    // A mole of each species is made of these moles of N2 and O2.
    constexpr std::array<std::array<double, 2>, n_species> sources = {
        {{{0.5, 0.5}}, {{0.5, 0}}, {{0, 0.5}}}};
    gas.log_density_slopes = {{1., -1.}};
    gas.enthalpy_slopes = {{0., per_mole * capacity}};
    gas.conduction = {{0., by_enthalpy * gas.enthalpy_slopes[1]}};
    for (int k = 0; k < n_species; ++k)
    {
      const auto [nitrogen, oxygen] = sources[k];
      const double mass = mechanism->molar_masses[Mechanism::NO + k];
      gas.log_density_slopes[2 + k] = (nitrogen + oxygen - 1) / mass / total;
      gas.enthalpy_slopes[2 + k] =
          per_mole / mass *
          (species.enthalpy[Mechanism::NO + k] - nitrogen * species.enthalpy[Mechanism::N2] -
           oxygen * species.enthalpy[Mechanism::O2]);
      gas.conduction[2 + k] = gas.diffusivity * gas.enthalpy_slopes[2 + k];
    }
    return gas;
  }

  template <typename Number>
  std::array<Number, 3> ReactingAir::produce(const Variables<Number> &variables,
                                             const Number &least_time) const
  {
    using std::exp;
    const Number kelvin = temperature_unit * exp(variables[1]);
    auto amounts = mechanism->moles<Number>({{variables[2], variables[3], variables[4]}});
    const Number density =
        density_unit * energy_unit * exp(variables[0]) / (gas_constant * kelvin * sum_of(amounts));
    for (Number &amount : amounts)
      amount *= density;
    const auto made = mechanism->production<Number>(
        kelvin, amounts, reactions.rate_factor * density_unit * least_time);
    std::array<Number, n_species> result;
    for (int k = 0; k < n_species; ++k)
      result[k] = reactions.rate_factor * mechanism->molar_masses[Mechanism::NO + k] *
                  made[Mechanism::NO + k];
    return result;
  }

  auto ReactingAir::entering(const GasState<> &gas) const -> Variables<double>
  {
    const double heat = std::log(equilibrium.temperature(gas.density, gas.energy));
    return {{std::log(gas.density / evaluate<double>({{0, heat}}).density), heat}};
  }

  auto ReactingAir::settled(const GasState<> &gas) const -> Variables<double>
  {
    const double pressure = equilibrium.pressure(gas.density, gas.energy);
    const double temperature = equilibrium.temperature(gas.density, gas.energy);
    const auto [oxide, nitrogen, oxygen] = mechanism->equilibrium(
        density_unit * energy_unit * pressure, temperature_unit * temperature);
    return {{std::log(pressure), std::log(temperature), oxide, nitrogen, oxygen}};
  }

  std::array<double, 5> ReactingAir::all_fractions(const std::array<double, n_species> &fractions)
  {
    std::array<double, 5> result = Mechanism::of_air().moles(fractions);
    for (int species = 0; species < Mechanism::n_species; ++species)
      result[species] *= Mechanism::of_air().molar_masses[species];
    return result;
  }

  using Slim = ReactingAir::Slim;
  template Thermodynamics<double, 3> ReactingAir::evaluate(const Variables<double> &) const;
  template Thermodynamics<Slim, 3> ReactingAir::evaluate(const Variables<Slim> &) const;
  template std::array<double, 3> ReactingAir::produce(const Variables<double> &,
                                                      const double &) const;
  template std::array<Slim, 3> ReactingAir::produce(const Variables<Slim> &, const Slim &) const;
} // namespace mdgice::internal
