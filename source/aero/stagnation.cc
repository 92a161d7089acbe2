#include <mdgice/aero/stagnation_fit.h>
#include <mdgice/aero/wall_error.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/fitted_shock.h>
#include <mdgice/physics/wall/wall_heat.h>

#include <Eigen/Cholesky>
#include <Eigen/Geometry>

#include <set>

namespace mdgice
{
  namespace
  {
    /// The wall points near the peak of the pressure. Their areas fade towards the rim.
    template <int dim>
    std::vector<WallPoint<dim>> pressure_peak(std::vector<WallPoint<dim>> points)
    {
      // Both leave a parabola enough points to average the jumps between cells.
      constexpr double rim_fraction = 0.97;
      constexpr std::size_t fewest = 10;
      std::stable_sort(points.begin(), points.end(),
                       [](const auto &a, const auto &b) { return a.pressure > b.pressure; });
      const double rim = std::min(rim_fraction * points[0].pressure, points[fewest].pressure);
      points.erase(std::find_if(points.begin() + fewest, points.end(),
                                [&](const auto &point) { return !(point.pressure > rim); }),
                   points.end());

      // A second peak, on another body or far along the wall, is not part of this one.
      const Point<dim> centre = points[0].position;
      const double reach = std::max(1., (points[1].position - centre).norm());
      points.erase(std::remove_if(points.begin(), points.end(),
                                  [&](const auto &point)
                                  { return (point.position - centre).norm() > reach; }),
                   points.end());
      for (WallPoint<dim> &point : points)
        point.area *= point.pressure - rim;
      return points;
    }

    /// Adds the points' images in the symmetry planes that their faces touch.
    template <int dim>
    void add_mirror_images(const Mesh<dim> &mesh, std::vector<WallPoint<dim>> &points)
    {
      std::set<int> planes;
      for (const WallPoint<dim> &point : points)
        for (const int node : mesh.face_nodes(mesh.faces()[point.face]))
          for (const int patch : mesh.node_patches(node))
            if (mesh.domain().patches[patch].kind == BoundaryKind::symmetry)
              planes.insert(patch);

      for (const int plane : planes)
        for (std::size_t index = 0, count = points.size(); index < count; ++index)
        {
          WallPoint<dim> image = points[index];
          const auto foot = mesh.domain().patches[plane].shape->project(image.position);
          image.position = 2 * foot.point - image.position;
          image.normal -= 2 * image.normal.dot(foot.normal) * foot.normal;
          image.traction -= 2 * image.traction.dot(foot.normal) * foot.normal;
          points.push_back(image);
        }
    }

    /// A weighted least-squares fit of quadratic functions to the points, about their centre.
    template <int dim>
    class PeakFit
    {
    public:
      explicit PeakFit(std::vector<WallPoint<dim>> peak)
          : points(std::move(peak))
          , weights(values(&WallPoint<dim>::area))
          , basis(points.size(), dim * (dim + 1) / 2)
      {
        weights /= weights.sum();
        for (int index = 0; index < weights.size(); ++index)
        {
          origin += weights[index] * points[index].position;
          normal += weights[index] * points[index].normal;
        }
        normal.normalize();
        for (int index = 0; index < weights.size(); ++index)
          basis.row(index) = monomials(points[index].position);

        const Matrix weighted = basis.transpose() * weights.asDiagonal();
        to_coefficients = Matrix(weighted.lazyProduct(basis)).ldlt().solve(weighted);
      }

      WallPoint<dim> centre() const
      {
        WallPoint<dim> result = points[0];
        for (const auto member : scalars)
          result.*member = to_coefficients.row(0).dot(values(member));
        for (const auto member :
             {&WallPoint<dim>::position, &WallPoint<dim>::normal, &WallPoint<dim>::traction})
        {
          (result.*member).setZero();
          for (int index = 0; index < weights.size(); ++index)
            result.*member += to_coefficients(0, index) * (points[index].*member);
        }
        result.normal.normalize();
        result.area = 0;
        return result;
      }

