#pragma once

#include <mdgice/mesh/solution.h>

namespace mdgice
{
  /// Each has an entry per field. The first two are the L1 and the L2 norm on a domain of size 1.
  struct ErrorNorms
  {
    Vector mean;
    Vector root_mean_square;

    /// Among the quadrature points.
    Vector largest;
  };

  /// The error of the leading fields, as many as `exact` returns, on the curved cells.
  template <int dim>
  ErrorNorms error_norms(const Solution<dim> &solution, const FieldFunction<dim> &exact);
} // namespace mdgice
