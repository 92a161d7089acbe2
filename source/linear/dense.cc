#include <mdgice/base/parallel.h>
#include <mdgice/linear/dense.h>

namespace mdgice::internal
{
  namespace
  {
    /// In tiles. A strip of this many columns stays in the first cache, and this many strips of
    /// them in the second.
    constexpr int chunk_width = 33;
    constexpr int band_height = 24;

    /// Some columns of a factor, from their diagonal tile down.
    struct Chunk
    {
      int first;
      int width;
      std::ptrdiff_t offset;

      Strips in(double *factor) const { return {factor + offset, tile * width}; }
    };

    std::ptrdiff_t end_of(const Chunk &chunk, const FrontShape &shape)
    {
      return chunk.offset +
             std::ptrdiff_t(tile) * tile * chunk.width * (shape.height() - chunk.first);
    }

    std::vector<Chunk> chunks_of(const FrontShape &shape)
    {
      const int count = (shape.leading + chunk_width - 1) / chunk_width;
      std::vector<Chunk> chunks;
      for (int index = 0; index < count; ++index)
      {
        const int first = index * shape.leading / count;
        chunks.push_back({first, (index + 1) * shape.leading / count - first,
                          index == 0 ? 0 : end_of(chunks.back(), shape)});
      }
      return chunks;
    }

    /// Calls `work` for bands that cover the rows, on all threads if they are many. The lowest
    /// bands of a triangle are the longest, so they go first.
    void for_bands(const TileRange rows, const std::function<void(TileRange)> &work)
    {
      const int n_bands = (rows.end - rows.first + band_height - 1) / band_height;
      const auto band = [&](const int index)
      {
        const int end = rows.end - index * band_height;
        work({std::max(rows.first, end - band_height), end});
      };
      if (n_bands > 3)
        parallel_for(n_bands, band);
      else
        for (int index = 0; index < n_bands; ++index)
          band(index);
    }

    /// Makes the columns of `rows` the rows of strips, and marks the runs that are not zero.
    void pack(const Eigen::Ref<const Matrix> &rows, const int run_length, const Strips &strips,
              std::vector<std::uint32_t> &runs)
    {
      using Piece = Eigen::Matrix<double, tile, Eigen::Dynamic>;
      for (int strip = 0; strip < static_cast<int>(runs.size()); ++strip)
      {
        runs[strip] = 0;
        const int first = tile * strip;
        const int count = std::min<int>(tile, static_cast<int>(rows.cols()) - first);
        for (int start = 0; start < rows.rows(); start += run_length)
        {
          const auto source = rows.block(start, first, run_length, count);
          Eigen::Map<Piece> piece(strips.strip(strip) + std::ptrdiff_t(tile) * start, tile,
                                  run_length);
          const bool is_zero = source.row(0).isZero(0) && source.cwiseAbs().sum() == 0;
          if (is_zero || count < tile)
            piece.setZero();
          if (is_zero)
            continue;
          runs[strip] |= 1U << static_cast<unsigned int>(start / run_length);
          if (count == tile)
            piece = source.leftCols<tile>().transpose();
          else
            piece.topRows(count) = source.transpose();
        }
      }
    }

    using StripView = Eigen::Map<const Eigen::Matrix<double, tile, Eigen::Dynamic>>;
    using TileVector = Eigen::Matrix<double, tile, 1>;

    /// One column of a strip. Substitution waits for the memory, so this also fetches that column
    /// of the strip that is `ahead` of it.
    Eigen::Map<const TileVector> read_column(const StripView &strip, const Eigen::Index column,
                                             const int ahead)
    {
      const double *numbers = strip.col(column).data();
      __builtin_prefetch(numbers + ahead * strip.size(), 0, 2);
      return Eigen::Map<const TileVector>(numbers);
    }
  } // namespace

