#pragma once

#include <mdgice/base/types.h>

/// From PointDerivatives to the blocks of a Jacobian. A table of shape functions has a row for each
/// part at each point, and a column for each function.
namespace mdgice::internal
{
  /// So many rows stay in vector registers together.
  constexpr int panel_height = 8;

  /// Writes the product of a matrix of `depth` columns and at least `panel_height` rows.
  template <int depth, typename Left, typename Right>
  void write_thin_product(const Left &left, const Right &right, double *product)
  {
    using Column = Eigen::Matrix<double, panel_height, 1>;
    const Eigen::Index n = left.rows();
    for (Eigen::Index next = 0; next < n; next += panel_height)
    {
      const Eigen::Index first = std::min(next, n - panel_height);
      const Eigen::Matrix<double, panel_height, depth> panel =
          left.template block<panel_height, depth>(first, 0);
      for (Eigen::Index column = 0; column < right.cols(); ++column)
        Column::Map(product + column * n + first) =
            panel.lazyProduct(right.template block<depth, 1>(0, column));
    }
  }

  /// Adds to a `sum` that is empty or has a row for each equation, unknown and trial function, and
  /// a column for each test function.
  template <int dim>
  void add_by_state(const Matrix &derivatives, const Matrix &trials, const Matrix &tests,
                    Matrix &sum)
  {
    constexpr int parts = 1 + dim;
    // So many points at a time stay in the cache.
    constexpr Eigen::Index most_rows = 16 * parts;
    const Eigen::Index height = derivatives.rows() * trials.cols();
    if (sum.size() == 0)
      sum.setZero(height, tests.cols());
    Matrix integrands(height, std::min(most_rows, tests.rows()));
    for (Eigen::Index first = 0; first < tests.rows(); first += most_rows)
    {
      const Eigen::Index count = std::min(most_rows, tests.rows() - first);
      for (Eigen::Index test = first; test < first + count; ++test)
        write_thin_product<parts>(derivatives.middleCols<parts>(test * parts),
                                  trials.middleRows<parts>(test - test % parts),
                                  &integrands(0, test - first));
      sum.noalias() += integrands.leftCols(count) * tests.middleRows(first, count);
    }
  }

  /// Rearranges such a sum: a row for each test function and equation, and a column for each trial
  /// function and unknown.
  inline Matrix as_block(const Matrix &sum, const Eigen::Index n_unknowns)
  {
    const Eigen::Index n = sum.cols();
    const Eigen::Index n_equations = sum.rows() / (n * n_unknowns);
    Matrix block(n * n_equations, n * n_unknowns);
    for (Eigen::Index trial = 0; trial < n; ++trial)
      for (Eigen::Index unknown = 0; unknown < n_unknowns; ++unknown)
        Matrix::Map(&block(0, unknown * n + trial), n, n_equations) =
            sum.middleRows((trial * n_unknowns + unknown) * n_equations, n_equations).transpose();
    return block;
  }

  /// A row for each test function and equation, and a column for each row of the `motions`. Those
  /// have a column for each part of each coordinate at each point.
  template <int dim>
  Matrix by_motions(const Matrix &derivatives, const Matrix &motions, const Matrix &tests)
  {
    constexpr int parts = 1 + dim;
    constexpr int depth = parts * dim;
    const Eigen::Index n_equations = derivatives.cols() / tests.rows();
    Matrix integrands(motions.rows() * n_equations, tests.rows());
    for (Eigen::Index point = 0; point < tests.rows() / parts; ++point)
      write_thin_product<depth>(
          motions.middleCols<depth>(point * depth),
          derivatives.middleCols(point * parts * n_equations, parts * n_equations),
          &integrands(0, point * parts));
    const Matrix sum = integrands * tests;
    Matrix result(tests.cols() * n_equations, motions.rows());
    for (Eigen::Index equation = 0; equation < n_equations; ++equation)
      result.middleRows(equation * tests.cols(), tests.cols()) =
          sum.middleRows(equation * motions.rows(), motions.rows()).transpose();
    return result;
  }
} // namespace mdgice::internal
