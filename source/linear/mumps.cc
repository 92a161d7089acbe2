#include "mumps_instance.h"

#include <mdgice/base/collectives.h>
#include <mdgice/linear/mumps.h>

#include <algorithm>
#include <numeric>
#include <random>

namespace mdgice::internal
{
  class Mumps::Instance : public MumpsInstance
  {
  public:
    using MumpsInstance::MumpsInstance;

    /// Gathers the unknowns that lie in the same blocks.
    void group_unknowns(const std::vector<Indices> &blocks)
    {
      // Each block adds a random whole number to its unknowns. Sums that agree by chance do no
      // harm.
      std::mt19937 generator(ranks.rank());
      Vector marks = Vector::Zero(mumps.n);
      for (const Indices &block : blocks)
        marks(block).array() += static_cast<double>(generator());
      sum_in_place(ranks, marks.data(), marks.size());

      members.resize(mumps.n);
      std::iota(members.begin(), members.end(), 1);
      std::stable_sort(members.begin(), members.end(),
                       [&](const int a, const int b) { return marks[a - 1] < marks[b - 1]; });
      for (int place = 0; place < mumps.n; ++place)
        if (place == 0 || marks[members[place] - 1] != marks[members[place - 1] - 1])
          group_starts.push_back(place + 1);
      group_starts.push_back(mumps.n + 1);
    }

    /// The blocks as they are. This is the smaller form, but it must lie on one rank.
    void describe_elements(const std::vector<Indices> &blocks)
    {
      columns = {1};
      for (const Indices &block : blocks)
      {
        for (const int unknown : block)
          rows.push_back(unknown + 1);
        columns.push_back(static_cast<int>(rows.size()) + 1);
      }
      control(5) = 1;
      mumps.nelt = static_cast<int>(blocks.size());
      mumps.eltptr = columns.data();
      mumps.eltvar = rows.data();
      mumps.a_elt = values.data();
    }

    /// A row and a column for each entry.
    void describe_blocks(const std::vector<Indices> &blocks)
    {
      rows.reserve(values.size());
      columns.reserve(values.size());
      for (const Indices &block : blocks)
        for (auto column = block.begin(); column != block.end(); ++column)
          for (auto row = column; row != block.end(); ++row)
          {
            rows.push_back(*row + 1);
            columns.push_back(*column + 1);
          }
      describe_entries();
    }

    std::vector<std::size_t> starts = {0};
  };

  Mumps::Mumps(const int n_unknowns, const std::vector<Indices> &blocks, const Resources &resources)
      : instance(std::make_unique<Instance>(n_unknowns, true, resources))
  {
    std::vector<std::size_t> &starts = instance->starts;
    for (const Indices &block : blocks)
      starts.push_back(starts.back() + block.size() * (block.size() + 1) / 2);
    instance->values.resize(starts.back());
    instance->group_unknowns(blocks);
    instance->choose_ordering();
    if (resources.ranks.size() == 1)
      instance->describe_elements(blocks);
    else
      instance->describe_blocks(blocks);
    instance->run(Instance::analyze);
  }

  Mumps::~Mumps() = default;

  double *Mumps::entries(const int block)
  {
    return instance->values.data() + instance->starts[block];
  }

  bool Mumps::factorize()
  {
    instance->run(Instance::factor);
    const int negative_pivots = instance->mumps.infog[11];
    return !instance->is_singular() && negative_pivots == 0;
  }

  Vector Mumps::solve(Vector right_hand_side)
  {
    return instance->solve(std::move(right_hand_side));
  }
} // namespace mdgice::internal
