#include <mdgice/physics/gas/gas_model.h>
#include <mdgice/physics/wall/wall_heat.h>

namespace mdgice::internal
{
  bool has_one_wall_temperature(const Flow &flow)
  {
    return flow.wall == WallKind::isothermal && !flow.wall_temperature_variation;
  }

  StantonReference::StantonReference(const Flow &flow)
      : flow(flow)
  {
    if (has_one_wall_temperature(flow) || !flow.wall_takes_heat())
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
