#include <mdgice/base/collectives.h>
#include <mdgice/base/parallel.h>
#include <mdgice/linear/block_matrix.h>

#include <Eigen/LU>

#include <set>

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
        // Four short columns at a time are no stream that the processor would fetch by itself.
        constexpr int line = 64 / sizeof *entries;
        for (Eigen::Index offset = 0; offset < 4 * n; offset += line)
          __builtin_prefetch(entries + offset + 64 * line);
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

  Vector BlockMatrix::multiply(const Vector &vector, const Eigen::Index n_rows) const
  {
    const Eigen::Index n = layout.block_size;
    const Vector border = vector.tail(layout.n_border);
    Vector product = Vector::Zero(layout.n_cells * n_rows + layout.n_border);
    parallel_for(layout.end_cell - layout.first_cell,
                 [&](const int index)
                 {
                   const CellRows<Block> &row = rows[layout.first_cell + index];
                   auto own = product.segment(row.cells[0] * n_rows, n_rows);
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

  /// The cell whose elimination discards the least fill comes next (Persson and Peraire, SIAM J.
  /// Sci. Comput. 30(6), 2008). That follows the stream, and crosses a boundary layer in lines.
  void BlockMatrix::order_cells(const std::vector<Vector> &couplings)
  {
    turns.assign(layout.n_cells, layout.n_cells);
    const auto waits = [&](const int cell) { return owns(cell) && turns[cell] == layout.n_cells; };
    const auto fill_of = [&](const int cell)
    {
      const Indices &cells = rows[cell].cells;
      double sum = 0;
      for (std::size_t i = 1; i < cells.size(); ++i)
        for (std::size_t j = 1; j < cells.size(); ++j)
          if (i != j && waits(cells[i]) && waits(cells[j]))
            sum += std::pow(couplings[cells[i]][Eigen::Index(place_of(cell, cells[i]))] *
                                couplings[cell][Eigen::Index(j)],
                            2);
      return std::isnan(sum) ? 0 : sum;
    };
    std::set<std::pair<double, int>> queue;
    std::vector<double> fills(layout.n_cells);
    for (int cell = layout.first_cell; cell < layout.end_cell; ++cell)
      queue.emplace(fills[cell] = fill_of(cell), cell);

    levels.clear();
    std::vector<std::size_t> level_of(layout.n_cells);
    for (int turn = 0; !queue.empty(); ++turn)
    {
      const int cell = queue.extract(queue.begin()).value().second;
      turns[cell] = turn;
      levels.resize(std::max(levels.size(), level_of[cell] + 1));
      levels[level_of[cell]].push_back(cell);
      for (const int other : rows[cell].cells)
        if (waits(other))
        {
          level_of[other] = std::max(level_of[other], level_of[cell] + 1);
          queue.erase({fills[other], other});
          queue.emplace(fills[other] = fill_of(other), other);
        }
    }
  }

  /// Two neighbours of a simplex are hardly ever neighbours themselves, so only the pivots change:
  /// D_i = A_ii - sum_j A_ij D_j^-1 A_ji, over the earlier neighbours j.
  void BlockMatrix::factorize(const std::vector<Vector> &couplings)
  {
    const auto eliminate = [&](const int cell)
    {
      CellRows<Block> &row = rows[cell];
      Matrix pivot = row.blocks[0].cast<double>();
      for (std::size_t k = 1; k < row.cells.size(); ++k)
        if (const int other = row.cells[k]; precedes(other, cell))
          pivot -= Block(row.blocks[k] * rows[other].blocks[place_of(cell, other)]).cast<double>();
      row.blocks[0] = Matrix(pivot.partialPivLu().inverse()).cast<Block::Scalar>();
      for (std::size_t k = 1; k < row.cells.size(); ++k)
        if (precedes(cell, row.cells[k]))
          row.blocks[k] = row.blocks[0] * row.blocks[k];
    };
    order_cells(couplings);
    for (const Indices &level : levels)
      for_each_cell(level, eliminate);
  }

  std::size_t BlockMatrix::place_of(const int cell, const int other) const
  {
    const Indices &cells = rows[other].cells;
    return std::find(cells.begin(), cells.end(), cell) - cells.begin();
  }

  /// This is M^-1 (b + (M - A) x). Within a rank, M - A is L D^-1 U less its diagonal blocks, so
  /// the forward sweep reads each block once, and A x is never formed.
  Vector BlockMatrix::relax(const Vector &right_hand_side, const Vector &start) const
  {
    const Eigen::Index n = layout.block_size;
    const Vector border = start.tail(layout.n_border);
    Vector result = Vector::Zero(start.size());

    // A column for each later neighbour, which multiplies it by its block of L.
    std::vector<Matrix> passed(layout.n_cells);
    const auto forwards = [&](const int cell)
    {
      const CellRows<Block> &row = rows[cell];
      Vector rest =
          times(row.by_border, Vector(border(row.border))) - right_hand_side.segment(cell * n, n);
      Matrix &own = passed[cell].setZero(n, Eigen::Index(row.cells.size()));
      for (std::size_t k = 1; k < row.cells.size(); ++k)
        if (const int other = row.cells[k]; precedes(other, cell))
          add_product(row.blocks[k], &passed[other](0, place_of(cell, other)), rest.data());
        else
          add_product(row.blocks[k], &start[other * n], owns(other) ? &own(0, k) : rest.data());
      add_product(row.blocks[0], rest.data(), own.data());
      result.segment(cell * n, n) = -own.col(0);
      own.colwise() -= Vector(own.rowwise().sum());
    };
    const auto backwards = [&](const int cell)
    {
      const CellRows<Block> &row = rows[cell];
      Vector sum = Vector::Zero(n);
      for (std::size_t k = 1; k < row.cells.size(); ++k)
        if (precedes(cell, row.cells[k]))
          add_product(row.blocks[k], &result[row.cells[k] * n], sum.data());
      result.segment(cell * n, n) -= sum;
    };
    for (const Indices &level : levels)
      for_each_cell(level, forwards);
    for (auto level = levels.rbegin(); level != levels.rend(); ++level)
      for_each_cell(*level, backwards);
    sum_in_place(ranks, result.data(), result.size());
    result.tail(layout.n_border) = border;
    return result;
  }
} // namespace mdgice::internal
