#include <mdgice/physics/gas/gas_model.h>
#include <mdgice/physics/wall/wall_heat.h>

#include <algorithm>

namespace mdgice::internal
{
  bool has_one_wall_temperature(const Flow &flow)
  {
    const auto has_own_wall = [](const auto &patch) { return patch.second.wall.has_value(); };
    return flow.wall.has_given_temperature && !flow.wall.temperature_variation &&
           std::none_of(flow.patches.begin(), flow.patches.end(), has_own_wall);
  }

  StantonReference::StantonReference(const Flow &flow)
      : flow(flow)
  {
    if (has_one_wall_temperature(flow) || !flow.wall.takes_heat())
      constant = flow.stanton_reference();
  }

  double StantonReference::operator()(const double pressure, const double temperature) const
  {
    if (constant)
      return *constant;
    const GasModel gas(flow);
    const auto [density, energy] = gas.state_at(pressure, temperature);
    return flow.total_enthalpy() - gas.enthalpy(density, energy);
  }
} // namespace mdgice::internal
