#pragma once

#include <mdgice/app/geometry.h>

/// Says what body was understood, in the user's own unit.
namespace mdgice::internal
{
  /// In m. The largest heat shields that have flown are 6 m across.
  constexpr double widest_real_body = 10;

  struct LengthUnit
  {
    std::string symbol;
    double metres = 1;
  };

  /// A choice of Geometry/File unit. Any other gives metres.
  LengthUnit length_unit(std::string_view symbol);

  /// That in which the case gives the nose radius.
  LengthUnit typed_unit(const Parameters &parameters);

  /// The length and the whole width.
  Point<2> size_of(const Body &body);

  /// Adds a note on the body's shape and size to a `geometry` that has its length and its frame.
  void describe_body(const Body &body, const LengthUnit &unit, Geometry<2> &geometry);

  /// Warns of a Geometry/Nose radius that has no unit, and is too large for metres.
  void warn_of_size(const Parameters &parameters, double nose_radius, Warnings &warnings);
} // namespace mdgice::internal
