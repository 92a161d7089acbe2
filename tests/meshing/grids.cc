#include "mesh/support.h"

#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/shock_layer_grid.h>
#include <mdgice/problems/blunt_body/body/layers.h>

#include <random>

namespace mdgice::internal
{
  namespace
  {
    /// Throws if a cell is folded, or if the cells do not meet face to face.
    double area(const Domain<2> &domain)
    {
      const Mesh<2> mesh(domain, 4);
      return volume(mesh, initial_nodes(mesh));
    }

    TEST(RegularGrid, FillsTheRegionBetweenCircleAndEllipse)
    {
      const Domain<2> domain = make_regular_grid({});
      EXPECT_EQ(domain.cells.size(), 392);
      EXPECT_NEAR(area(domain), pi / 2 * (3 * 6 - 1), 1e-5);
    }

    TEST(Layers, AreCountedAndAddedWithoutChangingTheRegion)
    {
      const Domain<2> domain = make_regular_grid({10, 7, 1, 3, 6, false});
      EXPECT_EQ(count_layers(domain, {1, 0}), 4);
      const Domain<2> deeper = add_layers(domain, {1, 0}, 7);
      EXPECT_EQ(count_layers(deeper, {1, 0}), 7);
      EXPECT_EQ(deeper.cells.size(), domain.cells.size() + std::size_t(3) * 4 * 10);
      EXPECT_NEAR(area(deeper), area(domain), 1e-7);
      EXPECT_GE(count_layers(add_layers(domain, {1, 0}, 11), {1, 0}), 11);
    }

    TEST(ShockLayerGrid, HasValidCellsForRandomBodiesAndFlows)
    {
      std::mt19937 generator(3);
      const auto draw = [&](const double from, const double to)
      { return std::uniform_real_distribution<double>(from, to)(generator); };
      for (int trial = 0; trial < 24; ++trial)
      {
        SCOPED_TRACE(trial);
        const bool axisymmetric = trial % 2 == 0;
        const ShockLayerGrid grid = {draw(1.5, 30), std::pow(10, draw(1, 8)), draw(1.1, 1.67),
                                     axisymmetric ? 0 : draw(-0.4, 0.4), draw(0.5, 1.5)};
        const Body body = trial % 4 < 2
                              ? make_round_body(axisymmetric, grid.angle_of_attack)
                              : make_blunted_body(draw(0, 1.2), draw(1.1, 12), axisymmetric);
        EXPECT_GT(area(make_shock_layer_grid(body, grid)), 1);
      }
    }
  } // namespace
} // namespace mdgice::internal
