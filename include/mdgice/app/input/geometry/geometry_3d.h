#pragma once

#include <mdgice/app/input/geometry/geometry.h>

namespace mdgice::internal
{
  /// Extrudes a plane geometry, or revolves an axisymmetric one, whose `flow` then no longer is.
  Geometry<3> read_solid(Parameters &parameters, Geometry<2> section, Flow &flow);

  /// The two-dimensional flow from which a case starts, if it has one and asks for it.
  std::optional<Section> read_section(Parameters &parameters, const Geometry<3> &geometry,
                                      const Flow &flow, const ContinuationSettings &settings);
} // namespace mdgice::internal
