// The grid of a fitted shock layer, and how a flow passes from one grid to another.
#include "galerkin/layers.h"

#include <mdgice/aero/wall.h>
#include <mdgice/base/errors.h>
#include <mdgice/galerkin/reported_solution.h>
#include <mdgice/mesh/validity.h>
#include <mdgice/problems/blunt_body/body/forebody.h>
#include <mdgice/problems/blunt_body/fitted/refinement.h>

#include <gtest/gtest.h>

namespace mdgice::internal::test
{
  namespace
  {
    constexpr double degrees = pi / 180;

    template <int dim>
    Solution<dim> reported(const ShockLayer<dim> &layer, const Flow &flow)
    {
      return layer.reported_part(
          reported_solution(*layer.pose({flow, layer.solution().degree, 0}, {})));
    }

    template <int dim>
    double smallest_determinant(const Solution<dim> &solution)
    {
      const ValidityTest test(dim, solution.mesh->geometry_degree());
      double smallest = INFINITY;
      for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
        smallest = std::min(smallest, test.minimum(solution.cell_nodes(cell)));
      return smallest;
    }

    template <int dim>
    double pressure_drag(const Solution<dim> &solution, const NavierStokes<dim> &physics)
    {
      double sum = 0;
      for (const WallPoint<dim> &point : sample_wall(solution, physics))
        sum -= point.area * point.pressure * point.normal[0];
      return sum;
    }

    template <int dim>
    void expect_refinement_to_keep_the_flow()
    {
      const NavierStokes<dim> physics(mach_8(dim == 2));
      const SolvedWall<dim> wall(hemisphere(), physics.flow());
      ShockLayer<dim> layer = estimated_layer(wall, physics.flow().conditions, 3);
      layer.set_degree(2);
      const LayerPlan plan =
          Roughness(layer, false)
              .refined_plan(Vector::Constant(layer.plan().grid_lines.n_columns(), 2), true);
      const ShockLayer<dim> fine(wall, plan, 2, 3, layer.flow());
      EXPECT_GT(plan.grid_lines.n_columns(), layer.plan().grid_lines.n_columns());
      EXPECT_GT(plan.n_layers(), layer.plan().n_layers());

      const Solution<dim> after = reported(fine, physics.flow());
      const double before = pressure_drag(reported(layer, physics.flow()), physics);
      EXPECT_GT(smallest_determinant(after), 0);
      EXPECT_NEAR(pressure_drag(after, physics), before, 0.01 * before);
    }

    template <int dim>
    void expect_to_locate_its_own_nodes(const ShockFitting &fitting, const Flow &flow)
    {
      const ShockLayer<dim> layer =
          estimated_layer(SolvedWall<dim>(fitting, flow), flow.conditions, 1);
      const StackGrid<dim> &grid = layer.grid();
      // The one node of this degree that is on no face.
      constexpr int inner = dim == 2 ? 5 : 20;
      for (int cell = 0; cell < grid.n_cells(); ++cell)
      {
        const auto [barycentric, fraction] = grid.coordinates(cell, dim + 1)[inner];
        const auto [found, point] =
            grid.locate(grid.wall().place(grid.stack_of(cell), barycentric), fraction);
        ASSERT_EQ(found, cell);
        ASSERT_LT((point.array() - 1. / (dim + 1)).abs().maxCoeff(), 1e-8);
      }
    }
  } // namespace

  TEST(ShockLayer, LocatesItsOwnNodes)
  {
    Flow turned = mach_8(false);
    turned.direction = {{std::cos(0.2), std::sin(0.2), 0}};
    expect_to_locate_its_own_nodes<2>(cylinder(), turned);
    expect_to_locate_its_own_nodes<3>(hemisphere(pi), turned);
  }

  TEST(ShockLayer, ThinsItsBoundaryLayerWithTheRootOfTheReynoldsNumber)
  {
    const SolvedWall<2> wall(hemisphere(), mach_8(true));
    ShockLayer<2> layer = estimated_layer(wall, {8, 1e6, 2}, 3);
    const Matrix before = layer.plan().fractions;
    follow_boundary_layer(wall, {8, 1e6, 2}, {8, 2e6, 2}, layer);
    const Matrix &after = layer.plan().fractions;
    EXPECT_NEAR(after(0, 1) / before(0, 1), std::sqrt(0.5), 0.06);
    EXPECT_TRUE(after.rightCols(1).isOnes(1e-12));
    EXPECT_GT(smallest_determinant(reported(layer, mach_8(true))), 0);
  }

  TEST(ShockLayer, KeepsItsFlowThroughRefinement)
  {
    expect_refinement_to_keep_the_flow<2>();
    expect_refinement_to_keep_the_flow<3>();
  }

  TEST(ShockLayer, IsSavedWholeAndRefusesADamagedRecord)
  {
    const Flow flow = mach_8(false);
    const SolvedWall<3> wall(hemisphere(), flow);
    ShockLayer<3> layer = estimated_layer(wall, flow.conditions, 2);
    layer.set_degree(3);
    Record record;
    layer.save(record);
    const Solution<3> loaded = reported(ShockLayer<3>::load(wall, record, 2), flow);
    EXPECT_EQ(loaded.fields, reported(layer, flow).fields);
    EXPECT_EQ(loaded.nodes, reported(layer, flow).nodes);
    for (const char *name : {"grid.slices", "grid.degree", "grid.nose"})
    {
      Record damaged = record;
      damaged.numbers[name] = {1e6};
      EXPECT_THROW(ShockLayer<3>::load(wall, damaged, 2), InputError) << name;
    }
  }

  TEST(ShockLayer, CoversAHemisphereWithAnySector)
  {
    const NavierStokes<3> physics(mach_8(false));
    for (const double sector : {pi / 2, pi, 2 * pi})
    {
      const Solution<3> solution =
          reported(estimated_layer(SolvedWall<3>(hemisphere(sector), physics.flow()),
                                   physics.flow().conditions, 4),
                   physics.flow());
      EXPECT_GT(smallest_determinant(solution), 0);
      double area = 0;
      for (const WallPoint<3> &point : sample_wall(solution, physics))
      {
        area += point.area;
        EXPECT_NEAR(point.position.norm(), 1, 1e-3);
      }
      EXPECT_NEAR(area, sector, 1e-3 * sector);
    }
  }

  TEST(ShockLayer, StartsFromAValidGridOnRandomCapsules)
  {
    for (unsigned int seed = 0; seed < 20; ++seed)
    {
      const Vector random = noise(6, seed);
      const double base = 2.6 + 1.3 * random[0];
      const Body body =
          make_capsule((60 + 15 * random[1]) * degrees, base, base * (0.08 + 0.06 * random[2]))
              .value();
      Flow flow = mach_8(true);
      flow.conditions = {16 + 13 * random[3], std::pow(10, 5.5 + 1.5 * random[4]), 2 + random[5]};
      const Forebody forebody = make_forebody(body, {0, 35 * degrees, [](double) { return pi; }});
      const SolvedWall<2> wall({std::make_shared<WallCurve>(forebody.body)}, flow);
      EXPECT_GT(smallest_determinant(reported(estimated_layer(wall, flow.conditions, 4), flow)), 0)
          << "seed " << seed;
    }
  }
} // namespace mdgice::internal::test
