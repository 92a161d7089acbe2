#pragma once

#include <mdgice/io/lagrange_grid.h>
#include <mdgice/io/tables.h>

/// A body from a file is turned and moved to be solved. These bring results back to the file's
/// coordinates.
namespace mdgice::internal
{
  /// Moves the columns x, y and z, and turns those of the velocity. The table of a plane in which z
  /// varies gains the third components as its last columns.
  Table placed(Table table, const Frame &frame);

  /// Moves the points, and turns the quantities that are vectors.
  LagrangeGrid placed(LagrangeGrid grid, const Frame &frame);
} // namespace mdgice::internal
