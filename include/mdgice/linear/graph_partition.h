#pragma once

#include <mdgice/base/types.h>

namespace mdgice::internal
{
  struct PartitionEffort
  {
    /// The best of this many cuts is kept.
    int n_trials;

    /// A part may exceed the mean by this many thousandths, for the sake of a shorter cut.
    int imbalance;
  };

  /// The part of each vertex of a graph, by METIS. Throws std::bad_alloc or SolverError if that
  /// fails.
  Indices partition_graph(const std::vector<Indices> &neighbours, int n_parts,
                          const PartitionEffort &effort);
} // namespace mdgice::internal
