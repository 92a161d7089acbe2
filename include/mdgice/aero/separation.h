#pragma once

#include <mdgice/aero/surface.h>

namespace mdgice::internal
{
  /// Surface::separation, for a surface that has its points and its stagnation point.
  template <int dim>
  std::vector<Separation<dim>> find_separation(const Surface<dim> &surface);
} // namespace mdgice::internal
