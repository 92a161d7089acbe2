#pragma once

#include <mdgice/physics/flow.h>

#include <cmath>

namespace mdgice
{
  /// A wall that loses `factor` times the fourth power of its temperature.
  inline WallCondition radiating_wall(const double factor)
  {
    return WallCondition::balanced("radiative", [=](const double temperature)
                                   { return factor * std::pow(temperature, 4); });
  }

  inline std::array<WallCondition, 4> every_wall()
  {
    return {{{}, WallCondition::adiabatic(), WallCondition::slip(), radiating_wall(10)}};
  }
} // namespace mdgice
