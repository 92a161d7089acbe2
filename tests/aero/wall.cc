#include <mdgice/aero/wall.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/operators/cell_weights.h>
#include <mdgice/physics/navier_stokes.h>

#include <gtest/gtest.h>

namespace mdgice::internal
{
  namespace
  {
    /// A pressure and a heat flux that peak on the side of the unit circle that faces `upstream`.
    Solution<2> peaked(const NavierStokes<2> &physics, const Point<2> &upstream)
    {
      RegularGrid grid;
      grid.half = physics.flow().axisymmetric;
      grid.n_outwards = 6;
      return make_solution<2>(make_regular_grid(grid), 5, 4,
                              [&](const Point<2> &x)
                              {
                                const double facing = std::pow(x.normalized().dot(upstream), 2);
                                Vector fields = Vector::Zero(physics.n_fields);
                                physics.set_state({1 + 4 * facing, {{0, 0}}, 0.5}, fields.data());
                                fields.tail(2) =
                                    3 * facing * x.normalized() / physics.auxiliary_scale();
                                return fields;
                              });
    }

    TEST(Wall, IntegratesOverACylinderAndASphere)
    {
      for (const bool axisymmetric : {false, true})
      {
        Flow flow;
        flow.axisymmetric = axisymmetric;
        const NavierStokes<2> physics(flow);
        double load = 0;
        for (const WallPoint<2> &point : sample_wall(peaked(physics, {-1, 0}), physics))
          load += point.area * point.heat_flux;
        EXPECT_NEAR(load, axisymmetric ? 2 * pi : 1.5 * pi, 1e-5);
      }
    }

    TEST(Wall, FindsTheStagnationPointOffTheAxisAndOnIt)
    {
      for (const double angle : {0.3, 0.})
      {
        Flow flow;
        flow.axisymmetric = angle == 0;
        const NavierStokes<2> physics(flow);
        const Point<2> upstream(-std::cos(angle), std::sin(angle));
        const WallPoint<2> point = stagnation_point(peaked(physics, upstream), physics).value();
        EXPECT_LT((point.position - upstream).norm(), 2e-3);
        EXPECT_LT((point.normal - upstream).norm(), 2e-3);
        EXPECT_NEAR(point.heat_flux, 3, 3e-4);
        EXPECT_NEAR(point.pressure, 0.4 * 5 * 0.5, 1e-4);
      }
    }

    TEST(Wall, WeighsCellsByTheirLargestDistance)
    {
      const Solution<2> solution = peaked(NavierStokes<2>(Flow()), {-1, 0});
      const Vector weights = wall_weights(solution, 5, 0.4);
      for (int cell = 0; cell < weights.size(); ++cell)
      {
        const double distance = solution.cell_nodes(cell).rowwise().norm().maxCoeff() - 1;
        EXPECT_NEAR(weights[cell], 1 + 4 * std::exp(-std::pow(distance / 0.4, 2)), 1e-9);
      }
    }

    TEST(FreestreamWeights, SingleOutCellsOfUniformDensity)
    {
      Solution<2> solution = peaked(NavierStokes<2>(Flow()), {-1, 0});
      solution.fields.leftCols(solution.nodes_per_cell()).setConstant(0.7);
      const Vector weights = freestream_weights(solution, 10);
      EXPECT_EQ(weights[0], 10);
      EXPECT_LT(weights[6], 1.2);
    }
  } // namespace
} // namespace mdgice::internal
