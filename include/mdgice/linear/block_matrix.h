#pragma once

#include <mdgice/base/resources.h>
#include <mdgice/base/types.h>

#include <functional>

namespace mdgice::internal
{
  /// The unknowns of a matrix with a dense block for each cell and each of its neighbours. Those of
  /// the cells come first. The last few, the border, may couple to any cell.
  struct CellLayout
  {
    int n_unknowns() const { return first_of_border() + n_border; }
    int first_of_border() const { return n_cells * block_size; }

    int n_cells = 0;
    int block_size = 0;
    int n_border = 0;

    /// This rank holds the rows of the cells from `first_cell` up to `end_cell`.
    int first_cell = 0;
    int end_cell = 0;
  };

  /// The rows of one cell, and what the cell adds to the rows of the border.
  template <typename Block>
  struct CellRows
  {
    /// The cell itself and then its neighbours, with a block for each.
    Indices cells;
    std::vector<Block> blocks;

    /// The unknowns of the border on which the rows depend, counted from the border's first.
    Indices border;
    Matrix by_border;

    /// The border's rows to which the cell adds. They depend on its own unknowns and on `border`.
    Indices border_rows;
    Matrix border_by_cell;
    Matrix border_by_border;
  };

  /// Gives the rows of a cell. It is called from many threads at once.
  using RowFunction = std::function<CellRows<Matrix>(int cell)>;

  /// Such a matrix, with the incomplete LU factors of its cells' blocks. All ranks call it
  /// together, with whole vectors. No result depends on the number of threads.
  class BlockMatrix
  {
  public:
    BlockMatrix(const CellLayout &layout, const Ranks &ranks);

    /// Different cells may be set at once.
    void set_rows(int cell, CellRows<Matrix> own);

    /// Before factorize(). The blocks may have fewer rows than columns: `n_rows`.
    Vector multiply(const Vector &vector, Eigen::Index n_rows) const;

    /// Replaces the blocks by M = (D + L) (I + D^-1 U), their ILU(0) without the couplings between
    /// ranks. It is exact for a chain of cells, such as a stack across a boundary layer. The
    /// `couplings` of each cell estimate the norm of each of its blocks over its own.
    void factorize(const std::vector<Vector> &couplings);

    /// After factorize(): x + M^-1 (b - A x) in the cells, while the border keeps its x.
    Vector relax(const Vector &right_hand_side, const Vector &start) const;

  private:
    using Block = Eigen::MatrixXf;

    bool owns(const int cell) const { return cell >= layout.first_cell && cell < layout.end_cell; }
    bool precedes(const int first, const int second) const
    {
      return owns(first) && owns(second) && turns[first] < turns[second];
    }

    /// The number of the `cell` among the neighbours of the `other`.
    std::size_t place_of(int cell, int other) const;
    void order_cells(const std::vector<Vector> &couplings);

    CellLayout layout;
    Ranks ranks;

    /// They are empty for the cells of other ranks. The factors have D^-1 as a cell's own block,
    /// and D^-1 U as those of its later neighbours.
    std::vector<CellRows<Block>> rows;

    /// Of each cell in the elimination.
    Indices turns;

    /// The cells of a level wait only for those of earlier levels.
    std::vector<Indices> levels;
  };
} // namespace mdgice::internal
