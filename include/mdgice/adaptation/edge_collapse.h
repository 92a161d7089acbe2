#pragma once

#include <mdgice/mesh/degenerate_cells.h>

namespace mdgice::internal
{
  /// Collapses the shortest edge of each of the `cells`, which removes the cells on that edge.
  /// An edge stays if collapsing it would move a corner or a frozen node, take a node off the
  /// boundary, or leave a cell invalid or no better than the one removed.
  ///
  /// If any edge goes, `solution` gets a new mesh, whose domain holds the cells as they now are,
  /// and the fields are interpolated onto it. Returns the former number of each remaining cell.
  template <int dim>
  Indices collapse_edges(Solution<dim> &solution, const Indices &cells);
} // namespace mdgice::internal
