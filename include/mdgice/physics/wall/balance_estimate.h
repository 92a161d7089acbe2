#pragma once

#include <mdgice/physics/flow.h>

namespace mdgice::internal
{
  /// The temperature, over the freestream's, at which the nose of a sphere loses the heat of Fay
  /// and Riddell's correlation. It is an initial guess, good to about 5%.
  double estimate_balanced_temperature(const Flow &flow);
} // namespace mdgice::internal
