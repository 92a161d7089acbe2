#pragma once

#include <mdgice/physics/fluid/medium.h>

#include <Sacado_Fad_SFad.hpp>

namespace mdgice::internal
{
  class Mechanism;

  /// Five species at one temperature, as a medium in the solver's units. Its variables are ln p,
  /// ln T over the freestream's, and the mass fractions of NO, N and O. The flow's GasModel is
  /// equilibrium air, which serves for estimates.
  class ReactingAir
  {
  public:
    static constexpr int n_species = 3;
    template <typename Number>
    using Variables = std::array<Number, 2 + n_species>;

    /// The chemistry is evaluated with derivatives by these variables alone, and by one more.
    using Slim = Sacado::Fad::SFad<double, 3 + n_species>;

    explicit ReactingAir(const Flow &flow);

    template <typename Number>
    Thermodynamics<Number, n_species> at(const Variables<Number> &variables) const
    {
      const Chain<Number> chain(variables);
      const auto slim = evaluate(chain.seeds);
      return {chain(slim.pressure),           chain(slim.density),         chain(slim.energy),
              chain(slim.log_density_slopes), chain(slim.enthalpy_slopes), chain(slim.viscosity),
              chain(slim.conduction),         chain(slim.diffusivity)};
    }

    template <typename Number>
    Number temperature(const Thermodynamics<Number, n_species> & /*gas*/, const Number &heat) const
    {
      using std::exp;
      return exp(heat);
    }

    template <typename Number>
    Number heat_at(const Number & /*pressure*/, const Number &temperature) const
    {
      using std::log;
      return log(temperature);
    }

    /// Undissociated, at the density and the temperature of the state.
    Variables<double> entering(const GasState<> &gas) const;

    /// In equilibrium, at the pressure and the temperature of the state.
    Variables<double> settled(const GasState<> &gas) const;

    /// The mass of each species that a unit of volume makes. No reaction reaches its equilibrium in
    /// less than the `least_time`.
    template <typename Number>
    std::array<Number, n_species> production(const Variables<Number> &variables,
                                             const Number &least_time) const
    {
      const Chain<Number> chain(variables, least_time);
      return chain(produce(chain.seeds, chain.further_seed));
    }

    /// The mass of each that recombines on a unit of wall, if every atom does that strikes it.
    template <typename Number>
    std::array<Number, n_species> strikes(const Number &density,
                                          const Variables<Number> &variables) const
    {
      using std::exp;
      const Number factor = density * exp(0.5 * variables[1]);
      return {
          {0., strike_speeds[0] * factor * variables[3], strike_speeds[1] * factor * variables[4]}};
    }

    /// Those of N2, O2, NO, N and O.
    static std::array<double, 5> all_fractions(const std::array<double, n_species> &fractions);

  private:
    /// Carries derivatives by the variables over to whatever those depend on.
    template <typename Number>
    struct Chain
    {
      static constexpr bool is_plain = std::is_arithmetic_v<Number>;
      using Seed = std::conditional_t<is_plain, double, Slim>;

      explicit Chain(const Variables<Number> &variables, const Number &further = 0.)
      {
        for (int k = 0; k < 3 + n_species; ++k)
        {
          const Number &variable = k < 2 + n_species ? variables[k] : further;
          Seed &seed = k < 2 + n_species ? seeds[k] : further_seed;
          seed = value_of(variable);
          changes[k] = variable - value_of(variable);
          if constexpr (!is_plain)
            seed.fastAccessDx(k) = 1;
        }
      }

      Number operator()(const Seed &slim) const
      {
        Number result = value_of(slim);
        if constexpr (!is_plain)
          for (int k = 0; k < 3 + n_species; ++k)
            result += slim.fastAccessDx(k) * changes[k];
        return result;
      }

      template <std::size_t n>
      std::array<Number, n> operator()(const std::array<Seed, n> &slim) const
      {
        std::array<Number, n> result;
        for (std::size_t index = 0; index < n; ++index)
          result[index] = (*this)(slim[index]);
        return result;
      }

      Variables<Seed> seeds;
      Seed further_seed;
      std::array<Number, 3 + n_species> changes;
    };

    template <typename Number>
    Thermodynamics<Number, n_species> evaluate(const Variables<Number> &variables) const;
    template <typename Number>
    std::array<Number, n_species> produce(const Variables<Number> &variables,
                                          const Number &least_time) const;

    const Mechanism *mechanism;
    GasModel equilibrium;
    Reactions reactions;

    /// The solver's units in SI.
    double density_unit;
    double temperature_unit;
    double energy_unit;
    double viscosity_unit;

    /// sqrt(R T / (2 pi W)) of each atom at the freestream's temperature.
    std::array<double, 2> strike_speeds = {};
  };
} // namespace mdgice::internal
