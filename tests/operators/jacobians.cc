#include "physics/walls.h"

#include <mdgice/fe/lattice.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/operators/discretization.h>
#include <mdgice/operators/distortion_barrier.h>
#include <mdgice/physics/burgers.h>
#include <mdgice/physics/navier_stokes.h>

#include <gtest/gtest.h>

#include <Eigen/LU>

#include <random>

namespace mdgice::internal
{
  namespace
  {
    using Kind = BoundaryKind;

    Matrix noise(const Eigen::Index rows, const Eigen::Index columns, const unsigned int seed)
    {
      std::mt19937 generator(seed);
      std::uniform_real_distribution<double> uniform(-1, 1);
      Matrix result(rows, columns);
      std::generate_n(result.data(), result.size(), [&] { return uniform(generator); });
      return result;
    }

    /// Two tetrahedra, the second with its vertices in the given order if that is positive.
    std::optional<Domain<3>> two_tetrahedra(const std::array<int, 4> &second, const bool all_inflow)
    {
      Domain<3> domain;
      domain.vertices = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}};
      Tensor<3> edges;
      for (int d = 0; d < 3; ++d)
        edges.col(d) = domain.vertices[second[d + 1]] - domain.vertices[second[0]];
      if (edges.determinant() < 0)
        return {};
      domain.cells = {{{0, 1, 2, 3}}, second};
      for (const std::array<int, 3> face : std::vector<std::array<int, 3>>{
               {{0, 1, 2}}, {{0, 1, 3}}, {{0, 2, 3}}, {{4, 1, 2}}, {{4, 1, 3}}, {{4, 2, 3}}})
      {
        Tensor<3> corners;
        for (int d = 0; d < 3; ++d)
          corners.row(d) = domain.vertices[face[d]];
        const Point<3> normal =
            Tensor<3>(corners.rowwise() - corners.row(0)).fullPivLu().kernel().col(0);
        const Kind kind = all_inflow ? Kind::inflow : Kind(domain.patches.size() % 4);
        domain.patches.push_back({"", kind, make_plane<3>(corners.row(0), normal), {face}});
      }
      return domain;
    }

    Domain<2> square(const bool all_inflow)
    {
      std::array<Kind, 4> kinds = {{Kind::inflow, Kind::outflow, Kind::symmetry, Kind::wall}};
      if (all_inflow)
        kinds.fill(Kind::inflow);
      return make_rectangle({0, 0.5}, {1, 1.5}, 2, 1, kinds);
    }

    /// Uniform `fields` on cells of degree 3 whose nodes have been moved at random.
    template <int dim>
    Solution<dim> on_curved_cells(const Domain<dim> &domain, const int degree, const Vector &fields)
    {
      Solution<dim> solution =
          make_solution<dim>(domain, degree, 3, [&](const Point<dim> &) { return fields; });
      solution.nodes += 0.01 * noise(solution.nodes.rows(), dim, 1);
      return solution;
    }

    template <int dim>
    Vector freestream(const NavierStokes<dim> &physics)
    {
      Vector fields = Vector::Zero(physics.n_fields);
      physics.set_state(physics.freestream(), fields.data());
      return fields;
    }

    template <int dim>
    Discretization<dim> discretize(const Solution<dim> &solution,
                                   const std::shared_ptr<const Equation<dim>> &equation,
                                   const TestSpace space = TestSpace::least_squares)
    {
      Discretization<dim> discretization(solution.mesh, solution.degree, equation->n_fields(),
                                         space);
      discretization.set_equation(equation, Vector::LinSpaced(solution.mesh->n_cells(), 1, 2), 3);
      return discretization;
    }

    /// Every column of every block, and the products that never form the Jacobian.
    template <int dim>
    void expect_exact_jacobian(const std::shared_ptr<const Equation<dim>> &equation,
                               const Domain<dim> &domain, const Vector &fields,
                               const TestSpace space = TestSpace::least_squares)
    {
      Solution<dim> solution = on_curved_cells(domain, 2, fields);
      solution.fields += 0.03 * noise(solution.fields.rows(), solution.fields.cols(), 2);
      Discretization<dim> discretization = discretize(solution, equation, space);
      const Vector point = pack(solution);
      const Vector residual = discretization.linearize(point);
      EXPECT_LT((residual - discretization.residual(point)).norm(), 1e-13 * residual.norm());

      constexpr double step = 1e-6;
      Matrix differences(residual.size(), point.size());
      for (int column = 0; column < point.size(); ++column)
      {
        const Vector change = step * Vector::Unit(point.size(), column);
        differences.col(column) =
            (discretization.residual(point + change) - discretization.residual(point - change)) /
            (2 * step);
      }

      int first_row = 0;
      for (const ResidualBlock &block : discretization.blocks())
      {
        const Matrix expected =
            differences.middleRows(first_row, block.n_rows())(Eigen::all, block.unknowns());
        EXPECT_LE((block.jacobian() - expected).cwiseAbs().maxCoeff(), 1e-7 * (1 + expected.norm()))
            << "in the block from row " << first_row;
        first_row += block.n_rows();
      }

      const Vector direction = noise(point.size(), 1, 3);
      EXPECT_TRUE(discretization.multiply(direction).isApprox(differences * direction, 1e-7));
      EXPECT_TRUE(discretization.multiply_transposed(residual).isApprox(
          differences.transpose() * residual, 1e-7));
    }

    Flow oblique_flow(const int dim)
    {
      Flow flow;
      flow.conditions = {2, 20, 1.5};
      flow.direction = dim == 2 ? std::array{0.8, 0.6, 0.} : std::array{0.48, 0.6, 0.64};
      return flow;
    }

    TEST(Jacobian, OfBurgersInEveryTestSpace)
    {
      for (const TestSpace space :
           {TestSpace::least_squares, TestSpace::orthonormal, TestSpace::nodal})
        expect_exact_jacobian<2>(make_equation(Burgers(0.01)), square(false), Point<2>(0.3, 0.1),
                                 space);
    }

    TEST(Jacobian, OfNavierStokesWithEveryOption)
    {
      for (int variant = 0; variant < 6; ++variant)
      {
        SCOPED_TRACE(variant);
        Flow flow = oblique_flow(2);
        flow.wall = every_wall()[variant % 3];
        flow.gas.viscosity_law = ViscosityLaw(variant / 2);
        flow.axisymmetric = variant % 2 == 1;
        const NavierStokes<2> physics(flow, {variant >= 3, variant != 2, 0.1, variant % 2 * 1.});
        expect_exact_jacobian<2>(make_equation(physics), square(false), freestream(physics));
      }
    }

    TEST(Jacobian, OfNavierStokesOnTetrahedra)
    {
      const NavierStokes<3> physics(oblique_flow(3));
      expect_exact_jacobian<3>(make_equation(physics), *two_tetrahedra({{1, 2, 3, 4}}, false),
                               freestream(physics));
    }

    TEST(Residual, OfUniformFlowVanishesOnRandomCurvedCells)
    {
      const NavierStokes<2> physics(oblique_flow(2));
      for (int degree = 1; degree <= 6; ++degree)
      {
        Solution<2> solution = on_curved_cells(square(true), degree, freestream(physics));
        const Discretization<2> discretization = discretize(solution, make_equation(physics));
        EXPECT_LT(discretization.residual(pack(solution)).norm(), 1e-12);
        solution.fields(0, 0) += 0.01;
        EXPECT_GT(discretization.residual(pack(solution)).norm(), 1e-4);
      }
    }

    /// Fields that are continuous leave nothing on the face only if its two sides line up.
    TEST(Residual, OfContinuousFieldsVanishesBetweenTetrahedraInEveryOrientation)
    {
      const NavierStokes<3> physics(oblique_flow(3));
      const Matrix slopes = 0.1 * noise(physics.n_fields, 3, 4);
      std::array<int, 4> order = {{1, 2, 3, 4}};
      int n_orientations = 0;
      do
        if (const auto domain = two_tetrahedra(order, true))
        {
          Solution<3> solution = on_curved_cells(*domain, 3, freestream(physics));
          interpolate<3>(solution,
                         [&](const Point<3> &x) -> Vector
                         { return freestream(physics) + slopes * x; });
          const Discretization<3> discretization = discretize(solution, make_equation(physics));
          const Vector residual = discretization.residual(pack(solution));
          for (int block = 0; block < static_cast<int>(discretization.blocks().size()); ++block)
            EXPECT_EQ(discretization.block_rows(residual, block).norm() < 1e-13,
                      discretization.block_cells(block)[1] >= 0);
          ++n_orientations;
        }
      while (std::next_permutation(order.begin(), order.end()));
      EXPECT_EQ(n_orientations, 12);
    }

    TEST(Residual, NamesTheCellAndQuantityThatIsNotANumber)
    {
      const NavierStokes<2> physics(oblique_flow(2));
      Solution<2> solution = on_curved_cells(square(true), 3, freestream(physics));
      const int interior_node = 5;
      solution.fields(8, 2 * solution.nodes_per_cell() + interior_node) = std::nan("");
      const Discretization<2> discretization = discretize(solution, make_equation(physics));
      const std::string place =
          discretization.locate_worst(discretization.residual(pack(solution)), pack(solution));
      EXPECT_EQ(place.substr(0, 37), "the energy balance in cell 2 at (0.83") << place;
    }

    template <int dim>
    void expect_exact_barrier()
    {
      GridCell<dim> cell;
      cell.nodes = lattice_points(dim, 3) + 0.01 * noise(lattice_size(dim, 3), dim, 5);
      cell.metric = CellGeometry<dim>(3).metric(cell.nodes);
      cell.residual_norm = 0.1;
      cell.viscous_length = 10;
      const DistortionBarrier<dim> barrier(3, 4, 2, 0.5);
      EXPECT_LT(barrier.residual(cell, cell.nodes).tail(1)[0], 0) << "The floor takes part.";

      const Matrix jacobian = barrier.jacobian(cell);
      for (int column = 0; column < cell.nodes.size(); ++column)
      {
        Matrix change = 0 * cell.nodes;
        change(column) = 1e-6;
        const Vector difference = barrier.residual(cell, cell.nodes + change) -
                                  barrier.residual(cell, cell.nodes - change);
        EXPECT_LT((jacobian.col(column) - difference / 2e-6).norm(), 1e-8);
      }
    }

    TEST(Jacobian, OfTheDistortionBarrier)
    {
      expect_exact_barrier<2>();
      expect_exact_barrier<3>();
    }

    TEST(CellMetric, IsTheStretchOfTheRegularTriangle)
    {
      Matrix regular(3, 2);
      regular << 0, 0, 1, 0, 0.5, std::sqrt(0.75);
      const Tensor<2> axes = (Tensor<2>() << 0.6, -0.8, 0.8, 0.6).finished();
      const CellMetric<2> metric =
          CellGeometry<2>(1).metric(regular * Point<2>(3, 1e-6).asDiagonal() * axes.transpose());
      EXPECT_NEAR(metric.lengths[0], 3, 1e-12);
      EXPECT_NEAR(metric.lengths[1], 1e-6, 1e-12);
      EXPECT_NEAR(std::abs(metric.axes.col(0).dot(axes.col(0))), 1, 1e-12);
    }
  } // namespace
} // namespace mdgice::internal
