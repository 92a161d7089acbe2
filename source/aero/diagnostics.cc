#include <mdgice/aero/diagnostics.h>
#include <mdgice/aero/thresholds.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/mesh/locator.h>
#include <mdgice/mesh/validity.h>

#include <Eigen/Geometry>

namespace mdgice::internal
{
  namespace
  {
    /// Unlike std::min, it keeps a NaN, which then fails its check.
    double lower(const double a, const double b)
    {
      return std::isnan(b) || b < a ? b : a;
    }

    template <int dim>
    struct BoundaryPoint
    {
      const BoundaryPatch<dim> *patch;
      Sample<dim> inside;

      /// Outwards, and of unit length.
      Point<dim> normal;
      double area;
    };

    template <int dim>
    std::vector<BoundaryPoint<dim>> boundary_points(const Solution<dim> &solution,
                                                    const bool axisymmetric)
    {
      const Mesh<dim> &mesh = *solution.mesh;
      const Quadrature rule =
          simplex_quadrature(dim - 1, 2 * std::max(solution.degree, mesh.geometry_degree()) + 4);
      std::vector<BoundaryPoint<dim>> points;
      for (const Face &face : mesh.faces())
      {
        if (!face.at_boundary())
          continue;
        const int cell = face.cells[0];
        const SimplexMap shape = face_map(solution, face);
        const SimplexMap fields{dim, solution.degree, solution.cell_fields(cell).transpose()};
        const Matrix references = face_to_cell(rule.points, face.corners[0]);
        for (int q = 0; q < rule.points.rows(); ++q)
        {
          const Point<dim> position = shape(rule.points.row(q));
          const Matrix tangents = shape.jacobian(rule.points.row(q));
          Point<dim> normal;
          if constexpr (dim == 2)
            normal = {tangents(1, 0), -tangents(0, 0)};
          else
            normal = Point<3>(tangents.col(0)).cross(Point<3>(tangents.col(1)));
          points.push_back({&mesh.domain().patches[face.patch],
                            {cell, references.row(q), position, fields(references.row(q))},
                            normal.normalized(),
                            rule.weights[q] * normal.norm() * (axisymmetric ? position[1] : 1)});
        }
      }
      return points;
    }

    /// The fluxes are those that the boundary conditions impose, so that what the scheme loses
    /// across the boundary counts as lost.
    template <int dim>
    void balance(const std::vector<BoundaryPoint<dim>> &boundary, const GasView<dim> &physics,
                 Diagnostics &result)
    {
      // Mass, then energy.
      Eigen::Array2d entering = Eigen::Array2d::Zero();
      Eigen::Array2d leaving = Eigen::Array2d::Zero();
      double subsonic = 0;
      for (const BoundaryPoint<dim> &point : boundary)
      {
        const BoundaryKind kind = point.patch->kind;
        const WallCondition &wall = physics.flow().wall_on(point.patch->name);
        if (kind == BoundaryKind::symmetry ||
            (kind == BoundaryKind::wall && !wall.takes_heat() && !wall.blowing))
          continue;
        const LocalGas<dim> gas = physics.imposed_gas(*point.patch, point.inside.fields.data(),
                                                      point.inside.position, point.normal);
        const Eigen::Array2d outwards(point.area * gas.mass_flux(point.normal),
                                      point.area * gas.energy_flux(point.normal));
        entering += (outwards.abs() - outwards) / 2;
        leaving += (outwards.abs() + outwards) / 2;

        if (gas.velocity.norm() < gas.sound_speed)
          subsonic += std::max(outwards[0], 0.);
        if (kind == BoundaryKind::outflow)
          result.backflow = std::max(result.backflow, -gas.velocity.dot(point.normal));
      }
      result.mass_imbalance = std::abs(leaving[0] / entering[0] - 1);
      result.energy_imbalance = std::abs(leaving[1] / entering[1] - 1);
      result.subsonic_outflow = subsonic / leaving[0];
    }

    /// The drag is the reported one, from the pressure and the stress at the wall. Elsewhere the
    /// flux is that of the solution's own trace, or the freestream's where that enters.
    template <int dim>
    double lost_momentum(const std::vector<BoundaryPoint<dim>> &boundary,
                         const GasView<dim> &physics)
    {
      const Point<dim> wind(physics.flow().direction.data());
      double drag = 0;
      double lost = 0;
      for (const BoundaryPoint<dim> &point : boundary)
      {
        const BoundaryKind kind = point.patch->kind;
        const bool enters = kind == BoundaryKind::shock || kind == BoundaryKind::inflow;
        const double *fields = point.inside.fields.data();
        LocalGas<dim> gas =
            enters ? physics.imposed_gas(*point.patch, fields, point.inside.position, point.normal)
                   : physics.local_gas(fields);
        if (enters)
          gas.stress.setZero();
        else if (kind != BoundaryKind::outflow)
          gas.velocity.setZero();
        gas.pressure -= physics.flow().freestream_pressure();
        const double outwards = wind.dot(gas.momentum_flux(point.normal));
        if (kind == BoundaryKind::wall)
          drag += point.area * outwards;
        else
          lost -= point.area * outwards;
      }
      return std::abs(lost / drag - 1);
    }

