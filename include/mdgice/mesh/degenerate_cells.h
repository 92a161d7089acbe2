#pragma once

#include <mdgice/mesh/solution.h>

namespace mdgice::internal
{
  /// The cells whose Jacobian determinant is not proved to exceed `bound`. Shape alone does not
  /// tell: the cells in a shock are meant to be thin.
  template <int dim>
  Indices degenerate_cells(const Solution<dim> &solution, double bound);
} // namespace mdgice::internal
