#pragma once

#include <mdgice/mesh/mesh.h>

namespace mdgice::internal
{
  /// The part of each cell, for parts of about equal size with few faces between them.
  Indices partition_cells(int n_cells, const std::vector<Face> &faces, int n_parts);
} // namespace mdgice::internal
