#include <mdgice/base/types.h>
#include <mdgice/physics/fluid/mechanism.h>
#include <mdgice/physics/fluid/reacting_air.h>

#include <nlohmann/json.hpp>

namespace mdgice::internal
{
  namespace
  {
    constexpr double avogadro = 6.02214076e23;
    constexpr double boltzmann = Mechanism::gas_constant / avogadro;
    constexpr double standard_pressure = 1e5;

    /// A polynomial may undershoot zero. Two negative amounts then react backwards, which brings
    /// them back to zero where the plain product would run away.
    template <typename Number>
    Number meetings(const std::vector<int> &species, const Mechanism::PerSpecies<Number> &amounts)
    {
      const Number &first = amounts[species[0]];
      if (species.size() == 1)
        return first;
      const Number &second = amounts[species[1]];
      return (first < 0 && second < 0 ? -1. : 1.) * first * second;
    }

    /// Of meetings(), by the amounts.
    template <typename Number>
    Number squared_slope(const std::vector<int> &species,
                         const Mechanism::PerSpecies<Number> &amounts)
    {
      if (species.size() == 1)
        return 1.;
      return amounts[species[0]] * amounts[species[0]] + amounts[species[1]] * amounts[species[1]];
    }
  } // namespace

  Mechanism::Mechanism(const std::string_view json)
  {
    const auto data = nlohmann::json::parse(json);
    std::map<std::string, int> numbers;
    for (const auto &species : data["species"])
    {
      const int number = numbers[species["name"]] = static_cast<int>(numbers.size());
      molar_masses[number] = species["molar mass"];
      for (const auto &fit : species["fits"])
        fits[number].push_back({fit["up to"], fit["terms"]});
    }
    for (const int molecule : {N2, O2})
      elements[molecule] =
          2 * data["species"][molecule]["cold fraction"].get<double>() / molar_masses[molecule];

    for (const auto &given : data["reactions"])
    {
      Reaction &reaction =
          reactions.emplace_back(Reaction{{},
                                          std::log(given["factor"].get<double>()),
                                          given["exponent"],
                                          given["activation temperature"],
                                          given["partners"].get<std::vector<double>>()});
      for (int side = 0; side < 2; ++side)
        for (const std::string name : given["sides"][side])
          reaction.sides[side].push_back(numbers.at(name));
    }
    for (const auto &pair : data["collisions"])
      collisions[numbers.at(pair["pair"][0])][numbers.at(pair["pair"][1])] = pair["cubics"];
  }

  const Mechanism &Mechanism::of_air()
  {
    static const Mechanism air(air_mechanism);
    return air;
  }

  template <typename Number>
  auto Mechanism::moles(const std::array<Number, 3> &fractions) const -> PerSpecies<Number>
  {
    PerSpecies<Number> result;
    for (const int species : {NO, N, O})
      result[species] = fractions[species - NO] / molar_masses[species];
    result[N2] = (elements[0] - result[NO] - result[N]) / 2;
    result[O2] = (elements[1] - result[NO] - result[O]) / 2;
    return result;
  }

  template <typename Number>
  auto Mechanism::properties(const Number &temperature) const -> Properties<Number>
  {
    using std::log;
    const double t = value_of(temperature);
    const double logarithm = log(t);
    const Number change = temperature - t;
    Properties<Number> result;
    for (int species = 0; species < n_species; ++species)
    {
      const std::array<double, 9> &a =
          std::find_if(fits[species].begin(), fits[species].end() - 1,
                       [&](const Fit &fit) { return t <= fit.hottest; })
              ->terms;
      const double capacity =
          (a[0] / t + a[1]) / t + a[2] + t * (a[3] + t * (a[4] + t * (a[5] + t * a[6])));
      const double slope =
          -(2 * a[0] / t + a[1]) / (t * t) + a[3] + t * (2 * a[4] + t * (3 * a[5] + t * 4 * a[6]));
      const double enthalpy = (-a[0] / t + a[1] * logarithm + a[7]) / t + a[2] +
                              t * (a[3] / 2 + t * (a[4] / 3 + t * (a[5] / 4 + t * a[6] / 5)));
      const double entropy = -(a[0] / (2 * t) + a[1]) / t + a[2] * logarithm + a[8] +
                             t * (a[3] + t * (a[4] / 2 + t * (a[5] / 3 + t * a[6] / 4)));
      result.heat_capacity[species] = capacity + slope * change;
      result.enthalpy[species] = enthalpy + (capacity - enthalpy) / t * change;
      result.free_enthalpy[species] = enthalpy - entropy - enthalpy / t * change;
    }
    return result;
  }

