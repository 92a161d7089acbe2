#pragma once

#include <mdgice/base/types.h>

namespace mdgice::internal
{
  /// Lagrange shape functions at a set of points: a row per point, a column per lattice node.
  struct ShapeTable
  {
    Matrix values;

    /// One matrix per reference coordinate.
    std::vector<Matrix> derivatives;
  };

  /// Tabulates the SimplexElement of `degree` at the rows of `points`, whose number of columns is
  /// the dimension.
  ShapeTable tabulate(int degree, const Matrix &points);
} // namespace mdgice::internal
