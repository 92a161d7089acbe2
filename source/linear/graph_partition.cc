#include <mdgice/base/errors.h>
#include <mdgice/linear/graph_partition.h>

#include <metis.h>

#include <array>
#include <mutex>

namespace mdgice::internal
{
  Indices partition_graph(const std::vector<Indices> &neighbours, const int n_parts,
                          const PartitionEffort &effort)
  {
    std::vector<idx_t> starts = {0};
    std::vector<idx_t> edges;
    for (const Indices &others : neighbours)
    {
      edges.insert(edges.end(), others.begin(), others.end());
      starts.push_back(static_cast<idx_t>(edges.size()));
    }

    std::array<idx_t, METIS_NOPTIONS> options{};
    METIS_SetDefaultOptions(options.data());
    options[METIS_OPTION_NCUTS] = effort.n_trials;
    options[METIS_OPTION_UFACTOR] = effort.imbalance;
    auto size = static_cast<idx_t>(neighbours.size());
    idx_t n_weights = 1;
    idx_t n_wanted = n_parts;
    idx_t cut = 0;
    std::vector<idx_t> parts(size, 0);
    // METIS seeds and draws from the C library's one generator, so two calls at once would not
    // repeat.
    static std::mutex generator;
    const std::lock_guard lock(generator);
    const int status = METIS_PartGraphRecursive(&size, &n_weights, starts.data(), edges.data(),
                                                nullptr, nullptr, nullptr, &n_wanted, nullptr,
                                                nullptr, options.data(), &cut, parts.data());
    if (status == METIS_ERROR_MEMORY)
      throw std::bad_alloc();
    if (status != METIS_OK)
      throw SolverError("the graph partitioner METIS stopped with error " + std::to_string(status));
    return {parts.begin(), parts.end()};
  }
} // namespace mdgice::internal
