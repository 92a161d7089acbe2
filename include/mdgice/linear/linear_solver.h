#pragma once

#include <mdgice/base/resources.h>
#include <mdgice/base/types.h>

#include <array>
#include <functional>
#include <memory>

namespace mdgice::internal
{
  /// One rank's part of the structure of a symmetric matrix that is a sum of small dense blocks.
  struct BlockPattern
  {
    struct Block
    {
      /// The cell that the block belongs to, and a neighbour that it couples to or -1.
      std::array<int, 2> cells;

      /// None if the block is another rank's.
      Indices unknowns;
    };

    /// The cells are the rank's own, numbered from zero. The unknowns are those of all ranks.
    int n_cells = 0;
    int n_unknowns = 0;
    std::vector<Block> blocks;

    /// All unknowns that the blocks of several ranks touch, in rising order.
    Indices shared;
  };

  /// Fills the lower triangle of one block. It is called from many threads at once.
  using BlockFunction = std::function<void(int block, Eigen::Ref<Matrix> lower)>;

  /// A direct solver for positive definite matrices of one pattern, which it analyses once. All
  /// ranks call it together, with whole vectors.
  class LinearSolver
  {
  public:
    virtual ~LinearSolver() = default;

    /// Returns false if the matrix is not positive definite to working precision.
    virtual bool factorize(const BlockFunction &matrix) = 0;

    virtual Vector solve(const Vector &right_hand_side) = 0;
  };

  /// Cholesky factorisation by dense elimination of cells, then of ever larger patches of cells.
  /// MUMPS takes the unknowns that ranks share. The result does not depend on the number of
  /// threads.
  std::unique_ptr<LinearSolver> make_patch_solver(const BlockPattern &pattern,
                                                  const Resources &resources);

  /// LDL^T factorisation of the whole matrix by MUMPS.
  std::unique_ptr<LinearSolver> make_mumps_solver(const BlockPattern &pattern,
                                                  const Resources &resources);
} // namespace mdgice::internal
