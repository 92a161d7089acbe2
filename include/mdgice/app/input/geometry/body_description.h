#pragma once

#include <mdgice/app/input/geometry/geometry.h>
#include <mdgice/base/physical_units.h>

/// Says what body was understood, in the user's own unit.
namespace mdgice::internal
{
  /// In m. The largest heat shields that have flown are 6 m across.
  constexpr double widest_real_body = 10;

  /// That in which the case gives the nose radius.
  LengthUnit typed_unit(const Parameters &parameters);

  /// The length and the whole width.
  Point<2> size_of(const Body &body);

  /// Adds a note on the body's shape and size to a `geometry` that has its length and its frame.
  void describe_body(const Body &body, const LengthUnit &unit, Geometry<2> &geometry);

  /// Refuses a Geometry/Nose radius that has no unit, and is too large for metres.
  void check_nose_size(const Parameters &parameters, double nose_radius);
} // namespace mdgice::internal
