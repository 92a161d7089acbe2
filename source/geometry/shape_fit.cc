#include <mdgice/geometry/shape_fit.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/mesh/spline.h>

#include <Eigen/QR>

namespace mdgice::internal
{
  namespace
  {
    ShapePointer<3> if_it_fits(const ShapePointer<3> &shape, const std::vector<Point<3>> &points,
                               const double tolerance)
    {
      const auto is_near = [&](const Point<3> &point)
      { return distance(*shape, point) <= tolerance; };
      return std::all_of(points.begin(), points.end(), is_near) ? shape : nullptr;
    }
  } // namespace

  ShapePointer<3> fit_plane(const std::vector<Point<3>> &points, const double tolerance)
  {
    // Through three points that span a large triangle. They are rounded too.
    const Point<3> &a = points.front();
    const Point<3> &b =
        points[index_of_least(points, [&](const Point<3> &p) { return -(p - a).norm(); })];
    const auto normal = [&](const Point<3> &c) -> Point<3> { return (b - a).cross(c - a); };
    const Point<3> &c =
        points[index_of_least(points, [&](const Point<3> &p) { return -normal(p).norm(); })];
    if (normal(c).squaredNorm() == 0)
      return nullptr;
    return if_it_fits(make_plane<3>(a, normal(c).normalized()), points, 3 * tolerance);
  }

  /// Least squares for sum_d (a_d x_d^2 + b_d x_d) + c = 0 over the coordinates other than
  /// `axis`. The first a_d is 1, and so are the others if the shape is `round`.
  ShapePointer<3> fit_quadric(const std::vector<Point<3>> &points, const double tolerance,
                              const int axis, const bool round)
  {
    if (points.size() < (round ? 4U : 8U))
      return nullptr;
    Indices used;
    for (int d = 0; d < 3; ++d)
      if (d != axis)
        used.push_back(d);
    const int n = static_cast<int>(used.size());
    const Eigen::AlignedBox<double, 3> box = bounding_box(points);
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
    Point<3> semi_axes = Point<3>::Constant(INFINITY);
    for (int i = 0; i < n; ++i)
    {
      centre[used[i]] += size * middle[i];
      semi_axes[used[i]] = size * radii[i];
    }
    return if_it_fits(make_ellipsoid(centre, semi_axes), points, tolerance);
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

  template ShapePointer<2> rescale_shape(const ShapePointer<2> &, const Point<2> &, double);
  template ShapePointer<3> rescale_shape(const ShapePointer<3> &, const Point<3> &, double);
} // namespace mdgice::internal
