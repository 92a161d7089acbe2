#include "mesh/support.h"

#include <mdgice/mesh/boundary_projection.h>
#include <mdgice/mesh/partition.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/grids/third_dimension.h>
#include <mdgice/meshing/shock_layer_grid.h>
#include <mdgice/problems/blunt_body/body/layers.h>

#include <numeric>
#include <random>

namespace mdgice::internal
{
  namespace
  {
    /// Between the unit sphere and a spheroid of the semi-axes 3 and 6, for x < 0.
    Domain<3> hemisphere(const double sector, const int n_slices, const bool irregular)
    {
      const RegularGrid grid = {5, 2, 1.1, 3, 6, true};
      return make_solid(irregular ? make_irregular_grid(grid) : make_regular_grid(grid),
                        {true, 1, sector, n_slices, irregular});
    }

    TEST(IrregularGrid, FillsTheRegularGridsRegionAtAnySize)
    {
      for (const auto &[along, across] : {std::pair(6, 1), {7, 5}, {14, 14}, {31, 9}, {12, 30}})
      {
        const Domain<2> domain = make_irregular_grid({along, across});
        EXPECT_NEAR(volume(domain), 17 * pi / 2, 1e-3);
        EXPECT_NEAR(static_cast<double>(domain.cells.size()), 2 * along * across,
                    0.2 * along * across);
      }
    }

    /// The Mesh refuses faces that do not fit, and volume() cells that are folded.
    TEST(Solid, AnExtrusionFillsItsVolume)
    {
      for (const bool irregular : {false, true})
        for (const int n_slices : {1, 3})
        {
          const Domain<2> section = make_irregular_grid({6, 3});
          const Domain<3> solid = make_solid(section, {false, 2.5, 0, n_slices, irregular});
          EXPECT_EQ(solid.cells.size(), section.cells.size() * 3 * n_slices);
          EXPECT_NEAR(volume(solid), 2.5 * volume(section), 1e-9);
        }
    }

    TEST(Solid, ARevolutionFillsItsVolume)
    {
      for (const bool irregular : {false, true})
        for (const auto &[sector, n_slices] : {std::pair(pi / 2, 2), {pi, 4}, {2 * pi, 7}})
        {
          const Domain<3> solid = hemisphere(sector, n_slices, irregular);
          EXPECT_NEAR(volume(solid) / (sector / 3 * (3 * 6 * 6 - 1)), 1, 1e-4);
          // The wall, the inflow and the outflow; then two planes, one, or none.
          EXPECT_EQ(solid.patches.size(), sector < pi ? 5 : sector == pi ? 4 : 3);
        }
    }

    TEST(Solid, NodesSlideOnSurfacesAndAlongTheirEdges)
    {
      const Domain<2> section =
          make_shock_layer_grid(make_blunted_body(0.3, 2, true), {5, 1e3, 1.4, 0, 0.5});
      for (const Domain<3> &solid :
           {make_solid(section, {true, 1, pi / 2, 2}), make_solid(make_regular_grid({4, 2}), {})})
      {
        const Mesh<3> mesh(solid, 3);
        Matrix nodes = initial_nodes(mesh);
        std::array<int, 4> n_with_freedom = {};
        for (int node = 0; node < mesh.n_nodes(); ++node)
        {
          const Tensor<3> frame = sliding_frame<3>(mesh, node, nodes.row(node), true);
          ++n_with_freedom[std::lround(frame.squaredNorm())];
          const Point<3> moved = nodes.row(node).transpose() + frame * Point<3>(1e-3, -1e-3, 1e-3);
          const Point<3> projected = project_to_patches(solid, mesh.node_patches(node), moved);
          EXPECT_LT((projected - moved).norm(), 2e-5);
          for (const int patch : mesh.node_patches(node))
          {
            const Shape<3> &shape = *solid.patches[patch].shape;
            const auto restored = restore_shape<3>(shape.type(), shape.coefficients());
            EXPECT_LT((restored->project(projected).point - projected).norm(), 1e-12);
          }
        }
        EXPECT_THAT(n_with_freedom, ::testing::Each(::testing::Gt(0)));
      }
    }

    TEST(PrismLayers, DeepenAMeshWithinItsBoundaries)
    {
      const Point<3> direction = Point<3>::UnitX();
      for (const Domain<3> &domain :
           {import_script<3>(shell_script).domain,
            make_solid(make_irregular_grid({6, 3}), {false, 2, 0, 2, true})})
      {
        std::size_t n_wall_faces = 0;
        for (const BoundaryPatch<3> &patch : domain.patches)
          n_wall_faces += patch.kind == BoundaryKind::wall ? patch.faces.size() : 0;
        const int found = count_layers(domain, direction);
        EXPECT_EQ(add_layers(domain, direction, found).cells.size(), domain.cells.size());

        const Domain<3> deeper = add_layers(domain, direction, found + 6);
        EXPECT_EQ(deeper.cells.size(), domain.cells.size() + n_wall_faces * 3 * 6);
        EXPECT_GE(count_layers(deeper, direction), found + 5);
        EXPECT_NEAR(volume(deeper) / volume(domain), 1, 1e-6);
      }
    }

    TEST(Partition, GivesEqualPartsAndToleratesTooMany)
    {
      const Mesh<3> mesh(hemisphere(pi, 4, false), 1);
      for (const int n_parts : {1, 2, 5})
      {
        const Indices parts = partition_cells(mesh.n_cells(), mesh.faces(), n_parts);
        for (int part = 0; part < n_parts; ++part)
          EXPECT_NEAR(static_cast<double>(n_parts * std::count(parts.begin(), parts.end(), part)),
                      mesh.n_cells(), 0.05 * mesh.n_cells());
      }
      EXPECT_THAT(partition_cells(mesh.n_cells(), mesh.faces(), 1000),
                  ::testing::Each(::testing::AllOf(::testing::Ge(0), ::testing::Lt(1000))));
    }
  } // namespace
} // namespace mdgice::internal
