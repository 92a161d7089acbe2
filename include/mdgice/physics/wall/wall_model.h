#pragma once

#include <mdgice/physics/flow.h>
#include <mdgice/physics/gas/expansion.h>

namespace mdgice::internal
{
  /// What a wall does to the gas, in the solver's units. It either has a given temperature, or
  /// gives off the heat that it receives by a given law.
  class WallModel
  {
  public:
    explicit WallModel(const Flow &flow);

    bool slips() const { return kind == WallKind::slip; }
    bool has_given_temperature() const { return kind == WallKind::isothermal; }
    bool radiates() const { return kind == WallKind::radiative; }

    /// The given temperature, over the freestream's.
    template <typename Number, std::size_t dim>
    Number temperature(const std::array<Number, dim> &position) const
    {
      if (!variation)
        return reference_temperature;
      std::array<double, 3> point = {};
      for (std::size_t i = 0; i < dim; ++i)
        point[i] = value_of(position[i]);
      const WallTemperatureFactor local = variation(point);
      Number factor = local.value;
      for (std::size_t i = 0; i < dim; ++i)
        factor += local.gradient[i] * (position[i] - point[i]);
      return reference_temperature * factor;
    }

    /// Stefan and Boltzmann's law, epsilon sigma T^4.
    template <typename Number>
    Number radiated_heat(const Number &temperature) const
    {
      const Number square = temperature * temperature;
      return radiation * square * square;
    }

    /// The inverse of that law.
    double radiating_temperature(const double heat) const
    {
      return std::pow(heat / radiation, 0.25);
    }

    /// The weight of a radiating wall's heat balance in the least squares.
    double balance_weight() const { return weight; }

  private:
    WallKind kind;
    double reference_temperature;
    WallTemperatureVariation variation;
    double radiation;
    double weight;
  };
} // namespace mdgice::internal
