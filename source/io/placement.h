#pragma once

#include "lagrange_grid.h"
#include "tables.h"

/// A file's body is solved facing +x. These bring results back to the file's coordinates.
namespace mdgice::internal
{
  /// Moves the columns x, y and z, and turns those of the velocity. The table of a plane in which z
  /// varies gains the third components as its last columns.
  Table placed(Table table, const Frame &frame);

  /// Moves the points, and turns the quantities that are vectors.
  LagrangeGrid placed(LagrangeGrid grid, const Frame &frame);

  /// The table wall-nodes.csv: the values of the `surface` at the run's wall nodes.
  Table wall_node_table(const Run<2> &run, const Surface<2> &surface);
} // namespace mdgice::internal
