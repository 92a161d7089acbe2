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
    explicit WallModel(const Flow &flow, const std::string &patch = "");

    bool slips() const { return condition.slips; }
    bool has_given_temperature() const { return condition.has_given_temperature; }
    bool balances_heat() const { return bool(condition.heat_loss); }
    bool blows() const { return bool(condition.blowing); }
    double catalysis() const { return condition.catalysis; }
    bool is_supercatalytic() const { return condition.catalysis > 1; }

    /// The given temperature, over the freestream's.
    template <typename Number, std::size_t dim>
    Number temperature(const std::array<Number, dim> &position) const
    {
      if (!condition.temperature_variation)
        return reference_temperature;
      return reference_temperature * at(condition.temperature_variation, position);
    }

    template <typename Number, std::size_t dim>
    Number blowing(const std::array<Number, dim> &position) const
    {
      return at(condition.blowing, position);
    }

    /// What the gas radiates into a wall with this `normal`, of any length, out of the gas. It is
    /// spread as Newton's pressure is.
    template <typename Number, std::size_t dim>
    Number radiative_heating(const std::array<Number, dim> &normal) const
    {
      Number facing = 0.;
      Number square = 0.;
      for (std::size_t i = 0; i < dim; ++i)
      {
        facing += wind[i] * normal[i];
        square += normal[i] * normal[i];
      }
      return facing > 0 ? Number(stagnation_radiation * facing * facing / square) : Number(0.);
    }

    /// The heat flux that the wall gives off. Its derivative is a central difference, whose step is
    /// the cube root of the rounding error.
    template <typename Number>
    Number heat_loss(const Number &temperature) const
    {
      const double at = value_of(temperature);
      const double step = 6e-6 * at;
      const double slope =
          (condition.heat_loss(at + step) - condition.heat_loss(at - step)) / (2 * step);
      return heat_unit * (condition.heat_loss(at) + slope * (temperature - at));
    }

    /// The temperature within a factor of ten of a `guess` at which it best gives off this `heat`.
    double balancing_temperature(double heat, double guess) const;

    /// The weight of the wall's heat balance in the least squares.
    double balance_weight() const { return weight; }

  private:
    template <typename Number, std::size_t dim>
    static Number at(const WallVariation &variation, const std::array<Number, dim> &position)
    {
      std::array<double, 3> point = {};
      for (std::size_t i = 0; i < dim; ++i)
        point[i] = value_of(position[i]);
      const WallValue local = variation(point);
      Number result = local.value;
      for (std::size_t i = 0; i < dim; ++i)
        result += local.gradient[i] * (position[i] - point[i]);
      return result;
    }

    WallCondition condition;
    double reference_temperature;
    double heat_unit;
    double weight;
    double stagnation_radiation;
    std::array<double, 3> wind;
  };
} // namespace mdgice::internal
