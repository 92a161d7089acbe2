#include <mdgice/base/roots.h>
#include <mdgice/physics/wall/wall_model.h>

#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    /// The balance then holds to about 1e-4. With more, the first steps serve the fourth power of
    /// the wall's temperature alone, and spoil the boundary layer.
    constexpr double balance_fraction = 0.1;
  } // namespace

  /// The unit of heat flux is rho v^3 = Re M^2 mu a^2 / L. In it, the heating is of the order of
  /// 1 / sqrt(Re); the weight brings it to the order of the pressure, times that fraction.
  WallModel::WallModel(const Flow &flow, const std::string &patch)
      : condition(flow.wall_on(patch))
      , reference_temperature(flow.conditions.wall_temperature)
      , heat_unit(1 / (flow.conditions.reynolds * flow.conditions.mach * flow.conditions.mach))
      , weight(balance_fraction * std::sqrt(flow.conditions.reynolds))
      , stagnation_radiation(heat_unit * flow.radiative_heating)
      , wind(flow.direction)
  {
  }

  double WallModel::balancing_temperature(const double heat, const double guess) const
  {
    return rising_root([&](const double temperature)
                       { return heat_unit * condition.heat_loss(temperature) - heat; },
                       guess / 10, 10 * guess);
  }
} // namespace mdgice::internal
