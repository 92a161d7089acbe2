#include <mdgice/base/number_text.h>
#include <mdgice/flight/radiation.h>

#include <array>
#include <cmath>
#include <map>

namespace mdgice::internal
{
  namespace
  {
    using Range = std::array<double, 2>;

    /// q = factor R^a rho^exponent f(v), in W/m2.
    struct Correlation
    {
      double factor;
      double exponent;
      Range densities;
      Range radii;
      std::map<double, double> of_speed;
    };

    Correlation correlation_for(const bool is_mars)
    {
      if (is_mars)
        return {2.35e8,
                1.19,
                {{1e-4, 1e-3}},
                {{1, 23}},
                {{6000, 0.2},
                 {6150, 1},
                 {6300, 1.95},
                 {6500, 3.42},
                 {6700, 5.1},
                 {6900, 7.1},
                 {7000, 8.1},
                 {7200, 10.2},
                 {7400, 12.5},
                 {7600, 14.8},
                 {7800, 17.1},
                 {8000, 19.2},
                 {8200, 21.4},
                 {8400, 24.1},
                 {8600, 26},
                 {8800, 28.9},
                 {9000, 32.8}}};
      return {4.736e8,
              1.22,
              {{6.66e-5, 6.31e-4}},
              {{0.3, 3}},
              {{9000, 1.5},
               {9250, 4.3},
               {9500, 9.7},
               {9750, 19.5},
               {10000, 35},
               {10250, 55},
               {10500, 81},
               {10750, 115},
               {11000, 151},
               {11500, 238},
               {12000, 359},
               {12500, 495},
               {13000, 660},
               {13500, 850},
               {14000, 1065},
               {14500, 1313},
               {15000, 1550},
               {15500, 1780},
               {16000, 2040}}};
    }

    /// Mars's atmosphere, with its nitrogen and argon, still counts as CO2.
    bool is_near(const double gas_constant, const double known)
    {
      return std::abs(gas_constant / known - 1) < 0.02;
    }
  } // namespace

  ShockLayerRadiation::ShockLayerRadiation(const double gas_constant, const double density,
                                           const double speed)
      : is_known(is_near(gas_constant, 287) || is_near(gas_constant, 189))
      , is_mars(is_near(gas_constant, 189))
      , density(density)
      , speed(speed)
  {
  }

  double ShockLayerRadiation::heat_flux(const double radius) const
  {
    const Correlation own = correlation_for(is_mars);
    const auto last = std::prev(own.of_speed.end());
    // Rounding must not decide a flight at the very limit.
    const auto above = speed < last->first - 1 ? own.of_speed.upper_bound(std::round(speed)) : last;
    if (above == own.of_speed.begin())
      return 0;
    const auto below = std::prev(above);
    const double of_speed = below->second + (speed - below->first) / (above->first - below->first) *
                                                (above->second - below->second);
    const double largest = radius < 1 ? 1 : radius <= 2 ? 0.6 : 0.5;
    const double exponent =
        is_mars ? 0.526
                : std::min(largest, 1.072e6 * std::pow(speed, -1.88) * std::pow(density, -0.325));
    return own.factor * std::pow(radius, exponent) * std::pow(density, own.exponent) * of_speed;
  }

  std::string ShockLayerRadiation::outside_range(const double radius) const
  {
    if (!is_known)
      return "it is for air and CO2 alone";
    const Correlation own = correlation_for(is_mars);
    const Range speeds = {{own.of_speed.begin()->first, own.of_speed.rbegin()->first}};
    constexpr double rounding = 1e-3;
    for (const auto &[name, value, range, unit] : {std::tuple("speed", speed, speeds, " m/s"),
                                                   {"density", density, own.densities, " kg/m3"},
                                                   {"nose radius", radius, own.radii, " m"}})
      if (value < (1 - rounding) * range[0] || value > (1 + rounding) * range[1])
        return std::string("the ") + name + " is " + rounded_text(value) + unit + ", outside " +
               rounded_text(range[0], 5) + " to " + rounded_text(range[1], 5);
    return {};
  }
} // namespace mdgice::internal