  /// Yos's rules, as in Gupta, Yos, Thompson and Lee, NASA RP-1232.
  template <typename Number>
  std::array<Number, 2> Mechanism::kinetic_transport(const Number &temperature,
                                                     const PerSpecies<Number> &moles,
                                                     const PerSpecies<Number> &heat_capacity) const
  {
    // The cubics hold up to 10,000 K, and go on as straight lines.
    const double t = value_of(temperature);
    const double x = std::log(std::min(t, 1e4));
    const double beyond = std::log(t) - x;
    const Number relative_change = temperature / t - 1.;
    PerSpecies<Number> diffusive = {};
    PerSpecies<Number> viscous = {};
    PerSpecies<Number> translational = {};
    for (int first = 0; first < n_species; ++first)
      for (int second = first; second < n_species; ++second)
      {
        const double slowness = std::sqrt(
            2 / (pi * gas_constant * t * (1 / molar_masses[first] + 1 / molar_masses[second])));
        std::array<Number, 2> friction;
        for (int kind = 0; kind < 2; ++kind)
        {
          const auto &[a, b, c, d] = collisions[first][second][kind];
          const double slope = (3 * a * x + 2 * b) * x + c;
          friction[kind] = (kind == 0 ? 8. / 3 : 16. / 5) * slowness *
                           std::exp(((a * x + b) * x + c) * x + d + slope * beyond) *
                           (1. + (slope - 0.5) * relative_change);
        }
        const auto add = [&](const int own, const int other)
        {
          const double ratio = molar_masses[own] / molar_masses[other];
          const Number term = friction[1] * moles[other];
          diffusive[own] += friction[0] * moles[other];
          viscous[own] += term;
          translational[own] +=
              (1 + (1 - ratio) * (0.45 - 2.54 * ratio) / ((1 + ratio) * (1 + ratio))) * term;
        };
        add(first, second);
        if (first != second)
          add(second, first);
      }

    std::array<Number, 2> result = {};
    for (int species = 0; species < n_species; ++species)
    {
      result[0] += molar_masses[species] / avogadro * moles[species] / viscous[species];
      result[1] +=
          boltzmann * moles[species] *
          (3.75 / translational[species] + (heat_capacity[species] - 2.5) / diffusive[species]);
    }
    return result;
  }

  /// Cold air has Sutherland's viscosity and a Prandtl number of 0.72, as a perfect gas has by
  /// default. It blends into kinetic theory between two temperatures.
  template <typename Number>
  std::array<Number, 2> Mechanism::transport(const Number &temperature,
                                             const PerSpecies<Number> &moles,
                                             const PerSpecies<Number> &heat_capacity) const
  {
    using std::log;
    using std::pow;
    constexpr double cold = 200;
    constexpr double warm = 400;
    if (temperature >= warm)
      return kinetic_transport(temperature, moles, heat_capacity);
    std::array<Number, 2> result = {};
    result[0] = 1.716e-5 * pow(temperature / 273.15, 1.5) * (273.15 + 110) / (temperature + 110.);
    for (int species = 0; species < n_species; ++species)
      result[1] += gas_constant / 0.72 * result[0] * moles[species] * heat_capacity[species];
    if (temperature <= cold)
      return result;
    const Number place = log(temperature / cold) / log(warm / cold);
    const Number weight = place * place * place * (10. - 15. * place + 6. * place * place);
    const std::array<Number, 2> kinetic = kinetic_transport(temperature, moles, heat_capacity);
    for (int index = 0; index < 2; ++index)
      result[index] += Number(weight * (kinetic[index] - result[index]));
    return result;
  }