      /// The fit's fraction is (1 - fall)^2, which fades out without a kink. The fall goes from 0
      /// to 1 with the square of the distance, or with the pressure if that is faster: the peak of
      /// an extruded body is a ridge, far longer than it is wide.
      void blend_into(std::vector<WallPoint<dim>> &wall) const
      {
        const WallPoint<dim> middle = centre();
        const auto square_distance = [&](const WallPoint<dim> &point)
        { return (point.position - middle.position).squaredNorm(); };
        double square_reach = 0;
        for (const WallPoint<dim> &point : points)
          square_reach = std::max(square_reach, square_distance(point));
        const double depth = middle.pressure - values(&WallPoint<dim>::pressure).minCoeff();
        if (!(depth > 0))
          return;

        const Vector pressures = coefficients(&WallPoint<dim>::pressure);
        Vector fractions(wall.size());
        for (int index = 0; index < fractions.size(); ++index)
        {
          const WallPoint<dim> &point = wall[index];
          const double fall =
              std::max(square_distance(point) / square_reach,
                       (middle.pressure - pressures.dot(monomials(point.position))) / depth);
          fractions[index] = fall < 1 ? std::pow(1 - fall, 2) : 0;
        }
        for (const auto member : scalars)
        {
          const Vector fit = coefficients(member);
          for (int index = 0; index < fractions.size(); ++index)
          {
            WallPoint<dim> &point = wall[index];
            point.*member +=
                fractions[index] * (fit.dot(monomials(point.position)) - point.*member);
          }
        }
      }

      double scatter(double WallPoint<dim>::*member) const
      {
        const Vector misses = basis.lazyProduct(coefficients(member)) - values(member);
        return std::sqrt(weights.dot(misses.cwiseAbs2()));
      }

    private:
      static constexpr std::array<double WallPoint<dim>::*, 3> scalars = {
          {&WallPoint<dim>::pressure, &WallPoint<dim>::temperature, &WallPoint<dim>::heat_flux}};

      Vector monomials(const Point<dim> &position) const
      {
        const Point<dim> offset = position - origin;
        const Point<dim> tangent = normal.unitOrthogonal();
        const double s = offset.dot(tangent);
        Vector terms(dim * (dim + 1) / 2);
        if constexpr (dim == 2)
          terms << 1, s, s * s;
        else
        {
          const double t = offset.dot(normal.cross(tangent));
          terms << 1, s, t, s * s, s * t, t * t;
        }
        return terms;
      }

      Vector values(double WallPoint<dim>::*member) const
      {
        Vector result(points.size());
        for (int index = 0; index < result.size(); ++index)
          result[index] = points[index].*member;
        return result;
      }

      Vector coefficients(double WallPoint<dim>::*member) const
      {
        return to_coefficients.lazyProduct(values(member));
      }

      std::vector<WallPoint<dim>> points;
      Vector weights;

      /// Of the plane in which the monomials are taken.
      Point<dim> origin = Point<dim>::Zero();
      Point<dim> normal = Point<dim>::Zero();

      Matrix basis;
      Matrix to_coefficients;
    };

    template <int dim>
    std::optional<PeakFit<dim>> fit_peak(const Solution<dim> &solution, const GasView<dim> &physics)
    {
      std::vector<WallPoint<dim>> points = sample_wall(solution, physics);
      if (points.empty())
        return {};
      points = pressure_peak(std::move(points));
      add_mirror_images(*solution.mesh, points);
      return PeakFit<dim>(std::move(points));
    }

    /// A function that is nearest to zero at the stagnation point: the shear, with a sign in a
    /// plane. About an axis it is the radius, plus 1 so that rounding cannot change its sign.
    template <int dim>
    double remoteness(const WallPoint<dim> &point, const Flow &flow)
    {
      if constexpr (dim == 3)
        return point.traction.cross(point.normal).norm();
      else if (flow.axisymmetric)
        return point.position[1] + 1;
      else
        return point.traction[0] * point.normal[1] - point.traction[1] * point.normal[0];
    }

    /// The place on a wall face at which remoteness() is nearest to zero.
    WallPoint<2> parting_point(const Solution<2> &solution, const GasView<2> &physics,
                               const int face)
    {
      const auto at = [&](const double place) {
        return internal::sample_wall_face(solution, physics, face,
                                          Matrix::Constant(1, 1, place))[0];
      };
      const auto remoteness_at = [&](const double place)
      { return remoteness(at(place), physics.flow()); };
      constexpr int n_halvings = 20;
      const bool starts_positive = remoteness_at(0) > 0;
      double first = 0;
      double last = 1;
      if (starts_positive == (remoteness_at(1) > 0))
        return at(std::abs(remoteness_at(0)) < std::abs(remoteness_at(1)) ? 0 : 1);
      for (int halving = 0; halving < n_halvings; ++halving)
        ((remoteness_at((first + last) / 2) > 0) == starts_positive ? first : last) =
            (first + last) / 2;
      return at(first);
    }

