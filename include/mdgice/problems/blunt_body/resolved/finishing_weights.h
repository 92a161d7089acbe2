#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/physics/gas_view.h>

namespace mdgice::internal
{
  /// Factors on the rows of the few cells of a resolved shock's mesh whose errors hardly show in
  /// the residual: those where the cold freestream undershoots, those where a wall ends on an
  /// outflow, which has no rows of its own, and in 3D those on the axis.
  template <int dim>
  Vector finishing_weights(const Solution<dim> &solution, const GasView<dim> &physics);
} // namespace mdgice::internal