  /// Backward rates follow from the free enthalpies. They are formed in logarithms, since cold
  /// forward rates underflow.
  template <typename Number>
  auto Mechanism::production(const Number &temperature, const PerSpecies<Number> &concentrations,
                             const Number &least_time) const -> PerSpecies<Number>
  {
    using std::exp;
    using std::log;
    using std::sqrt;
    const Number logarithm = log(temperature);
    PerSpecies<Number> potentials = properties(temperature).free_enthalpy;
    for (Number &potential : potentials)
      potential += logarithm - std::log(standard_pressure / gas_constant);

    PerSpecies<Number> result = {};
    for (const Reaction &reaction : reactions)
    {
      const auto &[before, after] = reaction.sides;
      const Number forwards =
          reaction.log_factor + reaction.exponent * logarithm - reaction.activation / temperature;
      Number backwards = forwards;
      for (const int species : before)
        backwards -= potentials[species];
      for (const int species : after)
        backwards += potentials[species];
      Number partners = reaction.partners.empty() ? 1. : 0.;
      for (std::size_t species = 0; species < reaction.partners.size(); ++species)
        partners += reaction.partners[species] * concentrations[species];

      const Number ahead = partners * exp(forwards);
      const Number back = partners * exp(backwards);
      const Number relaxation = ahead * ahead * squared_slope(before, concentrations) +
                                back * back * squared_slope(after, concentrations);
      const Number rate =
          (ahead * meetings(before, concentrations) - back * meetings(after, concentrations)) /
          sqrt(1. + least_time * least_time * relaxation);
      for (const int species : before)
        result[species] -= rate;
      for (const int species : after)
        result[species] += rate;
    }
    return result;
  }

  /// Each molecule's amount is a product of the square roots of those of N2 and O2. The balance of
  /// each element is then a quadratic in its root, and the two are solved in turn.
  std::array<double, 3> Mechanism::equilibrium(const double pressure,
                                               const double temperature) const
  {
    constexpr int n_passes = 40;
    const PerSpecies<double> g = properties(temperature).free_enthalpy;
    const double of_oxide = std::exp((g[N2] + g[O2]) / 2 - g[NO]);
    std::array<double, 2> roots = {};
    std::array<double, 2> atoms = {};
    double total = (elements[0] + elements[1]) / 2;
    for (int pass = 0; pass < n_passes; ++pass)
    {
      for (const int element : {1, 0})
      {
        const double of_atom = std::exp(g[element] / 2 - g[N + element]) *
                               std::sqrt(total * standard_pressure / pressure);
        const double linear = of_atom + of_oxide * roots[1 - element];
        roots[element] =
            2 * elements[element] / (linear + std::sqrt(linear * linear + 8 * elements[element]));
        atoms[element] = of_atom * roots[element];
      }
      total = (elements[0] + elements[1] + atoms[0] + atoms[1]) / 2;
    }
    return {{of_oxide * roots[0] * roots[1] * molar_masses[NO], atoms[0] * molar_masses[N],
             atoms[1] * molar_masses[O]}};
  }

  template <typename Number>
  using PerSpecies = Mechanism::PerSpecies<Number>;
  using Slim = ReactingAir::Slim;
  template PerSpecies<double> Mechanism::moles(const std::array<double, 3> &) const;
  template PerSpecies<Slim> Mechanism::moles(const std::array<Slim, 3> &) const;
  template Mechanism::Properties<double> Mechanism::properties(const double &) const;
  template Mechanism::Properties<Slim> Mechanism::properties(const Slim &) const;
  template std::array<double, 2> Mechanism::transport(const double &, const PerSpecies<double> &,
                                                      const PerSpecies<double> &) const;
  template std::array<Slim, 2> Mechanism::transport(const Slim &, const PerSpecies<Slim> &,
                                                    const PerSpecies<Slim> &) const;
  template PerSpecies<double> Mechanism::production(const double &, const PerSpecies<double> &,
                                                    const double &) const;
  template PerSpecies<Slim> Mechanism::production(const Slim &, const PerSpecies<Slim> &,
                                                  const Slim &) const;
} // namespace mdgice::internal
