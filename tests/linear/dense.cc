// The dense kernels of each register width, against Eigen.
#include <mdgice/linear/dense.h>

#include <Eigen/Cholesky>
#include <gtest/gtest.h>

#include <random>

namespace mdgice::internal
{
  namespace
  {
    Matrix noise(const int n_rows, const int n_columns, std::mt19937 &generator)
    {
      Matrix values(n_rows, n_columns);
      std::generate_n(values.data(), values.size(),
                      [&] { return std::normal_distribution<double>()(generator); });
      return values;
    }

    Matrix lower_part(const Matrix &matrix)
    {
      return matrix.triangularView<Eigen::Lower>();
    }

    TEST(Dense, GramMatricesOfAnyShapeWithRunsOfZeros)
    {
      std::mt19937 generator(1);
      for (int trial = 0; trial < 60; ++trial)
      {
        const auto up_to = [&](const int most) { return static_cast<int>(generator() % most); };
        const int n_runs = 1 + up_to(40);
        const int length = up_to(trial % 10 == 0 ? 300 : 12);
        const int size = 1 + up_to(70);
        Matrix rows = noise(n_runs * length, size, generator);
        for (int run = 0; run < n_runs; ++run)
        {
          const int first = up_to(size);
          rows.block(Eigen::Index(run) * length, first, length, up_to(size - first + 1)).setZero();
        }

        // The frame round the product must stay as it is.
        Matrix framed = Matrix::Constant(size + 2, size + 2, 7);
        auto product = framed.block(1, 1, size, size);
        gram_matrix(rows, product, n_runs, kernels(2 << (trial % 3)));
        EXPECT_LE(lower_part(product - rows.transpose().lazyProduct(rows)).norm(),
                  1e-14 * rows.squaredNorm());
        product.setConstant(7);
        EXPECT_TRUE(framed.isConstant(7));
      }
    }

    std::vector<double> in_tiles(const Matrix &columns)
    {
      Trapezoid view = {nullptr, static_cast<int>(columns.rows()) / tile};
      std::vector<double> numbers(view.size(static_cast<int>(columns.cols()) / tile));
      view.data = numbers.data();
      for (int column = 0; column < columns.cols(); ++column)
        for (int row = column; row < columns.rows(); ++row)
          view.column(column)[row] = columns(row, column);
      return numbers;
    }

    void check_elimination(const FrontShape &shape, const Kernels &loops, std::mt19937 &generator)
    {
      const int size = tile * shape.height();
      const int n_pivots = tile * shape.leading;
      const int n_rest = size - n_pivots;
      Matrix matrix = noise(size, size, generator).selfadjointView<Eigen::Lower>();
      matrix.diagonal().array() += 5 * std::sqrt(size);
      std::vector<double> panel = in_tiles(matrix.leftCols(n_pivots));
      std::vector<double> rest = in_tiles(matrix.bottomRightCorner(n_rest, n_rest));
      std::vector<double> factor(shape.factor_size());
      ASSERT_TRUE(eliminate(shape, panel.data(), rest.data(), factor.data(), loops));

      // Substitution with the factor, and Eigen for the complement, must solve the whole.
      Matrix complement = Matrix::Zero(n_rest, n_rest);
      for (int column = 0; column < n_rest; ++column)
        for (int row = column; row < n_rest; ++row)
          complement(row, column) = Trapezoid{rest.data(), shape.remaining}.column(column)[row];
      const Vector known = noise(size, 1, generator);
      Vector values = matrix * known;
      substitute_forwards(shape, factor.data(), values);
      values.tail(n_rest) = complement.llt().solve(Vector(values.tail(n_rest)));
      substitute_backwards(shape, factor.data(), values);
      EXPECT_TRUE(values.isApprox(known, 1e-12));

      matrix(n_pivots - 1, n_pivots - 1) = 0;
      panel = in_tiles(matrix.leftCols(n_pivots));
      EXPECT_FALSE(eliminate(shape, panel.data(), rest.data(), factor.data(), loops));
    }

    /// The last front has several chunks of columns, and bands of rows on threads.
    TEST(Dense, EliminatesFrontsOfAnyShape)
    {
      std::mt19937 generator(2);
      for (const int width : {2, 4, 8})
        for (const FrontShape shape : {FrontShape{1, 0}, {2, 1}, {4, 4}, {5, 7}, {70, 35}})
        {
          SCOPED_TRACE(std::to_string(width) + ", " + std::to_string(shape.leading));
          check_elimination(shape, kernels(width), generator);
        }
    }
  } // namespace
} // namespace mdgice::internal
