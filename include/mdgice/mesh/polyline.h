#pragma once

#include <mdgice/base/types.h>

#include <cmath>

/// Plane geometry of a list of points.
namespace mdgice::internal
{
  using Polyline = std::vector<Point<2>>;

  inline double cross(const Point<2> &a, const Point<2> &b)
  {
    return a[0] * b[1] - a[1] * b[0];
  }

  inline Point<2> perpendicular(const Point<2> &direction)
  {
    return {-direction[1], direction[0]};
  }

  inline double angle_between(const Point<2> &from, const Point<2> &to)
  {
    return std::atan2(cross(from, to), from.dot(to));
  }

  /// The distance from point i to point i + 1.
  inline double step_length(const Polyline &points, const int i)
  {
    return (points[i + 1] - points[i]).norm();
  }

  /// The angle by which the line turns left at an inner point.
  inline double turning(const Polyline &points, const int i)
  {
    return angle_between(points[i] - points[i - 1], points[i + 1] - points[i]);
  }

  /// The signed curvature of the circle through an inner point and its neighbours.
  inline double curvature(const Polyline &points, const int i)
  {
    return 2 * std::sin(turning(points, i)) / (points[i + 1] - points[i - 1]).norm();
  }
} // namespace mdgice::internal
