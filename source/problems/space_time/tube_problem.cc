#include <mdgice/fe/lattice.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/operators/make_equation.h>
#include <mdgice/problems/space_time/tube_problem.h>
#include <mdgice/stages/stepping_planner.h>

namespace mdgice::internal
{
  namespace
  {
    /// The units are the largest density and wave speed at the start.
    UnsteadyEuler scaled_physics(const GasTube &tube, const std::vector<Ray> &rays)
    {
      double density = 0;
      double speed = 0;
      for (std::size_t ray = 0; ray + 1 < rays.size(); ++ray)
      {
        const GasTube::Gas gas = tube.initial((rays[ray].foot + rays[ray + 1].foot) / 2);
        density = std::max(density, gas.density);
        speed = std::max(speed, std::abs(gas.velocity) + tube.sound_speed(gas));
      }
      return {tube, density, speed};
    }
  } // namespace

  TubeProblem::TubeProblem(const GasTube &tube, const int divisions)
      : tube(tube)
      , rays(lay_rays(tube, divisions))
      , physics(scaled_physics(tube, rays))
  {
  }

  Conditions TubeProblem::target() const
  {
    Conditions conditions;
    conditions.reynolds = inviscid_reynolds;
    return conditions;
  }

  std::shared_ptr<const Equation<2>> TubeProblem::equation(const Stage & /*stage*/) const
  {
    return make_equation(physics);
  }

  Solution<2> TubeProblem::first_guess(const Domain<2> &domain, const int geometry_degree,
                                       const Stage &stage) const
  {
    Solution<2> solution =
        make_solution<2>(domain, stage.degree, geometry_degree,
                         [](const Point<2> &) { return Vector::Zero(UnsteadyEuler::n_fields); });
    // The guess jumps at faces, so each cell samples it from just inside.
    constexpr double inset = 1e-6;
    const Matrix points = (1 - 3 * inset) * lattice_points(2, stage.degree).array() + inset;
    const Matrix shapes = tabulate(geometry_degree, points).values;
    for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
    {
      const Matrix positions = shapes.lazyProduct(solution.cell_nodes(cell));
      for (int node = 0; node < positions.rows(); ++node)
      {
        const auto state = physics.state(guess_gas(tube, rays, positions.row(node)));
        std::copy(state.begin(), state.end(), &solution.fields(0, cell * points.rows() + node));
      }
    }
    return solution;
  }

  Quantities<2> TubeProblem::quantities() const
  {
    Quantities<2> result = named_fields<2>({"density", "velocity", "pressure"});
    result.coordinate_names = {"x", "t"};
    result.evaluate = [own = physics](const Vector &fields) -> Vector
    {
      const GasTube::Gas gas = own.gas(fields);
      return Point<3>(gas.density, gas.velocity, gas.pressure);
    };
    return result;
  }

  Check TubeProblem::check_entropy(const Solution<2> &solution, const double limit) const
  {
    const Quadrature rule = simplex_quadrature(1, 2 * solution.degree);
    const Matrix shapes = tabulate(solution.degree, rule.points).values;
    const Matrix slopes = tabulate(solution.mesh->geometry_degree(), rule.points).derivatives[0];
    double rise = 0;
    for (const Face &face : solution.mesh->faces())
      if (!face.at_boundary())
      {
        const auto velocities = [&](const int side) -> Vector
        {
          const Vector own = solution.cell_fields(face.cells[side]).row(1);
          return shapes.lazyProduct(own(face_lattice(solution.degree, face.corners[side])));
        };
        // The time grows along a face whose first cell is on its left.
        const Vector times = solution.nodes(solution.mesh->face_nodes(face), 1);
        const Vector jumps =
            (velocities(1) - velocities(0)).cwiseProduct(slopes.lazyProduct(times));
        rise += rule.weights.dot(jumps.cwiseMax(0));
      }
    return {"expansion_shock",
            "rise in velocity across faces, over the fastest initial wave's speed",
            rise / tube.end_time,
            limit,
            false,
            "A rarefaction is a jump, and not a fan. Give the mesh more divisions."};
  }
} // namespace mdgice::internal
