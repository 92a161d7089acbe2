#include <mdgice/base/collectives.h>
#include <mdgice/base/parallel.h>
#include <mdgice/linear/block_matrix.h>

#include <Eigen/LU>

namespace mdgice::internal
{
  namespace
  {
    /// Adds a product to `sum` in double precision, whatever the block is stored in.
    template <typename Block>
    void add_product(const Block &block, const double *vector, double *__restrict sum)
    {
      const Eigen::Index n = block.rows();
      Eigen::Index column = 0;
      for (; column + 4 <= block.cols(); column += 4)
      {
        const auto *entries = &block(0, column);
        const std::array<double, 4> x = {
            {vector[column], vector[column + 1], vector[column + 2], vector[column + 3]}};
        for (Eigen::Index row = 0; row < n; ++row)
          sum[row] += x[0] * entries[row] + x[1] * entries[n + row] + x[2] * entries[2 * n + row] +
                      x[3] * entries[3 * n + row];
      }
      for (; column < block.cols(); ++column)
        Vector::Map(sum, n) += vector[column] * block.col(column).template cast<double>();
    }

    template <typename Block>
    Vector times(const Block &block, const Eigen::Ref<const Vector> &vector)
    {
      Vector product = Vector::Zero(block.rows());
      add_product(block, vector.data(), product.data());
      return product;
    }

    void for_each_cell(const Indices &cells, const std::function<void(int)> &work)
    {
      parallel_for(static_cast<int>(cells.size()), [&](const int index) { work(cells[index]); });
    }
  } // namespace

  BlockMatrix::BlockMatrix(const CellLayout &layout, const Ranks &ranks)
      : layout(layout)
      , ranks(ranks)
      , rows(layout.n_cells)
      , inverse_pivots(layout.n_cells)
  {
  }

  void BlockMatrix::set_rows(const int cell, CellRows<Matrix> own)
  {
    std::vector<Block> blocks = std::move(rows[cell].blocks);
    blocks.resize(own.blocks.size());
    for (std::size_t index = 0; index < blocks.size(); ++index)
      blocks[index] = own.blocks[index].cast<Block::Scalar>();
    rows[cell] = {std::move(own.cells),           std::move(blocks),
                  std::move(own.border),          std::move(own.by_border),
                  std::move(own.border_rows),     std::move(own.border_by_cell),
                  std::move(own.border_by_border)};
  }

  Vector BlockMatrix::multiply(const Vector &vector) const
  {
    const Eigen::Index n = layout.block_size;
    const Vector border = vector.tail(layout.n_border);
    Vector product = Vector::Zero(vector.size());
    parallel_for(layout.end_cell - layout.first_cell,
                 [&](const int index)
                 {
                   const CellRows<Block> &row = rows[layout.first_cell + index];
                   auto own = product.segment(row.cells[0] * n, n);
                   own = times(row.by_border, Vector(border(row.border)));
                   for (std::size_t k = 0; k < row.cells.size(); ++k)
                     add_product(row.blocks[k], &vector[row.cells[k] * n], own.data());
                 });
    for (const CellRows<Block> &row : rows)
      if (!row.border_rows.empty())
        product.tail(layout.n_border)(row.border_rows) +=
            times(row.border_by_cell, vector.segment(row.cells[0] * n, n)) +
            times(row.border_by_border, Vector(border(row.border)));
    sum_in_place(ranks, product.data(), product.size());
    return product;
  }

  void BlockMatrix::find_levels()
  {
    levels.clear();
    std::vector<std::size_t> level_of(layout.n_cells);
    for (int cell = layout.first_cell; cell < layout.end_cell; ++cell)
    {
      for (const int other : rows[cell].cells)
        if (owns(other) && other < cell)
          level_of[cell] = std::max(level_of[cell], level_of[other] + 1);
      levels.resize(std::max(levels.size(), level_of[cell] + 1));
      levels[level_of[cell]].push_back(cell);
    }
  }

  /// Two neighbours of a simplex are hardly ever neighbours themselves, so only the pivots change:
  /// D_i = A_ii - sum_j A_ij D_j^-1 A_ji, over the earlier neighbours j.
  void BlockMatrix::factorize()
  {
    const auto find_pivot = [&](const int cell)
    {
      const CellRows<Block> &row = rows[cell];
      Matrix pivot = row.blocks[0].cast<double>();
      for (std::size_t k = 1; k < row.cells.size(); ++k)
        if (const int other = row.cells[k]; owns(other) && other < cell)
        {
          const Indices &cells = rows[other].cells;
          const Block &back =
              rows[other].blocks[std::find(cells.begin(), cells.end(), cell) - cells.begin()];
          pivot -= Block(row.blocks[k] * Block(inverse_pivots[other] * back)).cast<double>();
        }
      inverse_pivots[cell] = Matrix(pivot.partialPivLu().inverse()).cast<Block::Scalar>();
    };
    find_levels();
    for (const Indices &level : levels)
      for_each_cell(level, find_pivot);
  }

  Vector BlockMatrix::smooth(const Vector &residual) const
  {
    const Eigen::Index n = layout.block_size;
    Vector result = Vector::Zero(residual.size());
    const auto sweep = [&](const int cell, const bool is_forward)
    {
      const CellRows<Block> &row = rows[cell];
      Vector rest = is_forward ? Vector(-residual.segment(cell * n, n)) : Vector::Zero(n);
      for (std::size_t k = 1; k < row.cells.size(); ++k)
        if (const int other = row.cells[k]; owns(other) && (other < cell) == is_forward)
          add_product(row.blocks[k], &result[other * n], rest.data());
      rest = -rest;
      add_product(inverse_pivots[cell], rest.data(), &result[cell * n]);
    };
    for (const Indices &level : levels)
      for_each_cell(level, [&](const int cell) { sweep(cell, true); });
    for (auto level = levels.rbegin(); level != levels.rend(); ++level)
      for_each_cell(*level, [&](const int cell) { sweep(cell, false); });
    sum_in_place(ranks, result.data(), result.size());
    return result;
  }
} // namespace mdgice::internal
