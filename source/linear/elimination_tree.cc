#include <mdgice/linear/elimination_tree.h>

#include <metis.h>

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
        const std::vector<idx_t> side = partition(cells);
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

      std::vector<idx_t> partition(const Indices &cells)
      {
        auto size = static_cast<idx_t>(cells.size());
        for (int local = 0; local < size; ++local)
          local_number[cells[local]] = local;
        std::vector<idx_t> starts = {0};
        std::vector<idx_t> edges;
        for (const int cell : cells)
        {
          for (const int neighbour : neighbours[cell])
            if (local_number[neighbour] >= 0)
              edges.push_back(local_number[neighbour]);
          starts.push_back(static_cast<idx_t>(edges.size()));
        }
        for (const int cell : cells)
          local_number[cell] = -1;

        std::array<idx_t, METIS_NOPTIONS> options{};
        METIS_SetDefaultOptions(options.data());
        options[METIS_OPTION_NCUTS] = 8;
        // Halves may differ by this many thousandths, for the sake of a shorter cut.
        options[METIS_OPTION_UFACTOR] = 4 * size > static_cast<idx_t>(neighbours.size()) ? 30 : 200;
        idx_t n_weights = 1;
        idx_t n_parts = 2;
        idx_t cut = 0;
        std::vector<idx_t> side(size, 0);
        if (size > 2 && !edges.empty())
          METIS_PartGraphRecursive(&size, &n_weights, starts.data(), edges.data(), nullptr, nullptr,
                                   nullptr, &n_parts, nullptr, nullptr, options.data(), &cut,
                                   side.data());
        return side;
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

      // A patch follows all its parts, so the first ancestor that is not behind holds both.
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
    for (int place = 0; place < pattern.n_unknowns; ++place)
    {
      rank[order[place]] = place;
      if (const std::size_t patch = eliminator[order[place]]; patch < patches.size())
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
    Indices places;
    for (const int unknown : unknowns)
      places.push_back(patch.position(static_cast<int>(
          std::lower_bound(patch.unknowns.begin(), patch.unknowns.end(), unknown,
                           [&](const int a, const int b) { return rank[a] < rank[b]; }) -
          patch.unknowns.begin())));
    return places;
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
