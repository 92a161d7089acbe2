#include <mdgice/physics/wall/wall_model.h>

#include <cmath>

namespace mdgice::internal
{
  /// The unit of heat flux is rho v^3 = Re M^2 mu a^2 / L. In it, the heating is of the order of
  /// 1 / sqrt(Re); the weight makes the balance count as much as the pressure's.
  WallModel::WallModel(const Flow &flow)
      : kind(flow.wall)
      , reference_temperature(flow.conditions.wall_temperature)
      , variation(flow.wall_temperature_variation)
      , radiation(flow.wall_radiation /
                  (flow.conditions.reynolds * flow.conditions.mach * flow.conditions.mach))
      , weight(std::sqrt(flow.conditions.reynolds))
  {
  }
} // namespace mdgice::internal
