#pragma once

#include <mdgice/physics/gas/gas_model.h>

namespace mdgice::internal
{
  /// The state of a medium at one point, in the solver's units. It is a function of ln p, of a
  /// logarithm that measures its heat, and of the mass fractions of the species that it carries.
  template <typename Number, int n_species>
  struct Thermodynamics
  {
    /// A number for each of those variables.
    using Variables = std::array<Number, 2 + n_species>;

    Number pressure;
    Number density;
    Number energy;
    Variables log_density_slopes;
    Variables enthalpy_slopes;

    Number viscosity;

    /// The heat that flows down a unit gradient of each variable, by conduction and diffusion.
    Variables conduction;

    /// rho D of Fick's law.
    Number diffusivity;
  };

  /// A medium without species of its own: a perfect gas, or one in equilibrium. Its second variable
  /// is ln e. ReactingAir has the same members, and more for its species.
  class PlainMedium
  {
  public:
    static constexpr int n_species = 0;
    template <typename Number>
    using Variables = std::array<Number, 2>;

    explicit PlainMedium(const Flow &flow)
        : model(flow)
    {
    }

    template <typename Number>
    Thermodynamics<Number, 0> at(const Variables<Number> &variables) const
    {
      using std::exp;
      const auto &[log_pressure, log_energy] = variables;
      const Expansion log_density = model.log_density(value_of(log_pressure), value_of(log_energy));
      Thermodynamics<Number, 0> gas;
      gas.pressure = exp(log_pressure);
      gas.density = exp(log_density.at(log_pressure, log_energy));
      gas.energy = exp(log_energy);
      const Number work = gas.pressure / gas.density;
      const Transport<Number> transport = model.transport(gas.density, gas.energy);
      for (int k = 0; k < 2; ++k)
      {
        gas.log_density_slopes[k] = log_density.derivative(k).at(log_pressure, log_energy);
        gas.enthalpy_slopes[k] = (k == 0 ? work : gas.energy) - work * gas.log_density_slopes[k];
        gas.conduction[k] =
            transport.conduction_by_density * gas.density * gas.log_density_slopes[k];
      }
      gas.conduction[1] += transport.conduction_by_energy * gas.energy;
      gas.viscosity = transport.viscosity;
      gas.diffusivity = 0.;
      return gas;
    }

    /// Over the freestream's.
    template <typename Number>
    Number temperature(const Thermodynamics<Number, 0> &gas, const Number & /*heat*/) const
    {
      return model.temperature(gas.density, gas.energy);
    }

    /// The second variable.
    template <typename Number>
    Number heat_at(const Number &pressure, const Number &temperature) const
    {
      using std::log;
      return log(model.state_at(pressure, temperature).energy);
    }

    /// The variables of a state of the GasModel, as it enters the domain.
    Variables<double> entering(const GasState<> &gas) const
    {
      return {{std::log(model.pressure(gas.density, gas.energy)), std::log(gas.energy)}};
    }

  private:
    GasModel model;
  };
} // namespace mdgice::internal
