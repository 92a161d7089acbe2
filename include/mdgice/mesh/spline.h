#pragma once

#include <mdgice/mesh/shape.h>

#include <array>
#include <optional>

namespace mdgice::internal
{
  /// What a spline is to follow.
  struct SplineData
  {
    /// In order along the curve. If it is closed, the last is the first again.
    std::vector<Point<2>> points;
    bool closed = false;

    /// The step to which the coordinates were rounded.
    double tolerance = 0;

    /// Unit tangents at the first and the last point, in the order of the points, where known.
    std::array<std::optional<Point<2>>, 2> tangents;
  };

  /// The B-spline with few knots that meets the points within their tolerance, and its ends
  /// exactly. Exact points are thus interpolated, and the noise of rounded ones is smoothed away.
  ShapePointer<2> fit_spline(const SplineData &data);

  /// Null if the coefficients are those of no spline.
  ShapePointer<2> restore_spline(const std::vector<double> &coefficients);

  /// The same spline in the coordinates (x - origin) / units. These differ at most in their sign.
  ShapePointer<2> rescale_spline(const Shape<2> &spline, const Point<2> &origin,
                                 const Point<2> &units);
} // namespace mdgice::internal
