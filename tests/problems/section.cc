#include <mdgice/aero/section.h>
#include <mdgice/aero/wall_error.h>
#include <mdgice/app/continuation.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/operators/discretization.h>

#include <gtest/gtest.h>

namespace mdgice::internal
{
  namespace
  {
    /// Smooth on the axis, and no solution of anything.
    Vector smooth_fields(const Point<2> &point)
    {
      const double x = point[0];
      const double r = point[1];
      Vector fields(NavierStokes<2>::n_fields);
      fields << 0.1 * x + 0.05 * r * r, 1 + 0.1 * x * x, 0.2 * r * (1 + x), 0.1 * (x - r * r), //
          0.4 * x, 0.3 * r, 0.1 * r * r - 0.2 * x, 0.2 * x * x, 0.1 * r * x;
      return fields;
    }

    /// The residual's integral over each cell, a column each.
    template <int dim>
    Matrix cell_balances(const Solution<dim> &solution, const bool axisymmetric)
    {
      Flow flow;
      flow.axisymmetric = axisymmetric;
      constexpr int n_fields = NavierStokes<dim>::n_fields;
      Discretization<dim> blocks(solution.mesh, solution.degree, n_fields, TestSpace::nodal);
      blocks.set_equation(make_equation(NavierStokes<dim>(flow)),
                          Vector::Ones(solution.mesh->n_cells()));
      const Vector residual = blocks.residual(pack(solution));
      Matrix integrals(n_fields, solution.mesh->n_cells());
      for (int cell = 0; cell < integrals.cols(); ++cell)
        integrals.col(cell) =
            blocks.block_rows(residual, cell).reshaped(Eigen::AutoSize, n_fields).colwise().sum();
      return integrals;
    }

    /// The rows of a solid that match those of its section in the plane z = 0.
    const Indices in_plane = {0, 1, 2, 4, 5, 6, 7, 10, 11};

    TEST(Section, AnExtrusionHasThePlaneFlowsResidual)
    {
      const Solution<2> plane =
          make_solution<2>(make_irregular_grid({6, 2, 1, 2, 2}), 4, 2, smooth_fields);
      const Matrix wall_3d = cell_balances(lift_flow(plane, {false, 2, 0, 1, true}).value(), false);
      const Matrix expected = 2 * cell_balances(plane, false);
      for (Eigen::Index cell = 0; cell < expected.cols(); ++cell)
      {
        const Vector prism = wall_3d.middleCols(3 * cell, 3).rowwise().sum();
        EXPECT_LT((prism(in_plane) - expected.col(cell)).norm(), 1e-7);
        EXPECT_LT(prism(Indices{3, 8, 9, 12}).norm(), 1e-12);
      }
    }

    /// The section's sources for the axis and the solid's third dimension must agree. A wedge at
    /// r = 1 has as much volume as its section has area, times its angle.
    TEST(Section, ARevolutionHasTheAxisymmetricFlowsResidual)
    {
      constexpr double half = 1e-3;
      constexpr double sector = 1.2;
      constexpr int n_slices = 12;
      const BoundaryKind kind = BoundaryKind::inflow;
      const Solution<2> plane = make_solution<2>(
          make_rectangle({0.5, 1 - half}, {0.5 + half, 1 + half}, 1, 1, {{kind, kind, kind, kind}}),
          4, 4, smooth_fields);
      const Matrix cells =
          cell_balances(lift_flow(plane, {true, 1, sector, n_slices}).value(), false);
      const Vector wall_3d = cells.rowwise().sum();
      const Vector section = cell_balances(plane, true).rowwise().sum();
      const double tolerance = 1e-4 * section.norm();
      for (const auto &[row, own] : {std::pair(0, 0), {1, 1}, {4, 3}, {5, 4}, {10, 7}})
        EXPECT_NEAR(wall_3d[row], sector * section[own], tolerance);
      for (const auto &[y, z, radial] : {std::tuple(2, 3, 2), {6, 8, 5}, {11, 12, 8}})
      {
        EXPECT_NEAR(wall_3d[y], std::sin(sector) * section[radial], tolerance);
        EXPECT_NEAR(wall_3d[z], (1 - std::cos(sector)) * section[radial], tolerance);
      }
      EXPECT_NEAR(wall_3d[9], std::pow(std::sin(sector), 2) / 2 * (2 * section[6] + section[4]),
                  tolerance);
    }

    TEST(Section, ItsHeatingEstimatesTheErrorAllOverTheSolidsWall)
    {
      const Solution<2> plane =
          make_solution<2>(make_regular_grid({4, 2, 1, 2, 2, true}), 4, 4, smooth_fields);
      for (const bool revolves : {false, true})
      {
        Flow flow;
        flow.axisymmetric = revolves;
        Record record;
        save_heating(record_heating(plane, NavierStokes<2>(flow)), "section", record);
        EarlierHeating section = load_heating("section", record);
        const Solution<3> wall_3d = lift_flow(plane, {revolves, 1, pi / 2, 3}).value();
        const auto largest_error = [&]
        {
          const auto errors = estimate_wall_errors(wall_3d, NavierStokes<3>(Flow()), section, 1);
          return errors.empty() ? NAN : *std::max_element(errors.begin(), errors.end());
        };
        EXPECT_LT(largest_error(), 0.02);
        section.values *= 1.3;
        EXPECT_NEAR(largest_error(), 0.3, 0.03);
      }
    }

    TEST(Section, ThinCellsAreNotRevolved)
    {
      Solution<2> plane =
          make_solution<2>(make_regular_grid({4, 2, 1, 2, 2, true}), 2, 3, smooth_fields);
      const ThirdDimension third = {true, 1, pi / 2, 1, true};
      EXPECT_TRUE(lift_flow(plane, {true, 1, pi / 2, 3}));
      for (auto node : plane.nodes.rowwise())
        node *= (1 + 1e-5 * (node.norm() - 1)) / node.norm();
      EXPECT_FALSE(lift_flow(plane, third));
    }
  } // namespace
} // namespace mdgice::internal
