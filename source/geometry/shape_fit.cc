#include <mdgice/geometry/shape_fit.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/mesh/spline.h>

#include <Eigen/Geometry>
#include <Eigen/QR>

#include <algorithm>
#include <charconv>
#include <limits>

namespace mdgice::internal
{
  namespace
  {
    /// The relative errors of a coordinate that was kept as a float, or computed as a double.
    constexpr double float_error = 1.2e-7;
    constexpr double double_error = 1e-15;

    /// Over the points' extent. Mesh generators place their points no better than this.
    constexpr double finest_rounding = 3e-8;

    template <int dim>
    Eigen::AlignedBox<double, dim> box_around(const std::vector<Point<dim>> &points)
    {
      Eigen::AlignedBox<double, dim> box;
      for (const Point<dim> &point : points)
        box.extend(point);
      return box;
    }

    ShapePointer<3> if_it_fits(const ShapePointer<3> &shape, const std::vector<Point<3>> &points,
                               const double tolerance)
    {
      const auto is_near = [&](const Point<3> &point)
      { return distance(*shape, point) <= tolerance; };
      return std::all_of(points.begin(), points.end(), is_near) ? shape : nullptr;
    }

    /// The point at which `measure` is largest.
    template <typename Measure>
    Point<3> farthest(const std::vector<Point<3>> &points, const Measure &measure)
    {
      return *std::max_element(points.begin(), points.end(),
                               [&](const Point<3> &a, const Point<3> &b)
                               { return measure(a) < measure(b); });
    }

    Point<3> plane_normal(const std::vector<Point<3>> &points)
    {
      const Point<3> &a = points.front();
      const Point<3> b = farthest(points, [&](const Point<3> &p) { return (p - a).norm(); });
      const auto normal = [&](const Point<3> &c) -> Point<3> { return (b - a).cross(c - a); };
      return normal(farthest(points, [&](const Point<3> &c) { return normal(c).norm(); }));
    }

    /// Least squares for sum_d (a_d x_d^2 + b_d x_d) + c = 0 over the coordinates other than
    /// `axis`. The first a_d is 1, and so are the others if the shape is `round`.
    ShapePointer<3> fit_quadric(const std::vector<Point<3>> &points, const double tolerance,
                                const int axis, const bool round)
    {
      Indices used;
      for (int d = 0; d < 3; ++d)
        if (d != axis)
          used.push_back(d);
      const int n = static_cast<int>(used.size());
      const Eigen::AlignedBox<double, 3> box = box_around(points);
      const double size = box.diagonal().norm();

      Matrix terms(points.size(), round ? n + 1 : 2 * n);
      Vector target = Vector::Zero(terms.rows());
      for (int row = 0; row < terms.rows(); ++row)
      {
        const Point<3> x = (points[row] - box.center()) / size;
        terms(row, n) = 1;
        for (int i = 0; i < n; ++i)
        {
          terms(row, i) = x[used[i]];
          if (round || i == 0)
            target[row] -= x[used[i]] * x[used[i]];
          else
            terms(row, n + i) = x[used[i]] * x[used[i]];
        }
      }
      const Vector solution = Eigen::HouseholderQR<Matrix>(terms).solve(target);
      Eigen::ArrayXd a = Eigen::ArrayXd::Ones(n);
      if (!round)
        a.tail(n - 1) = solution.tail(n - 1);
      const Eigen::ArrayXd middle = -solution.head(n).array() / (2 * a);
      const Eigen::ArrayXd radii = (((a * middle.square()).sum() - solution[n]) / a).sqrt();

      // Over the points' extent. A larger circle is a line, and projection onto a distant or a
      // slender ellipse would be oblique.
      constexpr double largest_circle = 1e4;
      constexpr double largest_ellipse = 20;
      constexpr double most_slender = 8;

      if (!radii.allFinite() || radii.maxCoeff() > (round ? largest_circle : largest_ellipse) ||
          radii.maxCoeff() > most_slender * radii.minCoeff())
        return nullptr;
      Point<3> centre = box.center();
      Point<3> semi_axes = Point<3>::Constant(std::numeric_limits<double>::infinity());
      for (int i = 0; i < n; ++i)
      {
        centre[used[i]] += size * middle[i];
        semi_axes[used[i]] = size * radii[i];
      }
      return if_it_fits(make_ellipsoid(centre, semi_axes), points, tolerance);
    }
  } // namespace

