#include <mdgice/base/errors.h>
#include <mdgice/mesh/shape.h>
#include <mdgice/mesh/spline.h>
#include <mdgice/mesh/swept_shapes.h>

namespace mdgice
{
  namespace
  {
    template <int dim>
    std::vector<double> join(const Point<dim> &first, const Point<dim> &second)
    {
      std::vector<double> numbers(first.begin(), first.end());
      numbers.insert(numbers.end(), second.begin(), second.end());
      return numbers;
    }

    template <int dim>
    class Plane : public Shape<dim>
    {
    public:
      Plane(const Point<dim> &point, const Point<dim> &normal)
          : origin(point)
          , given_normal(normal)
      {
      }

      typename Shape<dim>::Foot project(const Point<dim> &point) const override
      {
        const Point<dim> normal = given_normal.normalized();
        return {point - normal.dot(point - origin) * normal, normal};
      }

      std::string type() const override { return "plane"; }
      std::vector<double> coefficients() const override { return join(origin, given_normal); }

    private:
      Point<dim> origin;

      /// Kept as given, so that a restored plane is the same to the last bit.
      Point<dim> given_normal;
    };

    template <int dim>
    class Ellipsoid : public Shape<dim>
    {
    public:
      Ellipsoid(const Point<dim> &centre, const Point<dim> &semi_axes)
          : centre(centre)
          , semi_axes(semi_axes)
      {
      }

      typename Shape<dim>::Foot project(const Point<dim> &point) const override
      {
        const Point<dim> on_sphere = (point - centre).cwiseQuotient(semi_axes).normalized();
        Point<dim> foot = point;
        for (int d = 0; d < dim; ++d)
          if (std::isfinite(semi_axes[d]))
            foot[d] = centre[d] + on_sphere[d] * semi_axes[d];
        return {foot, on_sphere.cwiseQuotient(semi_axes).normalized()};
      }

      std::string type() const override { return "ellipsoid"; }
      std::vector<double> coefficients() const override { return join(centre, semi_axes); }

    private:
      Point<dim> centre;
      Point<dim> semi_axes;
    };

    template <int dim>
    class UnknownShape : public Shape<dim>
    {
    public:
      typename Shape<dim>::Foot project(const Point<dim> &point) const override
      {
        return {point, Point<dim>::Zero()};
      }

      std::string type() const override { return "unknown"; }
      std::vector<double> coefficients() const override { return {}; }
    };
  } // namespace

  template <int dim>
  ShapePointer<dim> make_plane(const Point<dim> &point, const Point<dim> &normal)
  {
    return std::make_shared<Plane<dim>>(point, normal);
  }

  template <int dim>
  ShapePointer<dim> make_ellipsoid(const Point<dim> &centre, const Point<dim> &semi_axes)
  {
    return std::make_shared<Ellipsoid<dim>>(centre, semi_axes);
  }

  template <int dim>
  ShapePointer<dim> internal::make_unknown_shape()
  {
    return std::make_shared<UnknownShape<dim>>();
  }

  template <int dim>
  ShapePointer<dim> internal::restore_shape(const std::string &type,
                                            const std::vector<double> &coefficients)
  {
    if constexpr (dim == 3)
      for (const std::string prefix : {"extruded ", "revolved "})
        if (type.rfind(prefix, 0) == 0)
          return make_swept_shape(restore_shape<2>(type.substr(prefix.size()), coefficients),
                                  prefix == "revolved ");
    if (coefficients.size() == std::size_t(2) * dim)
    {
      const Point<dim> first(coefficients.data());
      const Point<dim> second(coefficients.data() + dim);
      if (type == "plane" && first.allFinite() && second.allFinite() && second.norm() > 0)
        return make_plane(first, second);
      if (type == "ellipsoid" && first.allFinite() && (second.array() > 0).all())
        return make_ellipsoid(first, second);
    }
    if (type == "unknown" && coefficients.empty())
      return make_unknown_shape<dim>();
    if constexpr (dim == 2)
      if (ShapePointer<2> spline = type == "spline" ? restore_spline(coefficients) : nullptr)
        return spline;
    throw InputError("there is no boundary shape \"" + type + "\" with " +
                     std::to_string(coefficients.size()) + " coefficients");
  }

  template ShapePointer<2> make_plane(const Point<2> &, const Point<2> &);
  template ShapePointer<3> make_plane(const Point<3> &, const Point<3> &);
  template ShapePointer<2> make_ellipsoid(const Point<2> &, const Point<2> &);
  template ShapePointer<3> make_ellipsoid(const Point<3> &, const Point<3> &);
  template ShapePointer<2> internal::make_unknown_shape();
  template ShapePointer<3> internal::make_unknown_shape();
  template ShapePointer<2> internal::restore_shape(const std::string &,
                                                   const std::vector<double> &);
  template ShapePointer<3> internal::restore_shape(const std::string &,
                                                   const std::vector<double> &);
} // namespace mdgice
