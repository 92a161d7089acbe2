#pragma once

#include <mdgice/base/types.h>

namespace mdgice::internal
{
  /// How the Euler vector follows a fitted shock. Each node lies at foot + h reach, where h is the
  /// shock's distance along the node's wall-normal line. The unknowns are the nodal values of ln h,
  /// which is continuous and of the state's degree. A mesh that does not move has none.
  struct ShockMotion
  {
    int n_unknowns = 0;

    /// A row for each node of the mesh.
    Matrix feet;
    Matrix reaches;

    /// For each Lagrange node of each cell's state, the unknown on whose line it lies.
    std::vector<Indices> unknowns;
  };
} // namespace mdgice::internal
