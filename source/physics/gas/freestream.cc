#include <mdgice/physics/gas/gas_dynamics.h>

// The members of Flow that depend on its gas.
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
