// The conservative form with a fitted shock: its derivatives, what it conserves, and its order.
#include "layers.h"
#include "physics/walls.h"

#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/linear/two_level_solver.h>
#include <mdgice/physics/gas/gas_table.h>

#include <gtest/gtest.h>

namespace mdgice::internal::test
{
  namespace
  {
    template <int dim>
    Vector jacobian_times(const GalerkinSystem<dim> &system, const Vector &direction)
    {
      const CellLayout &layout = system.layout();
      const Eigen::Index n = layout.block_size;
      Vector product = Vector::Zero(direction.size());
      for (int cell = 0; cell < layout.n_cells; ++cell)
      {
        const CellRows<Matrix> rows = system.linearize(cell, INFINITY);
        const Vector border = direction.tail(layout.n_border)(rows.border);
        product.segment(cell * n, n) = rows.by_border.lazyProduct(border);
        for (std::size_t k = 0; k < rows.cells.size(); ++k)
          product.segment(cell * n, n) +=
              rows.blocks[k].lazyProduct(direction.segment(rows.cells[k] * n, n));
        if (!rows.border_rows.empty())
          product.tail(layout.n_border)(rows.border_rows) +=
              Vector(rows.border_by_cell.lazyProduct(direction.segment(cell * n, n)) +
                     rows.border_by_border.lazyProduct(border));
      }
      return product;
    }

    /// Cell by cell, so that the small cells on the wall count as much as the others.
    template <int dim>
    void expect_exact_jacobian(const ShockFitting &fitting, const Flow &flow,
                               const double artificial_viscosity = 0, const double step = 1e-7)
    {
      ShockLayer<dim> layer = estimated_layer(SolvedWall<dim>(fitting, flow), flow.conditions, 2);
      layer.set_degree(2);
      const auto system = layer.pose({flow, 2}, {});
      const auto n_vertices = Eigen::Index(layer.solution().mesh->domain().vertices.size());
      system->set_artificial_viscosity(artificial_viscosity * noise(n_vertices, 3).cwiseAbs());
      const CellLayout &layout = system->layout();
      const Vector unknowns = system->unknowns() + 0.01 * noise(layout.n_unknowns(), 1);
      const Vector direction = noise(unknowns.size(), 2);

      system->set_unknowns(unknowns + step * direction);
      const Vector ahead = system->residual();
      system->set_unknowns(unknowns - step * direction);
      const Vector differences = (ahead - system->residual()) / (2 * step);
      system->set_unknowns(unknowns);
      const Vector misses = jacobian_times(*system, direction) - differences;

      for (int first = 0; first < layout.first_of_border(); first += layout.block_size)
        ASSERT_LT(misses.segment(first, layout.block_size).norm(),
                  1e-6 * differences.segment(first, layout.block_size).norm())
            << "cell " << first / layout.block_size;
      EXPECT_LT(misses.tail(layout.n_border).norm(),
                1e-6 * differences.tail(layout.n_border).norm());
    }

    /// A smooth inviscid flow between the unit circle and a curved shock, across which the
    /// Rankine-Hugoniot conditions hold. A source makes it a solution.
    class ManufacturedLayer
    {
    public:
      ManufacturedLayer()
          : physics(Flow{{4, 1e14, 1}, {}, WallCondition::slip()})
      {
      }

      /// The root mean square errors of the unknowns in the cells, and of the shock's distance.
      Point<2> errors(const int degree, const int n) const
      {
        const SolvedWall<2> wall(cylinder(1.3), physics.flow());
        LayerPlan plan = {{}, Vector::LinSpaced(n + 1, 0, 1).transpose().replicate(2 * n + 1, 1)};
        for (const double angle : Vector(Vector::LinSpaced(2 * n + 1, 0, wall.curve().end(0))))
        {
          plan.grid_lines.arc_lengths.push_back(angle);
          plan.grid_lines.angles.push_back(wall.curve().at(angle).angle);
        }
        const auto angle = [&](const Point<2> &at) { return wall.curve().at(at[0]).angle; };
        const LayerFlow start = {
            [&](const Point<2> &at) { return distance(angle(at)); },
            [&](const Point<2> &at, const double fraction)
            { return exact((1 + fraction * distance(angle(at))) * normal_at(angle(at))); }};
        const auto system =
            ShockLayer<2>(wall, plan, degree, 4, start).pose({physics.flow(), degree, 0}, {});
        const Vector sources = tested_sources(*system);

        const CellLayout &layout = system->layout();
        TwoLevelSolver solver(layout, tabulate(1, lattice_points(2, degree)).values,
                              make_umfpack_lu(12 * layout.n_cells + layout.n_border), {});
        for (int step = 0; step < 3; ++step)
        {
          solver.assemble([&](const int cell) { return system->linearize(cell, INFINITY); });
          EXPECT_TRUE(solver.factorize());
          system->set_unknowns(system->unknowns() -
                               solver.solve(system->residual() - sources, 1e-4).solution);
        }
        return measure(system->solution());
      }