  // NOLINTNEXTLINE(performance-unnecessary-value-param): a Ref is a view, and is written through.
  void gram_matrix(const Eigen::Ref<const Matrix> &rows, Eigen::Ref<Matrix> product,
                   const int n_runs, const Kernels &loops)
  {
    const int size = static_cast<int>(rows.cols());
    const int run_length = static_cast<int>(rows.rows()) / n_runs;
    if (run_length == 0)
    {
      product.setZero();
      return;
    }
    const int depth = run_length * std::clamp(tile * chunk_width / run_length, 1, 32);
    Matrix packed(tile * n_tiles(size), depth);
    std::vector<std::uint32_t> runs(n_tiles(size));
    for (int start = 0; start < rows.rows(); start += depth)
    {
      const Strips strips = {packed.data(), std::min<int>(depth, int(rows.rows()) - start)};
      pack(rows.middleRows(start, strips.n_columns), run_length, strips, runs);
      loops.square({strips, run_length, runs.data()}, product.data(), product.outerStride(), size,
                   start > 0);
    }
  }

  std::ptrdiff_t FrontShape::factor_size() const
  {
    return leading == 0 ? 0 : end_of(chunks_of(*this).back(), *this);
  }

  bool eliminate(const FrontShape &shape, double *panel, double *rest, double *factor,
                 const Kernels &loops)
  {
    for (const Chunk &chunk : chunks_of(shape))
    {
      const Trapezoid columns = Trapezoid{panel, shape.height()}.from(chunk.first);
      const Strips strips = chunk.in(factor);
      if (!loops.factorize(columns, strips, {0, chunk.width}))
        return false;
      for_bands({chunk.width, columns.height},
                [&](const TileRange rows) { loops.factorize(columns, strips, rows); });

      const int n_later = shape.leading - chunk.first - chunk.width;
      for_bands({0, columns.height - chunk.width},
                [&](const TileRange rows)
                {
                  loops.subtract_square(strips.from(chunk.width), columns.from(chunk.width), rows,
                                        n_later);
                  loops.subtract_square(strips.from(chunk.width + n_later), {rest, shape.remaining},
                                        {rows.first - n_later, rows.end - n_later},
                                        shape.remaining);
                });
    }
    return true;
  }

  void substitute_forwards(const FrontShape &shape, double *factor, Vector &values)
  {
    for (const Chunk &chunk : chunks_of(shape))
    {
      double *own = values.data() + Eigen::Index(tile) * chunk.first;
      for (int strip = 0; strip < shape.height() - chunk.first; ++strip)
      {
        const StripView rows(chunk.in(factor).strip(strip), tile, Eigen::Index(tile) * chunk.width);
        const Eigen::Index top = Eigen::Index(tile) * strip;
        TileVector part(own + top);
        for (Eigen::Index column = 0; column < std::min(top, rows.cols()); ++column)
          part -= own[column] * read_column(rows, column, 2);
        TileVector::Map(own + top) = part;
        for (int column = 0; column < tile && strip < chunk.width; ++column)
        {
          own[top + column] *= rows(column, top + column);
          for (int row = column + 1; row < tile; ++row)
            own[top + row] -= own[top + column] * rows(row, top + column);
        }
      }
    }
  }

  void substitute_backwards(const FrontShape &shape, double *factor, Vector &values)
  {
    const std::vector<Chunk> chunks = chunks_of(shape);
    for (auto chunk = chunks.rbegin(); chunk != chunks.rend(); ++chunk)
    {
      double *own = values.data() + Eigen::Index(tile) * chunk->first;
      // Each column's products are summed over the strips first, and over a strip's rows last.
      Eigen::Matrix<double, tile, Eigen::Dynamic> sums =
          Matrix::Zero(tile, Eigen::Index(tile) * chunk->width);
      for (int strip = shape.height() - chunk->first - 1; strip >= 0; --strip)
      {
        const StripView rows(chunk->in(factor).strip(strip), tile, sums.cols());
        const Eigen::Index top = Eigen::Index(tile) * strip;
        for (int column = tile - 1; column >= 0 && strip < chunk->width; --column)
        {
          own[top + column] -= sums.col(top + column).sum();
          for (int row = column + 1; row < tile; ++row)
            own[top + column] -= own[top + row] * rows(row, top + column);
          own[top + column] *= rows(column, top + column);
        }
        const TileVector solved(own + top);
        for (Eigen::Index column = 0; column < std::min(top, rows.cols()); ++column)
          sums.col(column) += solved.cwiseProduct(read_column(rows, column, -2));
      }
    }
  }
} // namespace mdgice::internal
