#include <mdgice/linear/graph_partition.h>
#include <mdgice/mesh/partition.h>

namespace mdgice::internal
{
  Indices partition_cells(const int n_cells, const std::vector<Face> &faces, const int n_parts)
  {
    // METIS complains when it has few cells to a part. The other parts then stay empty.
    constexpr int least_cells = 4;
    const int n_used = std::min(n_parts, n_cells / least_cells);
    if (n_used < 2)
      return Indices(n_cells, 0);

    std::vector<Indices> neighbours(n_cells);
    for (const Face &face : faces)
      for (int side = 0; side < 2 && !face.at_boundary(); ++side)
        neighbours[face.cells[side]].push_back(face.cells[1 - side]);
    // This cut is made once, and an uneven one keeps ranks waiting in every iteration.
    constexpr PartitionEffort thorough = {16, 10};
    return partition_graph(neighbours, n_used, thorough);
  }
} // namespace mdgice::internal