    private:
      static double distance(const double angle) { return 0.5 + 0.3 * angle * angle; }

      Vector exact(const Point<2> &position) const
      {
        const double angle = std::atan2(position[1], -position[0]);
        const double fraction = (position.norm() - 1) / distance(angle);
        const Point<2> radial = normal_at(angle);
        const Point<2> along = normal_at(angle + pi / 2);
        const Point<2> normal = ((1 + distance(angle)) * radial - 0.6 * angle * along).normalized();
        const double square = std::pow(4 * normal[0], 2);
        const double density = 6 * square / (square + 5);
        const double energy = physics.flow().freestream_energy() * (7 * square - 1) / (6 * density);
        const Point<2> velocity = Point<2>::UnitX() - (1 - 1 / density) * normal[0] * normal;
        Vector result(4);
        result << std::log(physics.gas_model().pressure(density, energy)) +
                      0.2 * std::sin(1 - fraction),
            fraction * velocity.dot(radial) * radial + (2 - fraction) * velocity.dot(along) * along,
            std::log(energy) - 0.3 * std::sin(1 - fraction);
        return result;
      }

      /// The divergence of the flux of MDG-ICE's own equations, by differences.
      Vector source(const Point<2> &position) const
      {
        constexpr double step = 1e-3;
        Vector sum = Vector::Zero(4);
        for (int k = 0; k < 2; ++k)
          for (const auto &[offset, weight] : {std::pair(-2, 1), {-1, -8}, {1, 8}, {2, -1}})
          {
            const Vector at = exact(position + offset * step * Point<2>::Unit(k));
            const auto flux =
                physics.flux<double>({{at[0] - at[3] - std::log(0.4), at[1], at[2], at[3]}});
            for (int row = 0; row < 4; ++row)
              sum[row] += weight * flux[row][k] / (12 * step);
          }
        return sum;
      }

      /// Calls `add` with the cell, the position, the weight and the shape functions of each point.
      template <typename Function>
      static void integrate(const Solution<2> &solution, const Function &add)
      {
        const Quadrature rule = simplex_quadrature(2, 12);
        const Matrix shapes = tabulate(solution.degree, rule.points).values;
        const ShapeTable geometry = tabulate(solution.mesh->geometry_degree(), rule.points);
        for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
          for (int point = 0; point < shapes.rows(); ++point)
          {
            const Matrix nodes = solution.cell_nodes(cell);
            Tensor<2> jacobian;
            jacobian << geometry.derivatives[0].row(point).lazyProduct(nodes),
                geometry.derivatives[1].row(point).lazyProduct(nodes);
            add(cell, Point<2>(geometry.values.row(point).lazyProduct(nodes)),
                rule.weights[point] * jacobian.determinant(), Vector(shapes.row(point)));
          }
      }

      Vector tested_sources(const GalerkinSystem<2> &system) const
      {
        const Eigen::Index size = system.layout().block_size;
        Vector result = Vector::Zero(system.layout().n_unknowns());
        integrate(
            system.solution(),
            [&](const int cell, const Point<2> &position, const double weight, const Vector &shapes)
            {
              result.segment(cell * size, size) +=
                  Matrix(weight * shapes * source(position).transpose()).reshaped();
            });
        return result;
      }

      Point<2> measure(const Solution<2> &solution) const
      {
        double of_cells = 0;
        integrate(
            solution,
            [&](const int cell, const Point<2> &position, const double weight, const Vector &shapes)
            {
              of_cells +=
                  weight *
                  (solution.cell_fields(cell).lazyProduct(shapes) - exact(position)).squaredNorm();
            });
        std::vector<double> misses;
        for (const Face &face : solution.mesh->faces())
          if (solution.mesh->is_boundary(face, BoundaryKind::shock))
            for (const int node : solution.mesh->face_nodes(face))
            {
              const Point<2> position = solution.nodes.row(node);
              misses.push_back(position.norm() - 1 -
                               distance(std::atan2(position[1], -position[0])));
            }
        const auto count = static_cast<Eigen::Index>(misses.size());
        return {std::sqrt(of_cells), Vector::Map(misses.data(), count).norm() / std::sqrt(count)};
      }

