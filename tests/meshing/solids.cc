#include "mesh/support.h"

#include <mdgice/mesh/boundary_projection.h>
#include <mdgice/mesh/edge_collapse.h>
#include <mdgice/mesh/partition.h>
#include <mdgice/mesh/solid.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/layers.h>
#include <mdgice/meshing/shock_layer_grid.h>

#include <numeric>
#include <random>

namespace mdgice::internal
{
  namespace
  {
    using ::testing::IsEmpty;

    Vector linear_fields(const Point<3> &x)
    {
      return Point<2>(1 + x[0] - 2 * x[1] + 3 * x[2], x[2]);
    }

    double field_error(const Solution<3> &solution)
    {
      Solution<3> exact = solution;
      interpolate<3>(exact, linear_fields);
      return (exact.fields - solution.fields).cwiseAbs().maxCoeff();
    }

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

    /// The cube of side 3, with the vertex at `from` moved nearly onto that at `to`.
    Solution<3> pinched_cube(const Point<3> &from, const Point<3> &to)
    {
      const BoundaryKind kind = BoundaryKind::inflow;
      Domain<3> cube = make_solid(make_rectangle({0, 0}, {3, 3}, 3, 3, {{kind, kind, kind, kind}}),
                                  {false, 3, 0, 3});
      cube.curved_cells.clear();
      for (Point<3> &vertex : cube.vertices)
        if ((vertex - from).norm() < 1e-9)
          vertex = to + 1e-6 * (from - to);
      return make_solution<3>(cube, 3, 3, linear_fields);
    }

    TEST(EdgeCollapse, RemovesTheTetrahedraOnAShortEdge)
    {
      // Within the cube; from within to a side; in a side; along an edge, to a corner.
      for (const auto &[from, to] : {std::pair(Point<3>(1, 1, 1), Point<3>(1, 1, 2)),
                                     std::pair(Point<3>(1, 1, 1), Point<3>(1, 1, 0)),
                                     std::pair(Point<3>(0, 1, 1), Point<3>(0, 1, 2)),
                                     std::pair(Point<3>(0, 0, 1), Point<3>(0, 0, 0))})
      {
        Solution<3> solution = pinched_cube(from, to);
        const Indices degenerate = degenerate_cells(solution, 1e-4);
        ASSERT_FALSE(degenerate.empty());
        EXPECT_EQ(collapse_edges(solution, degenerate).size(), 162 - degenerate.size());
        EXPECT_THAT(degenerate_cells(solution, 1e-4), IsEmpty());
        EXPECT_NEAR(volume(*solution.mesh, solution.nodes), 27, 1e-11);
        EXPECT_LT(field_error(solution), 1e-10);
      }
    }

    TEST(EdgeCollapse, KeepsCurvedTetrahedraValidWhateverItIsAsked)
    {
      Solution<3> solution = make_solution<3>(
          make_solid(make_regular_grid({8, 3}), {false, 2, 0, 2, true}), 3, 3, linear_fields);
      const int before = solution.mesh->n_cells();
      Indices cells(before);
      std::iota(cells.begin(), cells.end(), 0);
      std::shuffle(cells.begin(), cells.end(), std::mt19937(5));
      collapse_edges(solution, cells);
      EXPECT_LT(solution.mesh->n_cells(), 0.9 * before);
      EXPECT_THAT(degenerate_cells(solution, 0), IsEmpty());
      EXPECT_NEAR(volume(*solution.mesh, solution.nodes), 17 * pi, 0.1);
      EXPECT_LT(field_error(solution), 1e-7);
      EXPECT_LT((initial_nodes(*solution.mesh) - solution.nodes).norm(), 1e-10);
    }
  } // namespace
} // namespace mdgice::internal
