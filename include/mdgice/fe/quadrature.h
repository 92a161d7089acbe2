#pragma once

#include <mdgice/base/types.h>

namespace mdgice::internal
{
  /// A rule on the unit simplex, with a row per point. All weights are positive.
  struct Quadrature
  {
    Matrix points;
    Vector weights;
  };

  /// A rule that is exact for polynomials of `degree`, in dimension 1 to 3.
  Quadrature simplex_quadrature(int dim, int degree);
} // namespace mdgice::internal
