#include <mdgice/physics/flow.h>

#include <cmath>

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
} // namespace mdgice::internal
