#pragma once

#include <mdgice/linear/block_matrix.h>
#include <mdgice/linear/sparse_lu.h>

namespace mdgice::internal
{
  /// GMRES for a BlockMatrix. Its preconditioner solves directly for the whole border and a small
  /// subspace of each cell, and then smooths with block ILU. All ranks call it together, with whole
  /// vectors.
  class TwoLevelSolver
  {
  public:
    /// A cell's unknowns are the nodal values of its fields, one field after another. The columns
    /// of `coarse_shapes` span the subspace of one field. `coarse_solver` is for that system.
    TwoLevelSolver(const CellLayout &layout, Matrix coarse_shapes,
                   std::unique_ptr<SparseLU> coarse_solver, const Ranks &ranks);

    /// Asks for this rank's rows.
    void assemble(const RowFunction &function);

    /// Returns false if the matrix is singular.
    bool factorize();

    struct Result
    {
      Vector solution;

      /// Of the preconditioned residual, over its first value.
      double residual = 0;
    };

    /// Lowers that to `tolerance`. If this takes too long, the result is the best so far.
    Result solve(const Vector &right_hand_side, double tolerance);

  private:
    bool is_direct() const { return shapes.rows() == shapes.cols(); }
    int coarse_size() const { return int(layout.block_size / shapes.rows() * shapes.cols()); }

    /// Tests each column of `rows`, which are those of whole cells, with the coarse shapes.
    Matrix restricted(const Eigen::Ref<const Matrix> &rows) const;
    void add_coarse_rows(const CellRows<Matrix> &rows);

    /// The whole vector that solves the coarse system.
    Vector solve_coarse(const Vector &right_hand_side) const;

    CellLayout layout;
    Matrix shapes;
    BlockMatrix matrix;

    /// Its rows, tested with the coarse shapes.
    BlockMatrix coarse_rows;
    std::unique_ptr<SparseLU> coarse_solver;

    /// Of each cell, between assemble() and factorize().
    std::vector<SparseEntries> entries;
    std::vector<Vector> couplings;
  };
} // namespace mdgice::internal