    /// A shock that does not fit is pressed into thin cells along the boundary, on which the gas
    /// is still undisturbed. Hence the second look, a little way in.
    template <int dim>
    double largest_disturbance(const Solution<dim> &solution,
                               const std::vector<BoundaryPoint<dim>> &boundary,
                               const GasView<dim> &physics, const double depth)
    {
      // An incident shock is smeared where it enters, over a part of the boundary.
      constexpr double smeared_fraction = 0.1;
      std::vector<BoundaryPoint<dim>> inflow;
      std::copy_if(boundary.begin(), boundary.end(), std::back_inserter(inflow),
                   [](const BoundaryPoint<dim> &point)
                   { return point.patch->kind == BoundaryKind::inflow; });
      Eigen::AlignedBox<double, dim> box;
      std::map<std::string, std::vector<Point<dim>>> by_patch;
      const auto imposed = [&](const BoundaryPoint<dim> &point)
      {
        return physics
            .imposed_gas(*point.patch, point.inside.fields.data(), point.inside.position,
                         point.normal)
            .pressure;
      };
      for (const BoundaryPoint<dim> &point : inflow)
      {
        box.extend(point.inside.position);
        by_patch[point.patch->name].push_back(point.inside.position);
      }
      const auto is_near_other_stream = [&](const BoundaryPoint<dim> &point)
      {
        const auto is_near = [&](const Point<dim> &other) {
          return (other - point.inside.position).norm() < smeared_fraction * box.diagonal().norm();
        };
        const auto &streams = physics.flow().patches;
        for (const auto &[name, positions] : by_patch)
          if (name != point.patch->name &&
              streams.count(name) + streams.count(point.patch->name) > 0 &&
              std::any_of(positions.begin(), positions.end(), is_near))
            return true;
        return false;
      };

      const Locator<dim> locator(solution);
      double largest = 0;
      for (const BoundaryPoint<dim> &point : inflow)
      {
        if (is_near_other_stream(point))
          continue;
        const auto deeper =
            locator.sample(point.inside.position - depth * point.normal, {point.inside});
        for (const Sample<dim> &sample : {point.inside, deeper.value_or(point.inside)})
          largest = -lower(
              -largest,
              -std::abs(physics.local_gas(sample.fields.data()).pressure / imposed(point) - 1));
      }
      return largest;
    }

    /// For each cell, the least `measure` of its gas at many points.
    template <int dim, typename Measure>
    Vector cell_minima(const Solution<dim> &solution, const GasView<dim> &physics,
                       const Measure &measure)
    {
      const int resolution = (dim == 2 ? 3 : 2) * solution.degree;
      const Matrix shapes =
          tabulate(solution.degree, lattice_points(dim, resolution)).values.transpose();
      Vector minima =
          Vector::Constant(solution.mesh->n_cells(), std::numeric_limits<double>::infinity());
      for (int cell = 0; cell < minima.size(); ++cell)
      {
        const Matrix fields = solution.cell_fields(cell).lazyProduct(shapes);
        for (int point = 0; point < fields.cols(); ++point)
          minima[cell] = lower(minima[cell], measure(physics.local_gas(fields.col(point).data())));
      }
      return minima;
    }
  } // namespace

  /// Fast gas has met no wall, so its entropy cannot have fallen: it is no colder than an
  /// isentropic expansion to its density would make it.
  template <int dim>
  Vector cell_undershoots(const Solution<dim> &solution, const GasView<dim> &physics)
  {
    constexpr double fast = 0.9;
    // d ln e / d ln rho = p / (rho e) along an isentrope.
    const double cooling_exponent =
        physics.flow().freestream_pressure() / physics.flow().freestream_energy();
    return cell_minima(solution, physics,
                       [&](const LocalGas<dim> &gas)
                       {
                         if (gas.velocity.norm() < fast)
                           return 1.;
                         return gas.temperature /
                                std::pow(std::min(gas.density, 1.), cooling_exponent);
                       });
  }

  template <int dim>
  Diagnostics diagnose(const Solution<dim> &solution, const GasView<dim> &physics,
                       const double inflow_depth)
  {
    Diagnostics result;
    const auto boundary = boundary_points(solution, physics.flow().axisymmetric);
    balance(boundary, physics, result);
    result.momentum_imbalance = lost_momentum(boundary, physics);
    result.inflow_disturbance = largest_disturbance(solution, boundary, physics, inflow_depth);
    const auto temperature = [&](const LocalGas<dim> &gas) { return gas.temperature; };
    result.minimum_temperature =
        cell_minima(solution, physics, temperature).template minCoeff<Eigen::PropagateNaN>();
    for (const double undershoot : cell_undershoots(solution, physics))
      result.undershoot = lower(result.undershoot, undershoot);
    return result;
  }

  template <int dim>
  double momentum_imbalance(const Solution<dim> &solution, const GasView<dim> &physics)
  {
    return lost_momentum(boundary_points(solution, physics.flow().axisymmetric), physics);
  }

  template <int dim>
  double inflow_disturbance(const Solution<dim> &solution, const GasView<dim> &physics,
                            const double depth)
  {
    return largest_disturbance(solution, boundary_points(solution, physics.flow().axisymmetric),
                               physics, depth);
  }

  template <int dim>
  double minimum_jacobian(const Solution<dim> &solution)
  {
    const ValidityTest test(dim, solution.mesh->geometry_degree());
    double smallest = std::numeric_limits<double>::infinity();
    for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
      smallest = lower(smallest, test.minimum(solution.cell_nodes(cell)));
    return smallest;
  }

  template Vector cell_undershoots(const Solution<2> &, const GasView<2> &);
  template Vector cell_undershoots(const Solution<3> &, const GasView<3> &);
  template Diagnostics diagnose(const Solution<2> &, const GasView<2> &, double);
  template Diagnostics diagnose(const Solution<3> &, const GasView<3> &, double);
  template double momentum_imbalance(const Solution<2> &, const GasView<2> &);
  template double momentum_imbalance(const Solution<3> &, const GasView<3> &);
  template double inflow_disturbance(const Solution<2> &, const GasView<2> &, double);
  template double minimum_jacobian(const Solution<2> &);
  template double minimum_jacobian(const Solution<3> &);
} // namespace mdgice::internal