    /// Searches lattices of the face, each a third the size of the last, for the least shear.
    WallPoint<3> parting_point(const Solution<3> &solution, const GasView<3> &physics,
                               const int face)
    {
      constexpr int n_levels = 5;
      constexpr int resolution = 6;
      const Matrix lattice = internal::lattice_points(2, resolution);
      Matrix places = lattice;
      for (int level = 1;; ++level)
      {
        const auto points = internal::sample_wall_face(solution, physics, face, places);
        const auto best =
            std::min_element(points.begin(), points.end(),
                             [&](const auto &a, const auto &b) {
                               return remoteness(a, physics.flow()) < remoteness(b, physics.flow());
                             });
        if (level == n_levels)
          return *best;
        const double size = std::pow(3., -level);
        Point<3> corner(0, places(best - points.begin(), 0), places(best - points.begin(), 1));
        corner[0] = 1 - corner.sum();
        corner = (corner.array() - size / 3).cwiseMax(0);
        corner *= (1 - size) / corner.sum();
        places = (size * lattice).rowwise() + corner.tail<2>().transpose();
      }
    }

    /// Behind a fitted shock the wall's values are smooth, and a parabola would miss a nose that
    /// ends within its reach. But a slip wall has no shear by which to find the point.
    template <int dim>
    bool needs_fit(const Solution<dim> &solution, const Flow &flow)
    {
      return flow.wall.slips || !internal::has_fitted_shock(solution.mesh->domain());
    }

    /// The wall's own values on the axis, or where the shear turns, unless they need a fit.
    template <int dim>
    std::optional<WallPoint<dim>> exact_stagnation(const Solution<dim> &solution,
                                                   const GasView<dim> &physics)
    {
      if (needs_fit(solution, physics.flow()))
        return {};
      const std::vector<WallPoint<dim>> points = sample_wall(solution, physics);
      // The shear also vanishes where the flow separates, but the pressure is low there.
      constexpr double near_peak = 0.9;
      double peak = 0;
      for (const WallPoint<dim> &point : points)
        peak = std::max(peak, point.pressure);
      const auto rank = [&](const WallPoint<dim> &point)
      {
        return std::pair(!physics.flow().axisymmetric && point.pressure < near_peak * peak,
                         std::abs(remoteness(point, physics.flow())));
      };
      const auto nearest =
          std::min_element(points.begin(), points.end(),
                           [&](const auto &a, const auto &b) { return rank(a) < rank(b); });
      if (nearest == points.end())
        return {};
      return parting_point(solution, physics, nearest->face);
    }
  } // namespace

  template <int dim>
  std::optional<WallPoint<dim>> stagnation_point(const Solution<dim> &solution,
                                                 const GasView<dim> &physics)
  {
    if (auto exact = exact_stagnation(solution, physics))
      return exact;
    const std::optional<PeakFit<dim>> fit = fit_peak(solution, physics);
    return fit ? std::optional(fit->centre()) : std::nullopt;
  }

  template <int dim>
  std::optional<internal::StagnationMeasures>
  internal::measure_stagnation(const Solution<dim> &solution, const GasView<dim> &physics)
  {
    const std::optional<PeakFit<dim>> fit = fit_peak(solution, physics);
    if (!fit)
      return {};
    const Flow &flow = physics.flow();
    const WallPoint<dim> point = exact_stagnation(solution, physics).value_or(fit->centre());
    const auto heating =
        flow.wall.takes_heat() ? &WallPoint<dim>::heat_flux : &WallPoint<dim>::temperature;
    return StagnationMeasures{2 * (point.pressure - flow.freestream_pressure()),
                              point.heat_flux /
                                  StantonReference(flow)(point.pressure, point.temperature),
                              point.*heating, fit->scatter(heating) / std::abs(point.*heating)};
  }

  template <int dim>
  void internal::blend_into_stagnation_fit(const Solution<dim> &solution,
                                           const GasView<dim> &physics,
                                           std::vector<WallPoint<dim>> &wall)
  {
    if (needs_fit(solution, physics.flow()) && !wall.empty())
      fit_peak(solution, physics).value().blend_into(wall);
  }

  template void internal::blend_into_stagnation_fit(const Solution<2> &, const GasView<2> &,
                                                    std::vector<WallPoint<2>> &);
  template void internal::blend_into_stagnation_fit(const Solution<3> &, const GasView<3> &,
                                                    std::vector<WallPoint<3>> &);
  template std::optional<WallPoint<2>> stagnation_point(const Solution<2> &, const GasView<2> &);
  template std::optional<WallPoint<3>> stagnation_point(const Solution<3> &, const GasView<3> &);
  template std::optional<internal::StagnationMeasures>
  internal::measure_stagnation(const Solution<2> &, const GasView<2> &);
  template std::optional<internal::StagnationMeasures>
  internal::measure_stagnation(const Solution<3> &, const GasView<3> &);
} // namespace mdgice
