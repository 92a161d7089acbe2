#include <mdgice/base/errors.h>
#include <mdgice/geometry/point_sets.h>
#include <mdgice/problems/blunt_body/body/nose.h>

#include <Eigen/Eigenvalues>
#include <fmt/core.h>

namespace mdgice::internal
{
  namespace
  {
    /// Lengths over the size of a face: the step of the differences that give curvatures, and the
    /// steps of Newton's method that count as converged and as stalled on their noise.
    constexpr double difference_step = 1e-3;
    constexpr double converged_step = 1e-9;
    constexpr double stalled_step = 1e-3;

    /// A face that turns by less is flat, and faces the flow if its normal is this near. In
    /// radians.
    constexpr double least_turn = 1e-5;
    constexpr double most_tilt = 1e-3;

    /// A principal curvature below this fraction of the other is that along a cylinder.
    constexpr double least_curvature_ratio = 1e-3;

    /// A given nose radius may differ from the measured one by this fraction, as a rounded or
    /// nominal value does. Beyond the factor, it is no other length of the same body either.
    constexpr double radius_slack = 0.05;
    constexpr double largest_radius_factor = 20;

    /// The principal curvatures and directions at a foot, from the change of the normal.
    template <int dim>
    Eigen::SelfAdjointEigenSolver<Tensor<dim>>
    curvatures(const Shape<dim> &shape, const typename Shape<dim>::Foot &foot, const double step)
    {
      // Within a shape, the normal changes alike on both sides.
      constexpr double most_asymmetry = 1e-2;
      const Tensor<dim> along = Tensor<dim>::Identity() - foot.normal * foot.normal.transpose();
      Tensor<dim> change;
      for (int d = 0; d < dim; ++d)
      {
        // A spline runs straight beyond its end, so the side that bends more counts.
        const Point<dim> ahead =
            shape.project(foot.point + step * along.col(d)).normal - foot.normal;
        const Point<dim> behind =
            foot.normal - shape.project(foot.point - step * along.col(d)).normal;
        const bool is_inside =
            std::abs(ahead.norm() - behind.norm()) < most_asymmetry * ahead.norm();
        change.col(d) = is_inside                      ? (ahead + behind) / 2
                        : ahead.norm() > behind.norm() ? ahead
                                                       : behind;
      }
      Eigen::SelfAdjointEigenSolver<Tensor<dim>> solver;
      solver.computeDirect(along * change / step);
      return solver;
    }

    /// Newton's method for the point near `start` at which the shape faces the flow.
    template <int dim>
    std::optional<Nose<dim>> facing_point(const Shape<dim> &shape, const Point<dim> &start,
                                          const Point<dim> &direction, const double face_size)
    {
      constexpr int most_iterations = 20;
      typename Shape<dim>::Foot foot = shape.project(start);
      for (int iteration = 1; iteration <= most_iterations && foot.normal.norm() > 0; ++iteration)
      {
        const auto principal = curvatures(shape, foot, difference_step * face_size);
        const double largest = principal.eigenvalues().cwiseAbs().maxCoeff();
        const Point<dim> tilt =
            std::copysign(1., direction.dot(foot.normal)) * direction - foot.normal;
        Point<dim> step = Point<dim>::Zero();
        for (int d = 0; d < dim; ++d)
          if (const double bend = principal.eigenvalues()[d];
              std::abs(bend) > least_curvature_ratio * largest)
            step +=
                principal.eigenvectors().col(d).dot(tilt) / bend * principal.eigenvectors().col(d);
        if (step.norm() < converged_step * face_size || iteration == most_iterations)
        {
          const bool is_round =
              largest * face_size > least_turn && step.norm() < stalled_step * face_size;
          // A cylinder may be swept, but a plane is a flat nose only if it faces the flow.
          if (!is_round && tilt.norm() > most_tilt)
            return {};
          return Nose<dim>{foot.point, is_round ? std::optional(1 / largest) : std::nullopt};
        }
        foot = shape.project(foot.point + std::min(1., face_size / step.norm()) * step);
      }
      return {};
    }

    /// The same, if that point lies about within the face.
    template <int dim>
    std::optional<Nose<dim>> nose_in_face(const Domain<dim> &domain, const Shape<dim> &shape,
                                          const std::array<int, dim> &face, const Point<dim> &start,
                                          const Point<dim> &direction)
    {
      // Over the longest edge, with some room for the bulge of a curved face.
      constexpr double reach = 1.1;
      double size = 0;
      for (int v = 0; v < dim; ++v)
        size = std::max(size,
                        (domain.vertices[face[v]] - domain.vertices[face[(v + 1) % dim]]).norm());
      std::optional<Nose<dim>> nose = facing_point(shape, start, direction, size);
      for (const int vertex : face)
        if (nose && (nose->position - domain.vertices[vertex]).norm() > reach * size)
          return {};
      return nose;
    }

