#pragma once

#include <mdgice/physics/flow.h>

namespace mdgice::internal
{
  /// Stefan and Boltzmann's, in W/(m2 K4).
  constexpr double radiation_constant = 5.670374419e-8;

  /// The temperature, over the freestream's, at which the nose of a sphere radiates the heat of Fay
  /// and Riddell's correlation. It is an initial guess, good to about 5%.
  double estimate_radiative_temperature(const Flow &flow);
} // namespace mdgice::internal
