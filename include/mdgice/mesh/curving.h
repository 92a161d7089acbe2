#pragma once

#include <mdgice/mesh/mesh.h>

namespace mdgice::internal
{
  /// The first Euler vector, a row per node: the domain's cells, bent to fit its boundary shapes.
  /// Throws InputError if that folds a cell.
  template <int dim>
  Matrix initial_nodes(const Mesh<dim> &mesh);
} // namespace mdgice::internal
