#pragma once

#include <mdgice/mesh/shape.h>

namespace mdgice::internal
{
  /// Turns a point of the plane z = 0 about the x axis, from y towards z.
  Point<3> revolve(const Point<2> &point, double angle);

  /// The surface that a curve makes when it is revolved about the x axis, or extruded along z. Its
  /// type is the curve's after "revolved " or "extruded ", unless it is a plane.
  ShapePointer<3> make_swept_shape(const ShapePointer<2> &curve, bool revolves);
} // namespace mdgice::internal
