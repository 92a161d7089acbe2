#pragma once

#include <mdgice/physics/flow.h>

#include <string>
#include <vector>

namespace mdgice::internal
{
  /// The freestream's mean free path over the nose radius.
  double knudsen_number(const Flow &flow);

  /// Whether the gas dissociates behind the shock. A perfect one never does.
  bool reacts(const Flow &flow);

  /// The ways in which the gas model may not be what this flow has: a perfect gas that would
  /// dissociate, or a real one that is out of equilibrium or radiates. The freestream's
  /// temperature is in K, and the nose radius in m.
  std::vector<std::string> gas_warnings(const Flow &flow, double temperature, double nose_radius);
} // namespace mdgice::internal
