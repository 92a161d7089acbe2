#include <mdgice/linear/elimination_tree.h>
#include <mdgice/linear/graph_partition.h>

#include <algorithm>
#include <numeric>

namespace mdgice::internal
{
  namespace
  {
    using Patch = EliminationTree::Patch;

    /// Builds the patches by recursive bisection of the graph of neighbouring cells.
    class Dissection
    {
    public:
      explicit Dissection(const BlockPattern &pattern)
          : patch_of_cell(pattern.n_cells)
          , neighbours(pattern.n_cells)
          , local_number(pattern.n_cells, -1)
      {
        for (const auto &[cells, unknowns] : pattern.blocks)
          if (cells[1] >= 0)
            for (int side = 0; side < 2; ++side)
              neighbours[cells[side]].push_back(cells[1 - side]);
        Indices all(pattern.n_cells);
        std::iota(all.begin(), all.end(), 0);
        add_patch(all);
      }

      std::vector<Patch> patches;
      Indices patch_of_cell;

    private:
      int add_patch(const Indices &cells)
      {
        Patch patch;
        patch.n_cells = static_cast<int>(cells.size());
        if (cells.size() == 1)
          patch_of_cell[cells[0]] = static_cast<int>(patches.size());
        else if (!cells.empty())
        {
          const std::array<Indices, 2> halves = bisect(cells);
          patch.halves = {{add_patch(halves[0]), add_patch(halves[1])}};
        }
        patches.push_back(patch);
        return static_cast<int>(patches.size()) - 1;
      }

      std::array<Indices, 2> bisect(const Indices &cells)
      {
        const Indices side = partition(cells);
        std::array<Indices, 2> halves;
        for (std::size_t local = 0; local < cells.size(); ++local)
          halves[side[local]].push_back(cells[local]);
        // METIS may leave one side of a tiny graph empty.
        for (int empty = 0; empty < 2; ++empty)
          if (halves[empty].empty())
          {
            halves[empty].push_back(halves[1 - empty].back());
            halves[1 - empty].pop_back();
          }
        return halves;
      }

      Indices partition(const Indices &cells)
      {
        const auto size = static_cast<int>(cells.size());
        for (int local = 0; local < size; ++local)
          local_number[cells[local]] = local;
        std::vector<Indices> graph(size);
        for (int local = 0; local < size; ++local)
          for (const int neighbour : neighbours[cells[local]])
            if (local_number[neighbour] >= 0)
              graph[local].push_back(local_number[neighbour]);
        for (const int cell : cells)
          local_number[cell] = -1;

        const auto is_empty = [](const Indices &others) { return others.empty(); };
        if (size <= 2 || std::all_of(graph.begin(), graph.end(), is_empty))
          return Indices(size, 0);
        // The halves of the largest patches go to different threads, and so should be alike.
        constexpr PartitionEffort even = {8, 30};
        constexpr PartitionEffort short_cut = {8, 200};
        return partition_graph(graph, 2, 4 * cells.size() > neighbours.size() ? even : short_cut);
      }

      std::vector<Indices> neighbours;
      Indices local_number;
    };

    /// For each unknown, the smallest patch that holds all its blocks. One past the last patch
    /// stands for another rank, or several.
    Indices eliminating_patches(const BlockPattern &pattern, const std::vector<Patch> &patches)
    {
      const int n_patches = static_cast<int>(patches.size());
      Indices parent(n_patches, n_patches - 1);
      for (int patch = 0; patch < n_patches; ++patch)
        for (const int half : patches[patch].halves)
          if (half >= 0)
            parent[half] = patch;

      // A patch follows all its parts, so the first ancestor that does not precede it holds both.
      Indices result(pattern.n_unknowns, -1);
      for (int patch = 0; patch < n_patches; ++patch)
        for (const int block : patches[patch].blocks)
          for (const int unknown : pattern.blocks[block].unknowns)
          {
            int &holder = result[unknown];
            holder = holder < 0 ? patch : holder;
            while (holder < patch)
              holder = parent[holder];
          }
      std::replace(result.begin(), result.end(), -1, n_patches);
      for (const int unknown : pattern.shared)
        result[unknown] = n_patches;
      return result;
    }
  } // namespace

  EliminationTree::EliminationTree(const BlockPattern &pattern)
      : rank(pattern.n_unknowns)
  {
    Dissection dissection(pattern);
    patches = std::move(dissection.patches);

    // The earlier of its two cells takes a face, which leaves only the later one's unknowns on it.
    for (std::size_t block = 0; block < pattern.blocks.size(); ++block)
    {
      if (pattern.blocks[block].unknowns.empty())
        continue;
      const auto [cell, neighbour] = pattern.blocks[block].cells;
      const int owner = std::min(dissection.patch_of_cell[cell],
                                 dissection.patch_of_cell[neighbour < 0 ? cell : neighbour]);
      patches[owner].blocks.push_back(static_cast<int>(block));
    }

    const Indices eliminator = eliminating_patches(pattern, patches);
    Indices order(pattern.n_unknowns);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](const int a, const int b) { return eliminator[a] < eliminator[b]; });
    for (int position = 0; position < pattern.n_unknowns; ++position)
    {
      rank[order[position]] = position;
      if (const std::size_t patch = eliminator[order[position]]; patch < patches.size())
        ++patches[patch].n_pivots;
    }

    for (Patch &patch : patches)
    {
      Indices &front = patch.unknowns;
      for (const int block : patch.blocks)
        for (const int unknown : pattern.blocks[block].unknowns)
          front.push_back(unknown);
      for (const int half : patch.halves)
        if (half >= 0)
          front.insert(front.end(), patches[half].unknowns.begin() + patches[half].n_pivots,
                       patches[half].unknowns.end());
      std::sort(front.begin(), front.end(),
                [&](const int a, const int b) { return rank[a] < rank[b]; });
      front.erase(std::unique(front.begin(), front.end()), front.end());
    }
  }

  Indices EliminationTree::positions(const Patch &patch, const Indices &unknowns) const
  {
    Indices result;
    for (const int unknown : unknowns)
      result.push_back(patch.position(static_cast<int>(
          std::lower_bound(patch.unknowns.begin(), patch.unknowns.end(), unknown,
                           [&](const int a, const int b) { return rank[a] < rank[b]; }) -
          patch.unknowns.begin())));
    return result;
  }

  double EliminationTree::n_operations() const
  {
    double sum = 0;
    for (const Patch &patch : patches)
      sum += (std::pow(patch.size(), 3) - std::pow(patch.n_remaining(), 3)) / 3;
    return sum;
  }

  double EliminationTree::factor_size() const
  {
    double sum = 0;
    for (const Patch &patch : patches)
      sum += static_cast<double>(patch.shape().factor_size());
    return sum;
  }

  double EliminationTree::work_size() const
  {
    // Each of two threads holds a front, and the complements that wait for it and for later ones.
    double largest = 0;
    for (const Patch &patch : patches)
      largest = std::max(
          largest, static_cast<double>(patch.shape().panel_size() + patch.shape().rest_size()));
    return 4 * largest;
  }
} // namespace mdgice::internal
