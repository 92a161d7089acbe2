#include <mdgice/physics/gas/gas_dynamics.h>

namespace mdgice
{
  const WallCondition &Flow::wall_on(const std::string &patch) const
  {
    const auto own = patches.find(patch);
    return own != patches.end() && own->second.wall ? *own->second.wall : wall;
  }

  /// Clauser's 0.0168 u delta*, with delta* = 0.046 x / Re_x^0.2 of a plate, halfway along it.
  double Flow::eddy_unit() const
  {
    const double run = turbulence ? turbulence->length / 2 : 1;
    return 0.0168 * 0.046 * run / std::pow(conditions.reynolds * run, 0.2);
  }

  double Flow::freestream_energy() const
  {
    if (gas.real)
      return gas.real->energy / std::pow(conditions.mach * gas.real->sound_speed, 2);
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
    if (!gas.real)
      return 1 + (gas.gamma - 1) / 2 * conditions.mach * conditions.mach;
    const auto [density, energy] = internal::pitot_state(*this);
    return internal::GasModel(*this).temperature(density, energy);
  }

  double Flow::stanton_reference() const
  {
    if (!gas.real)
      return gas.gamma * freestream_energy() * (total_temperature() - conditions.wall_temperature);
    const internal::GasModel model(*this);
    const auto [density, energy] = internal::pitot_state(*this);
    const auto at_wall =
        model.state_at(model.pressure(density, energy), conditions.wall_temperature);
    return total_enthalpy() - model.enthalpy(at_wall.density, at_wall.energy);
  }
} // namespace mdgice
