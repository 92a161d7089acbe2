#include <mdgice/mesh/partition.h>

#include <metis.h>

namespace mdgice::internal
{
  Indices partition_cells(const int n_cells, const std::vector<Face> &faces, const int n_parts)
  {
    std::vector<idx_t> parts(n_cells, 0);
    // METIS complains when it has few cells to a part. The other parts then stay empty.
    idx_t n_used = std::min(n_parts, n_cells / 4);
    if (n_used < 2)
      return {parts.begin(), parts.end()};

    std::vector<Indices> neighbours(n_cells);
    for (const Face &face : faces)
      for (int side = 0; side < 2 && !face.at_boundary(); ++side)
        neighbours[face.cells[side]].push_back(face.cells[1 - side]);
    std::vector<idx_t> starts = {0};
    std::vector<idx_t> edges;
    for (const Indices &others : neighbours)
    {
      edges.insert(edges.end(), others.begin(), others.end());
      starts.push_back(static_cast<idx_t>(edges.size()));
    }

    std::array<idx_t, METIS_NOPTIONS> options{};
    METIS_SetDefaultOptions(options.data());
    options[METIS_OPTION_NCUTS] = 16;
    options[METIS_OPTION_UFACTOR] = 10;
    idx_t size = n_cells;
    idx_t n_weights = 1;
    idx_t cut = 0;
    METIS_PartGraphRecursive(&size, &n_weights, starts.data(), edges.data(), nullptr, nullptr,
                             nullptr, &n_used, nullptr, nullptr, options.data(), &cut,
                             parts.data());
    return {parts.begin(), parts.end()};
  }
} // namespace mdgice::internal