      NavierStokes<2> physics;
    };
  } // namespace

  TEST(GalerkinSystem, HasTheJacobianOfFiniteDifferencesOnEveryWall)
  {
    for (const WallCondition &wall : every_wall())
    {
      Flow flow = mach_8(true);
      flow.wall = wall;
      expect_exact_jacobian<2>(hemisphere(), flow);
    }
  }

  TEST(GalerkinSystem, HasTheJacobianOfFiniteDifferencesInAPlaneAndInSpace)
  {
    expect_exact_jacobian<2>(cylinder(), mach_8(false), 1e-3);
    Flow flow = mach_8(false);
    flow.direction = {{std::cos(0.2), std::sin(0.2), 0}};
    expect_exact_jacobian<3>(hemisphere(pi), flow);
  }

  TEST(GalerkinSystem, HasTheJacobianOfFiniteDifferencesInEquilibriumAir)
  {
    Flow flow = mach_8(true);
    flow.conditions = {18, 1e5, 5};
    flow.gas = std::make_shared<GasTable>(air_table, "air")->freestream_at(20, 250).gas;
    expect_exact_jacobian<2>(hemisphere(), flow);
  }

  TEST(GalerkinSystem, HasTheJacobianOfFiniteDifferencesInTurbulentFlow)
  {
    Flow flow = mach_8(true);
    flow.conditions.reynolds = 1e6;
    flow.turbulence = Turbulence{1.5};
    flow.wall.blowing = [](const auto &at) { return WallValue{0.01 * at[1], {{0, 0.01, 0}}}; };
    // The distances from the wall have few digits left for a shorter step.
    expect_exact_jacobian<2>(hemisphere(), flow, 0, 2e-6);
  }

  TEST(GalerkinSystem, HasTheJacobianOfFiniteDifferencesInReactingAir)
  {
    Flow flow = mach_8(true);
    flow.conditions = {18, 1e5, 5};
    flow.gas = std::make_shared<GasTable>(air_table, "air")->freestream_at(20, 250).gas;
    flow.gas.reactions.emplace();
    for (const double catalysis : {0.02, HUGE_VAL})
    {
      flow.wall.catalysis = catalysis;
      expect_exact_jacobian<2>(hemisphere(), flow);
      flow.wall = radiating_wall(10);
    }
  }

  /// Whatever happens between the cells, the sum of their rows holds only the boundary's fluxes.
  TEST(GalerkinSystem, ConservesMassMomentumAndEnergyBetweenItsCells)
  {
    const Flow flow = mach_8(false);
    ShockLayer<3> layer = estimated_layer(SolvedWall<3>(hemisphere(), flow), flow.conditions, 3);
    layer.set_degree(2);
    const auto system = layer.pose({flow, 2}, {});
    const Mesh<3> &mesh = *layer.solution().mesh;
    const Eigen::Index size = system->layout().block_size;
    Vector change = 0.1 * noise(system->layout().n_unknowns(), 4);
    change.tail(system->layout().n_border).setZero();
    for (const Face &face : mesh.faces())
      if (face.at_boundary())
        change.segment(face.cells[0] * size, size).setZero();

    const Vector before = system->residual();
    system->set_unknowns(system->unknowns() + change);
    const Vector difference = (system->residual() - before).head(mesh.n_cells() * size);
    ASSERT_GT(difference.norm(), 0.01);
    const Vector sums = difference.reshaped(size / 5, 5 * mesh.n_cells()).colwise().sum();
    EXPECT_LT(sums.reshaped(5, mesh.n_cells()).rowwise().sum().norm(), 1e-12);
  }

  TEST(GalerkinSystem, ConvergesAtOneOrderAboveItsDegreeWithTheShockFree)
  {
    const ManufacturedLayer layer;
    for (const int degree : {1, 2, 3, 4})
    {
      const int n = degree < 3 ? 6 : 4;
      const Point<2> coarse = layer.errors(degree, n);
      const Point<2> orders =
          coarse.cwiseQuotient(layer.errors(degree, 2 * n)).array().log() / M_LN2;
      std::cout << "degree " << degree << ": errors " << coarse.transpose() << ", orders "
                << orders.transpose() << '\n';
      EXPECT_GT(orders.minCoeff(), degree + 0.8);
    }
  }
} // namespace mdgice::internal::test