  void Rounding::observe(const double coordinate)
  {
    if (coordinate == 0)
      return;
    std::array<char, 32> text{};
    std::to_chars(text.data(), text.data() + text.size(), std::abs(coordinate),
                  std::chars_format::scientific);
    const char *mark = std::find(text.data(), text.data() + text.size(), 'e');
    const int own_digits = std::max(1, static_cast<int>(mark - text.data()) - 1);
    const int own_decimals = own_digits - 1 - std::atoi(mark + 1);
    digits = std::max(digits, own_digits);
    decimals = std::max(decimals, own_decimals);
    single_precision = single_precision && std::abs(coordinate - static_cast<float>(coordinate)) <=
                                               std::max(std::pow(10., -own_decimals),
                                                        double_error * std::abs(coordinate));
  }

  template <int dim>
  double Rounding::step(const std::vector<Point<dim>> &points) const
  {
    const Eigen::AlignedBox<double, dim> box = box_around(points);
    const double size = box.diagonal().norm();
    const double largest = box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).maxCoeff();
    // A largest coordinate of exactly 1 or 10 has the digits of those just below it.
    constexpr double just_below = 0.999;
    const double printed =
        std::pow(10., std::max<double>(-decimals,
                                       std::floor(std::log10(largest * just_below)) + 1 - digits));
    const double stored = largest * (single_precision ? float_error : double_error);

    return std::clamp(std::max(printed, stored), finest_rounding * size, coarsest_rounding * size);
  }

  template <int dim>
  double extent(const std::vector<Point<dim>> &points)
  {
    return box_around(points).diagonal().norm();
  }

  template <int dim>
  double distance(const Shape<dim> &shape, const Point<dim> &point)
  {
    const typename Shape<dim>::Foot foot = shape.project(point);
    return std::abs(foot.normal.dot(point - foot.point));
  }

  ShapePointer<3> fit_plane(const std::vector<Point<3>> &points, const double tolerance)
  {
    const Point<3> normal = plane_normal(points);
    if (normal.squaredNorm() == 0)
      return nullptr;
    // The points through which the plane passes are rounded too.
    constexpr double allowance = 3;
    return if_it_fits(make_plane<3>(points.front(), normal.normalized()), points,
                      allowance * tolerance);
  }

  ShapePointer<3> fit_sphere(const std::vector<Point<3>> &points, const double tolerance,
                             const int axis)
  {
    return points.size() > 3 ? fit_quadric(points, tolerance, axis, true) : nullptr;
  }

  ShapePointer<3> fit_ellipsoid(const std::vector<Point<3>> &points, const double tolerance,
                                const int axis)
  {
    return points.size() > 7 ? fit_quadric(points, tolerance, axis, false) : nullptr;
  }

  template <int dim>
  ShapePointer<dim> rescale_shape(const ShapePointer<dim> &shape, const Point<dim> &origin,
                                  const double unit)
  {
    const std::string type = shape->type();
    if constexpr (dim == 2)
      if (type == "spline")
        return rescale_spline(*shape, origin, {unit, unit});
    std::vector<double> numbers = shape->coefficients();
    for (std::size_t i = 0; i < numbers.size(); ++i)
      if (i < dim)
        numbers[i] = (numbers[i] - origin[i]) / unit;
      else if (type == "ellipsoid")
        numbers[i] /= unit;
    return restore_shape<dim>(type, numbers);
  }

  ShapePointer<2> mirror_shape(const Shape<2> &shape)
  {
    if (shape.type() == "spline")
      return rescale_spline(shape, Point<2>::Zero(), {1, -1});
    std::vector<double> numbers = shape.coefficients();
    numbers[1] *= -1;
    numbers[3] *= shape.type() == "plane" ? -1 : 1;
    return restore_shape<2>(shape.type(), numbers);
  }

  Point<2> meeting_point(const Shape<2> &first, const Shape<2> &second, Point<2> point)
  {
    // Newton's method. Where the curves nearly touch, their crossing is ill-conditioned.
    constexpr int n_steps = 4;
    constexpr double least_sine = 0.1;
    for (int step = 0; step < n_steps; ++step)
    {
      const Shape<2>::Foot a = first.project(point);
      const Shape<2>::Foot b = second.project(a.point);
      const double sine = cross(a.normal, b.normal);
      if (std::abs(sine) < least_sine)
        return b.point;
      point = a.point + b.normal.dot(b.point - a.point) / sine * perpendicular(a.normal);
    }
    return point;
  }

  template double Rounding::step(const std::vector<Point<2>> &) const;
  template double Rounding::step(const std::vector<Point<3>> &) const;
  template double extent(const std::vector<Point<2>> &);
  template double extent(const std::vector<Point<3>> &);
  template double distance(const Shape<2> &, const Point<2> &);
  template double distance(const Shape<3> &, const Point<3> &);
  template ShapePointer<2> rescale_shape(const ShapePointer<2> &, const Point<2> &, double);
  template ShapePointer<3> rescale_shape(const ShapePointer<3> &, const Point<3> &, double);
} // namespace mdgice::internal
