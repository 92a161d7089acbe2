#pragma once

#include <mdgice/base/types.h>

#include <memory>
#include <string>

namespace mdgice
{
  /// A smooth piece of boundary on which nodes slide.
  template <int dim>
  class Shape
  {
  public:
    /// A point of the shape and its unit normal, of either sign.
    struct Foot
    {
      Point<dim> point;
      Point<dim> normal;
    };

    virtual ~Shape() = default;

    /// Takes a point near the shape onto it, and leaves a point of the shape where it is.
    virtual Foot project(const Point<dim> &point) const = 0;

    /// The name and the numbers from which a checkpoint rebuilds the shape.
    virtual std::string type() const = 0;
    virtual std::vector<double> coefficients() const = 0;
  };

  template <int dim>
  using ShapePointer = std::shared_ptr<const Shape<dim>>;

  /// A straight line or a plane.
  template <int dim>
  ShapePointer<dim> make_plane(const Point<dim> &point, const Point<dim> &normal);

  /// A circle, ellipse, sphere or ellipsoid along the axes. An infinite semi-axis makes a cylinder.
  template <int dim>
  ShapePointer<dim> make_ellipsoid(const Point<dim> &centre, const Point<dim> &semi_axes);

  namespace internal
  {
    /// For boundaries known only by the nodes of their frozen faces: projection moves nothing.
    template <int dim>
    ShapePointer<dim> make_unknown_shape();

    /// Rebuilds a shape from its type() and coefficients(). Throws InputError if they make none.
    template <int dim>
    ShapePointer<dim> restore_shape(const std::string &type,
                                    const std::vector<double> &coefficients);
  } // namespace internal
} // namespace mdgice
