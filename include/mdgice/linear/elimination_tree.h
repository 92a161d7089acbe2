#pragma once

#include <mdgice/linear/linear_solver.h>

namespace mdgice::internal
{
  /// Nested dissection of a mesh. Each patch of cells is the union of two smaller ones, down to
  /// single cells, and eliminates the unknowns that no block outside it touches.
  struct EliminationTree
  {
    struct Patch
    {
      /// Both are -1 for a single cell.
      std::array<int, 2> halves = {{-1, -1}};
      int n_cells = 1;

      /// The blocks that a single cell brings in.
      Indices blocks;

      /// The unknowns of the patch's dense front, in the order of their elimination. The patch
      /// itself eliminates the first `n_pivots`.
      Indices unknowns;
      int n_pivots = 0;

      int size() const { return static_cast<int>(unknowns.size()); }
      int n_remaining() const { return size() - n_pivots; }
    };

    explicit EliminationTree(const BlockPattern &pattern);

    /// The places of some of a patch's unknowns in its front.
    Indices positions(const Patch &patch, const Indices &unknowns) const;

    /// The operations of a factorisation, and the numbers that it holds at its peak.
    double n_operations() const;
    double n_stored() const;

    /// Halves come before their union, so the last patch is the whole mesh.
    std::vector<Patch> patches;

    /// When each unknown is eliminated.
    Indices rank;
  };
} // namespace mdgice::internal
