#include <mdgice/base/parallel.h>
#include <mdgice/linear/front.h>

namespace mdgice::internal
{
  Contribution::Contribution(Indices rising_positions)
      : positions(std::move(rising_positions))
  {
    const int size = static_cast<int>(positions.size());
    lower.height = n_tiles(size);
    for (int end = 1; end <= size; ++end)
      if (end == size || positions[end] != positions[end - 1] + 1)
        run_ends.push_back(end);
  }

  FrontAssembler::FrontAssembler(const FrontShape &shape, double *panel, double *rest)
      : shape(shape)
      , columns(std::size_t(tile) * shape.height())
  {
    const int split = tile * shape.leading;
    for (int column = 0; column < tile * shape.height(); ++column)
      columns[column] = column < split
                            ? Trapezoid{panel, shape.height()}.column(column)
                            : Trapezoid{rest, shape.remaining}.column(column - split) - split;
  }

  void FrontAssembler::start(const std::vector<const Contribution *> &contributions,
                             const int n_pivots)
  {
    // A column of tiles is finished while it is in the cache.
    const auto sum_up = [&](const int block)
    {
      const int first = tile * block;
      std::fill_n(columns[first] + first, tile * tile * (shape.height() - block), 0.);
      for (const Contribution *contribution : contributions)
        extend(*contribution, first, first + tile);
    };
    constexpr int tall = 100;
    if (shape.height() > tall)
      parallel_for(shape.height(), sum_up);
    else
      for (int block = 0; block < shape.height(); ++block)
        sum_up(block);
    for (int padding = n_pivots; padding < tile * shape.leading; ++padding)
      columns[padding][padding] = 1;
  }

  /// Adds what belongs in the columns from `first` to before `end`.
  void FrontAssembler::extend(const Contribution &contribution, const int first, const int end)
  {
    const Indices &positions = contribution.positions;
    const Indices &run_ends = contribution.run_ends;
    const auto column_at = [&](const int position) {
      return int(std::lower_bound(positions.begin(), positions.end(), position) -
                 positions.begin());
    };
    const int first_column = column_at(first);
    auto first_run = std::upper_bound(run_ends.begin(), run_ends.end(), first_column);
    for (int column = first_column, last = column_at(end); column < last; ++column)
    {
      first_run += *first_run == column ? 1 : 0;
      const double *source = contribution.lower.column(column);
      double *target = columns[positions[column]];
      int row = column;
      for (auto run_end = first_run; run_end != run_ends.end(); row = *run_end++)
      {
        double *__restrict to = target + positions[row];
        const double *__restrict from = source + row;
        for (int i = 0, length = *run_end - row; i < length; ++i)
          to[i] += from[i];
      }
    }
  }

  void FrontAssembler::add(const Matrix &lower, const Indices &positions)
  {
    for (int column = 0; column < lower.cols(); ++column)
      for (int row = column; row < lower.rows(); ++row)
        columns[std::min(positions[row], positions[column])]
               [std::max(positions[row], positions[column])] += lower(row, column);
  }
} // namespace mdgice::internal
