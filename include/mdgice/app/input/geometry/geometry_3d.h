#pragma once

#include <mdgice/app/input/geometry/geometry.h>

namespace mdgice::internal
{
  /// The two-dimensional flow from which a case starts, if it has one and asks for it.
  std::optional<Section> read_section(Parameters &parameters, const Geometry<3> &geometry,
                                      const Flow &flow, const ContinuationSettings &settings);
} // namespace mdgice::internal
