#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/physics/gas_view.h>

namespace mdgice::internal
{
  /// Factors on the rows of the few cells of a resolved shock's mesh whose errors hardly show in
  /// the residual: those where the cold freestream undershoots, and those where a wall ends on an
  /// outflow, which has no rows of its own.
  template <int dim>
  Vector finishing_weights(const Solution<dim> &solution, const GasView<dim> &physics);
} // namespace mdgice::internal
