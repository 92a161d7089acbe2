#pragma once

#include <cstddef>
#include <cstdint>

/// The innermost loops of the dense algebra. BLAS would copy its operands into the order in which
/// its registers take them, on every call; on the small fronts of a mesh that costs as much as the
/// arithmetic. These loops keep a factor in that order for good.
namespace mdgice::internal
{
  /// Matrices are padded to whole tiles of this many rows and columns.
  constexpr int tile = 8;

  constexpr int n_tiles(const int size)
  {
    return (size + tile - 1) / tile;
  }

  /// A view of the tiles on and below the diagonal of a matrix. Each column is contiguous.
  struct Trapezoid
  {
    /// The numbers in the first `count` columns of tiles.
    std::ptrdiff_t size(const int count) const
    {
      return std::ptrdiff_t(tile) * tile * count * (2 * height - count + 1) / 2;
    }

    std::ptrdiff_t stride(const int tile_column) const
    {
      return std::ptrdiff_t(tile) * (height - tile_column);
    }

    /// Entry `row` of this is the matrix's, from the diagonal tile's first row on.
    double *column(const int index) const
    {
      const int block = index / tile;
      return data + (size(block) + index % tile * stride(block) - std::ptrdiff_t(tile) * block);
    }

    /// The part from the diagonal tile `first` on.
    Trapezoid from(const int first) const { return {data + size(first), height - first}; }

    double *data = nullptr;

    /// In tiles.
    int height = 0;
  };

  /// A view of a matrix in strips of `tile` rows. A strip is contiguous, column after column.
  struct Strips
  {
    std::ptrdiff_t stride() const { return std::ptrdiff_t(tile) * n_columns; }
    double *strip(const int index) const { return data + index * stride(); }
    Strips from(const int first) const { return {strip(first), n_columns}; }

    double *data = nullptr;
    int n_columns = 0;
  };

  /// The tiles from `first` to before `end`.
  struct TileRange
  {
    int first;
    int end;
  };

  /// Strips whose columns come in runs. Each strip has a bit for each run in which it is not zero.
  struct SparseStrips
  {
    Strips strips;
    int run_length;
    const std::uint32_t *runs;
  };

  /// The loops for one width of vector registers.
  struct Kernels
  {
    /// Computes some strips of the Cholesky factor of a panel's leading columns, given the diagonal
    /// strips before them. Returns false on a pivot that is not positive.
    bool (*factorize)(const Trapezoid &panel, const Strips &factor, TileRange rows);

    /// Subtracts factor factor^T from some rows of the first `width` tile columns of `target`.
    void (*subtract_square)(const Strips &factor, const Trapezoid &target, TileRange rows,
                            int width);

    /// Sets the lower triangle of a plain matrix of `size` rows to that of factor factor^T, or adds
    /// that to it.
    void (*square)(const SparseStrips &factor, double *target, std::ptrdiff_t stride, int size,
                   bool adds);
  };

  /// Those of this processor's widest registers that hold at most `widest` numbers.
  Kernels kernels(int widest = tile);
} // namespace mdgice::internal
