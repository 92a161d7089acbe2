#include "mesh/linear_fields.h"
#include "mesh/support.h"

#include <mdgice/adaptation/edge_collapse.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/grids/third_dimension.h>

#include <numeric>
#include <random>

namespace mdgice::internal
{
  namespace
  {
    using ::testing::IsEmpty;

    Solution<2> square_solution(const int geometry_degree)
    {
      const BoundaryKind kind = BoundaryKind::inflow;
      return make_solution<2>(make_rectangle({0, 0}, {1, 1}, 4, 4, {{kind, kind, kind, kind}}), 4,
                              geometry_degree, linear_fields<2>);
    }

    /// The square, with the vertex at `from` moved nearly onto that at `to`.
    Solution<2> pinched_square(const Point<2> &from, const Point<2> &to, const bool frozen = false)
    {
      Domain<2> domain = square_solution(1).mesh->domain();
      for (Point<2> &vertex : domain.vertices)
        if ((vertex - from).norm() < 1e-9)
          vertex = to + 1e-6 * (from - to);
      for (BoundaryPatch<2> &patch : domain.patches)
        patch.frozen = frozen;
      return make_solution<2>(domain, 4, 3, linear_fields<2>);
    }

    TEST(EdgeCollapse, RemovesTheCellsOnAShortEdge)
    {
      // Within the square; from within to a side; along a side; along a side to a corner.
      for (const auto &[from, to, n_removed] :
           {std::tuple(Point<2>(0.5, 0.5), Point<2>(0.75, 0.5), 2),
            std::tuple(Point<2>(0.5, 0.25), Point<2>(0.5, 0), 2),
            std::tuple(Point<2>(0.25, 0), Point<2>(0.5, 0), 1),
            std::tuple(Point<2>(0.25, 0), Point<2>(0, 0), 1)})
      {
        Solution<2> solution = pinched_square(from, to);
        const Indices degenerate = degenerate_cells(solution, 1e-5);
        ASSERT_GE(static_cast<int>(degenerate.size()), n_removed);
        const Indices remaining = collapse_edges(solution, degenerate);
        EXPECT_EQ(solution.mesh->n_cells(), 32 - n_removed);
        EXPECT_EQ(static_cast<int>(remaining.size()), 32 - n_removed);
        EXPECT_THAT(degenerate_cells(solution, 1e-5), IsEmpty());
        EXPECT_NEAR(volume(*solution.mesh, solution.nodes), 1, 1e-13);
        EXPECT_LT(field_error(solution), 1e-11);
      }
    }

    TEST(EdgeCollapse, LeavesAFrozenBoundaryAlone)
    {
      Solution<2> solution = pinched_square({0.25, 0}, {0.5, 0}, true);
      const auto mesh = solution.mesh;
      EXPECT_EQ(collapse_edges(solution, degenerate_cells(solution, 1e-5)).size(), 32U);
      EXPECT_EQ(solution.mesh, mesh);
    }

    TEST(EdgeCollapse, KeepsAJumpSharp)
    {
      Solution<2> solution = pinched_square({0.5, 0.5}, {0.75, 0.5});
      for (int column = 0; column < solution.fields.cols(); ++column)
        solution.fields.col(column).setConstant(
            std::floor(double(column) / solution.nodes_per_cell()));
      const Indices remaining = collapse_edges(solution, degenerate_cells(solution, 1e-5));
      ASSERT_EQ(remaining.size(), 30U);
      for (int cell = 0; cell < 30; ++cell)
        EXPECT_LT((solution.cell_fields(cell).array() - remaining[cell]).abs().maxCoeff(), 1e-11);
    }

    TEST(EdgeCollapse, KeepsACurvedMeshValidWhateverItIsAsked)
    {
      Solution<2> solution = make_solution<2>(make_regular_grid({20, 6}), 4, 4, linear_fields<2>);
      std::mt19937 random(4);
      for (int round = 0; round < 4; ++round)
      {
        Indices cells(solution.mesh->n_cells());
        std::iota(cells.begin(), cells.end(), 0);
        std::shuffle(cells.begin(), cells.end(), random);
        collapse_edges(solution, cells);
        EXPECT_THAT(degenerate_cells(solution, 0), IsEmpty());
        EXPECT_NEAR(volume(*solution.mesh, solution.nodes), 17 * pi / 2, 0.02);
        EXPECT_LT(field_error(solution), 1e-8);
        // The new domain holds the same cells, and they still fit the boundary.
        EXPECT_LT((initial_nodes(*solution.mesh) - solution.nodes).norm(), 1e-10);
      }
      EXPECT_LT(solution.mesh->n_cells(), 200);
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
      return make_solution<3>(cube, 3, 3, linear_fields<3>);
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
          make_solid(make_regular_grid({8, 3}), {false, 2, 0, 2, true}), 3, 3, linear_fields<3>);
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
