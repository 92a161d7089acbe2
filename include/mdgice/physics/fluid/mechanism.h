#pragma once

#include <array>
#include <string_view>
#include <vector>

namespace mdgice::internal
{
  /// The species of air, their reactions and their collisions, in SI units. The templates take
  /// plain numbers, and those with the derivatives of ReactingAir::Slim.
  class Mechanism
  {
  public:
    enum Species
    {
      N2,
      O2,
      NO,
      N,
      O,
      n_species
    };
    template <typename Number>
    using PerSpecies = std::array<Number, n_species>;

    static constexpr double gas_constant = 8.31446261815324;

    /// Reads what contrib/gas_tables/make_tables.py writes.
    explicit Mechanism(std::string_view json);

    /// The program's own.
    static const Mechanism &of_air();

    /// The moles of all species in a kilogram, for the mass fractions of the last three. All
    /// diffuse alike, so the elements keep the proportion of cold air.
    template <typename Number>
    PerSpecies<Number> moles(const std::array<Number, 3> &fractions) const;

    /// Per mole: c_p / R, h / R T and g / R T at 1 bar. Cold molecules have the enthalpy c_p T.
    template <typename Number>
    struct Properties
    {
      PerSpecies<Number> heat_capacity;
      PerSpecies<Number> enthalpy;
      PerSpecies<Number> free_enthalpy;
    };
    template <typename Number>
    Properties<Number> properties(const Number &temperature) const;

    /// The viscosity and the frozen conductivity, by the rules of the equilibrium table.
    template <typename Number>
    std::array<Number, 2> transport(const Number &temperature, const PerSpecies<Number> &moles,
                                    const PerSpecies<Number> &heat_capacity) const;

    /// In mol/(m3 s), for concentrations in mol/m3. A reaction that would reach its equilibrium in
    /// less than the `least_time` is slowed to that.
    template <typename Number>
    PerSpecies<Number> production(const Number &temperature,
                                  const PerSpecies<Number> &concentrations,
                                  const Number &least_time) const;

    /// The mass fractions of the last three species in equilibrium.
    std::array<double, 3> equilibrium(double pressure, double temperature) const;

    PerSpecies<double> molar_masses = {};

  private:
    /// NASA's nine coefficients, up to a temperature.
    struct Fit
    {
      double hottest;
      std::array<double, 9> terms;
    };

    /// The rate is exp(log_factor - activation / T) T^exponent, times the partners' concentration
    /// if there are any.
    struct Reaction
    {
      std::array<std::vector<int>, 2> sides;
      double log_factor;
      double exponent;
      double activation;
      std::vector<double> partners;
    };

    template <typename Number>
    std::array<Number, 2> kinetic_transport(const Number &temperature,
                                            const PerSpecies<Number> &moles,
                                            const PerSpecies<Number> &heat_capacity) const;

    /// The moles of nitrogen and of oxygen atoms in a kilogram.
    std::array<double, 2> elements = {};
    PerSpecies<std::vector<Fit>> fits;
    std::vector<Reaction> reactions;

    /// For each pair, the logarithms of its diffusive and its viscous cross-section in m2, as
    /// cubics in ln T from the highest power down.
    PerSpecies<PerSpecies<std::array<std::array<double, 4>, 2>>> collisions = {};
  };

  extern const char *const air_mechanism;
} // namespace mdgice::internal
