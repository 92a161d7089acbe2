#pragma once

#include <mdgice/mesh/shape.h>

namespace mdgice::internal
{
  /// Over the points' extent. Numbers that seem coarser than this are round by design.
  constexpr double coarsest_rounding = 3e-3;

  /// The digits to which a file gives its coordinates, as told by the numbers themselves.
  class Rounding
  {
  public:
    void observe(double coordinate);

    /// The step to which these points of the file were rounded. Numbers may be short because they
    /// are round, so it is never more than a small part of the points' extent.
    template <int dim>
    double step(const std::vector<Point<dim>> &points) const;

  private:
    int digits = 1;
    int decimals = -400;
    bool single_precision = true;
  };

  /// The diagonal of the box around the points.
  template <int dim>
  double extent(const std::vector<Point<dim>> &points);

  /// The distance of a point from a shape near it.
  template <int dim>
  double distance(const Shape<dim> &shape, const Point<dim> &point);

  /// These fits return null if a point lies further from the shape than `tolerance` explains.
  ShapePointer<3> fit_plane(const std::vector<Point<3>> &points, double tolerance);

  /// A sphere, or a cylinder along `axis`.
  ShapePointer<3> fit_sphere(const std::vector<Point<3>> &points, double tolerance, int axis = -1);

  /// The same with semi-axes that may differ.
  ShapePointer<3> fit_ellipsoid(const std::vector<Point<3>> &points, double tolerance,
                                int axis = -1);

  /// The image of a shape in the line y = 0.
  ShapePointer<2> mirror_shape(const Shape<2> &shape);

  /// The same shape in the coordinates (x - origin) / unit.
  template <int dim>
  ShapePointer<dim> rescale_shape(const ShapePointer<dim> &shape, const Point<dim> &origin,
                                  double unit);

  /// Where two curves meet, near `point`.
  Point<2> meeting_point(const Shape<2> &first, const Shape<2> &second, Point<2> point);
} // namespace mdgice::internal
