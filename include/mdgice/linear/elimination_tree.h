#pragma once

#include <mdgice/linear/dense.h>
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
      Indices remaining() const { return {unknowns.begin() + n_pivots, unknowns.end()}; }

      /// The pivots are padded to whole tiles, which moves the other unknowns down in the front.
      FrontShape shape() const { return {n_tiles(n_pivots), n_tiles(n_remaining())}; }
      int position(const int entry) const
      {
        return entry < n_pivots ? entry : entry - n_pivots + tile * n_tiles(n_pivots);
      }
    };

    explicit EliminationTree(const BlockPattern &pattern);

    /// The positions of some of a patch's unknowns in its front.
    Indices positions(const Patch &patch, const Indices &unknowns) const;

    /// The operations of a factorisation, the numbers in its factor, and about the most that it
    /// holds beside those.
    double n_operations() const;
    double factor_size() const;
    double work_size() const;

    /// Halves come before their union, so the last patch holds all cells. What remains of it are
    /// the unknowns shared with other ranks.
    std::vector<Patch> patches;

    /// When each unknown is eliminated.
    Indices rank;
  };
} // namespace mdgice::internal
