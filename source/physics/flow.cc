#include <mdgice/physics/gas/gas_dynamics.h>

namespace mdgice
{
  double Flow::freestream_energy() const
  {
    if (gas.tabulated)
      return gas.tabulated->energy / std::pow(conditions.mach * gas.tabulated->sound_speed, 2);
    return 1 / (gas.gamma * (gas.gamma - 1) * conditions.mach * conditions.mach);
  }

  double Flow::freestream_pressure() const
  {
    return 1 / (gas.gamma * conditions.mach * conditions.mach);
  }

  double Flow::total_enthalpy() const
  {
    return freestream_energy() + freestream_pressure() + 0.5;
  }

  double Flow::total_temperature() const
  {
    if (!gas.tabulated)
      return 1 + (gas.gamma - 1) / 2 * conditions.mach * conditions.mach;
    const auto [density, energy] = internal::pitot_state(*this);
    return internal::GasModel(*this).temperature(density, energy);
  }

  double Flow::stanton_reference() const
  {
    if (!gas.tabulated)
      return gas.gamma * freestream_energy() * (total_temperature() - conditions.wall_temperature);
    const internal::GasModel model(*this);
    const auto [density, energy] = internal::pitot_state(*this);
    const auto at_wall =
        model.state_at(model.pressure(density, energy), conditions.wall_temperature);
    return total_enthalpy() - model.enthalpy(at_wall.density, at_wall.energy);
  }
} // namespace mdgice

namespace mdgice::internal
{
  NormalShock::NormalShock(const double mach, const double gamma)
      : density((gamma + 1) * mach * mach / ((gamma - 1) * mach * mach + 2))
      , pressure(1 + 2 * gamma / (gamma + 1) * (mach * mach - 1))
  {
    const double total_temperature = 1 + (gamma - 1) / 2 * mach * mach;
    pitot_pressure =
        pressure * std::pow(total_temperature * density / pressure, gamma / (gamma - 1));
    pitot_density = pitot_pressure / total_temperature;
    pitot_pressure_coefficient = 2 * (pitot_pressure - 1) / (gamma * mach * mach);
  }

  NormalShock::NormalShock(const Flow &flow)
      : NormalShock(flow.conditions.mach, flow.gas.gamma)
  {
    const GasModel gas(flow);
    if (gas.is_perfect())
      return;
    const GasState<> shocked = behind_shock(flow, 1);
    const GasState<> pitot = isentrope_to_enthalpy(gas, shocked, flow.total_enthalpy());
    density = shocked.density;
    pressure = gas.pressure(shocked.density, shocked.energy) / flow.freestream_pressure();
    pitot_density = pitot.density;
    pitot_pressure = gas.pressure(pitot.density, pitot.energy) / flow.freestream_pressure();
    pitot_pressure_coefficient = 2 * (pitot_pressure - 1) * flow.freestream_pressure();
  }
} // namespace mdgice::internal
