#pragma once

#include <mdgice/mesh/domain.h>

#include <algorithm>

namespace mdgice::internal
{
  template <int dim>
  bool has_fitted_shock(const Domain<dim> &domain)
  {
    return std::any_of(domain.patches.begin(), domain.patches.end(),
                       [](const BoundaryPatch<dim> &patch)
                       { return patch.kind == BoundaryKind::shock; });
  }
} // namespace mdgice::internal
