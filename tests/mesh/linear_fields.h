#pragma once

#include <mdgice/mesh/solution.h>

namespace mdgice::internal
{
  /// Two fields that cells of any shape can hold exactly.
  template <int dim>
  Vector linear_fields(const Point<dim> &x)
  {
    return Point<2>(1 + x[0] - 2 * x[1] + 3 * x[dim - 1], x[dim - 1]);
  }

  /// The largest difference from those fields.
  template <int dim>
  double field_error(const Solution<dim> &solution)
  {
    Solution<dim> exact = solution;
    interpolate<dim>(exact, linear_fields<dim>);
    return (exact.fields - solution.fields).cwiseAbs().maxCoeff();
  }
} // namespace mdgice::internal