    /// Differences of normals give a circle's radius to seven digits; it knows all of them.
    template <int dim>
    double polished(const double radius, const Shape<dim> &shape)
    {
      constexpr double error_of_differences = 1e-5;
      const std::vector<double> numbers = shape.coefficients();
      for (int d = dim; d < 2 * dim && shape.type() == "ellipsoid"; ++d)
        if (std::abs(numbers[d] / radius - 1) < error_of_differences)
          return numbers[d];
      return radius;
    }
  } // namespace

  template <int dim>
  std::optional<Nose<dim>> find_nose(const Domain<dim> &domain, const Point<dim> &direction)
  {
    std::vector<Point<dim>> points;
    for (const BoundaryPatch<dim> &patch : domain.patches)
      for (const std::array<int, dim> &face : patch.faces)
        for (const int vertex : face)
          if (patch.kind == BoundaryKind::wall)
            points.push_back(domain.vertices[vertex]);
    if (points.empty())
      return {};
    // Vertices that are level within six digits of the wall's size are all foremost.
    const double front = front_of(points, direction) + 1e-6 * extent(points);

    std::optional<Nose<dim>> round;
    Point<dim> flat_sum = Point<dim>::Zero();
    int n_flat = 0;
    for (const BoundaryPatch<dim> &patch : domain.patches)
      for (const std::array<int, dim> &face : patch.faces)
        for (const int vertex : face)
        {
          const Point<dim> &start = domain.vertices[vertex];
          if (patch.kind != BoundaryKind::wall || direction.dot(start) >= front)
            continue;
          const auto nose = nose_in_face<dim>(domain, *patch.shape, face, start, direction);
          if (nose && !nose->radius)
          {
            flat_sum += start;
            ++n_flat;
          }
          else if (nose && !round)
            round = {nose->position, polished(*nose->radius, *patch.shape)};
        }
    if (n_flat > 0)
      return Nose<dim>{flat_sum / n_flat, {}};
    return round ? *round : Nose<dim>{points[foremost(points, direction)], {}};
  }

  Scale choose_scale(const Vector &nose, const std::optional<double> radius,
                     const std::optional<double> given, std::vector<std::string> &warnings)
  {
    if (given && !(std::isfinite(*given) && *given > 0))
      throw InputError(fmt::format("the nose radius is {:g}. It must be positive.", *given));
    if (!radius && !given)
      throw InputError(
          "the wall's most upstream point, " + position_text(nose) +
          ", has no radius of curvature that can be measured: it is flat or pointed, or has too "
          "few points. "
          "Set Geometry/Nose radius to the reference length, or check Flow/Direction.");
    if (!radius || !given)
      return {given ? *given : radius.value_or(1), 1};

    const double measured = *radius;
    const std::string finding =
        fmt::format("radius of curvature at the nose is {:g}, and Geometry/Nose radius is {:g}",
                    measured, *given);
    const auto agrees = [&](const double unit)
    { return std::abs(measured * unit / *given - 1) < radius_slack; };
    if (agrees(1))
      return {*given, 1};
    std::vector<std::pair<double, std::string>> units = {
        {1e-3, "millimetres"}, {1e-2, "centimetres"}, {0.0254, "inches"}};
    // Only a body that was drawn in nose radii has a radius this near to 1.
    constexpr double unit_slack = 1e-3;
    if (std::abs(measured - 1) < unit_slack)
      units = {{*given, "nose radii"}};
    for (const auto &[unit, name] : units)
      if (agrees(unit))
      {
        warnings.push_back("The " + finding + ", so the coordinates are taken to be in " + name +
                           ".");
        return {*given / unit, unit};
      }
    if (std::abs(std::log(measured / *given)) > std::log(largest_radius_factor))
      throw InputError("the " + finding + ". Set Geometry/File unit, or correct the radius.");
    warnings.push_back("The " + finding + ". The latter is the reference length; the body keeps " +
                       "the size that its coordinates give it.");
    return {*given, 1, true};
  }

  template std::optional<Nose<2>> find_nose(const Domain<2> &, const Point<2> &);
  template std::optional<Nose<3>> find_nose(const Domain<3> &, const Point<3> &);
} // namespace mdgice::internal
