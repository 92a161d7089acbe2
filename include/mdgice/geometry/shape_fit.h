#pragma once

#include <mdgice/geometry/point_sets.h>
#include <mdgice/mesh/shape.h>

namespace mdgice::internal
{
  /// The distance of a point from a shape near it.
  template <int dim>
  double distance(const Shape<dim> &shape, const Point<dim> &point)
  {
    const typename Shape<dim>::Foot foot = shape.project(point);
    return std::abs(foot.normal.dot(point - foot.point));
  }

  /// These fits return null if a point lies further from the shape than `tolerance` explains.
  ShapePointer<3> fit_plane(const std::vector<Point<3>> &points, double tolerance);

  /// An ellipsoid, or a cylinder along `axis` unless that is -1. If it is `round`, its semi-axes
  /// are equal.
  ShapePointer<3> fit_quadric(const std::vector<Point<3>> &points, double tolerance, int axis,
                              bool round);

  /// The image of a shape in the line y = 0.
  ShapePointer<2> mirror_shape(const Shape<2> &shape);

  /// The same shape in the coordinates (x - origin) / unit.
  template <int dim>
  ShapePointer<dim> rescale_shape(const ShapePointer<dim> &shape, const Point<dim> &origin,
                                  double unit);

  /// Where two curves meet, near `point`.
  Point<2> meeting_point(const Shape<2> &first, const Shape<2> &second, Point<2> point);
} // namespace mdgice::internal
