#include <mdgice/physics/wall/wall_model.h>

#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    /// The balance then holds to about 1e-4. With more, the first steps serve the fourth power of
    /// the wall's temperature alone, and spoil the boundary layer.
    constexpr double balance_share = 0.1;
  } // namespace

  /// The unit of heat flux is rho v^3 = Re M^2 mu a^2 / L. In it, the heating is of the order of
  /// 1 / sqrt(Re); the weight brings it to the order of the pressure, times its share.
  WallModel::WallModel(const Flow &flow)
      : kind(flow.wall)
      , reference_temperature(flow.conditions.wall_temperature)
      , variation(flow.wall_temperature_variation)
      , radiation(flow.wall_radiation /
                  (flow.conditions.reynolds * flow.conditions.mach * flow.conditions.mach))
      , weight(balance_share * std::sqrt(flow.conditions.reynolds))
  {
  }
} // namespace mdgice::internal
