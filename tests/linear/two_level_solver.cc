// GMRES with a coarse solve and block ILU, on a random matrix with a border.
#include <mdgice/linear/two_level_solver.h>

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace mdgice::internal
{
  namespace
  {
    constexpr int size = 6;
    constexpr int n_border = 3;

    /// Two fields of three nodes on each cell of a lattice, which is `width` cells wide.
    class RandomSystem
    {
    public:
      RandomSystem(const int width, const int height, const bool has_border)
          : layout{width * height, size, has_border ? n_border : 0, 0, width * height}
          , dense(Matrix::Zero(layout.n_unknowns(), layout.n_unknowns()))
      {
        for (int cell = 0; cell < layout.n_cells; ++cell)
        {
          CellRows<Matrix> &own = rows.emplace_back();
          for (const int other : {cell, cell - 1, cell + 1, cell - height, cell + height})
            if (other >= 0 && other < layout.n_cells &&
                (other / height == cell / height || other % height == cell % height))
            {
              own.cells.push_back(other);
              own.blocks.emplace_back(random(size, size) +
                                      (other == cell ? 6 : 0) * Matrix::Identity(size, size));
              dense.block<size, size>(cell * size, other * size) = own.blocks.back();
            }
          own.by_border = random(size, layout.n_border);
          if (has_border)
            add_border(cell, own);
        }
      }

      Matrix random(const int n_rows, const int n_columns)
      {
        std::uniform_real_distribution<double> uniform(-1, 1);
        return Matrix::NullaryExpr(n_rows, n_columns, [&] { return uniform(generator); });
      }

      CellLayout layout;
      Matrix dense;
      std::vector<CellRows<Matrix>> rows;

    private:
      void add_border(const int cell, CellRows<Matrix> &own)
      {
        own.border = own.border_rows = {0, 1, 2};
        own.border_by_cell = random(n_border, size);
        own.border_by_border =
            random(n_border, n_border) + 3 * Matrix::Identity(n_border, n_border);
        dense.rightCols<n_border>().middleRows<size>(cell * size) = own.by_border;
        dense.bottomRows<n_border>().middleCols<size>(cell * size) = own.border_by_cell;
        dense.bottomRightCorner<n_border, n_border>() += own.border_by_border;
      }

      std::mt19937 generator{1};
    };
  } // namespace

  TEST(BlockMatrix, HasAnExactFactorOnAChainOfCells)
  {
    RandomSystem system(1, 9, false);
    BlockMatrix matrix(system.layout, {});
    for (int cell = 0; cell < system.layout.n_cells; ++cell)
      matrix.set_rows(cell, system.rows[cell]);
    const Vector vector = system.random(system.layout.n_unknowns(), 1);
    const Vector product = matrix.multiply(vector, size);
    EXPECT_TRUE(product.isApprox(system.dense.lazyProduct(vector), 1e-6));
    matrix.factorize(std::vector<Vector>(system.layout.n_cells, Vector::Ones(3)));
    EXPECT_TRUE(matrix.relax(product, product).isApprox(vector, 1e-5));
  }

  TEST(TwoLevelSolver, SolvesWithEitherDirectSolver)
  {
    RandomSystem system(5, 4, true);
    const Matrix shapes{{1, 0}, {0.5, 0.5}, {0, 1}};
    Indices groups(system.layout.n_cells, 4);
    groups.resize(groups.size() + n_border, 1);
    for (const bool uses_mumps : {false, true})
    {
      TwoLevelSolver solver(system.layout, shapes,
                            uses_mumps ? make_mumps_lu(groups, {})
                                       : make_umfpack_lu(std::reduce(groups.begin(), groups.end())),
                            {});
      solver.assemble([&](const int cell) { return system.rows[cell]; });
      ASSERT_TRUE(solver.factorize());
      const Vector expected = system.random(system.layout.n_unknowns(), 1);
      const auto [solution, residual] = solver.solve(system.dense.lazyProduct(expected), 1e-6);
      EXPECT_LE(residual, 1e-6);
      EXPECT_TRUE(solution.isApprox(expected, 1e-4));
    }
  }
} // namespace mdgice::internal
