#include <mdgice/linear/kernels.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

namespace mdgice::internal
{
  namespace
  {
    /// The compiler's vectors of `width` numbers.
    template <int width>
    struct Register
    {
      // NOLINTNEXTLINE(modernize-use-using): an alias would drop the attribute.
      typedef double Type __attribute__((vector_size(width * sizeof(double))));

      /// Read once. GCC would read plain memory again for each product, at half the speed.
      // NOLINTNEXTLINE(modernize-use-using): as above.
      typedef const volatile Type Source __attribute__((aligned(sizeof(double))));
    };

    /// `n_strips` strips times the transpose of `width` rows of another, summed in registers.
    template <int width, int n_strips>
    class Product
    {
    public:
      /// Adds the columns from `first` to before `end`.
      void add(const Strips &left, const double *right, const int first, const int end)
      {
#pragma GCC unroll 2
        for (int top = 0; top < n_parts; top += parts_per_pass)
          for (std::ptrdiff_t at = std::ptrdiff_t(tile) * first; at < std::ptrdiff_t(tile) * end;
               at += tile)
          {
            // NOLINTNEXTLINE(modernize-avoid-c-arrays): see `sums`.
            Vector values[parts_per_pass];
#pragma GCC unroll 4
            for (int part = 0; part < parts_per_pass; ++part)
            {
              const int row = (top + part) * width;
              values[part] = *reinterpret_cast<typename Register<width>::Source *>(
                  left.strip(row / tile) + at + row % tile);
            }
#pragma GCC unroll 8
            for (int column = 0; column < width; ++column)
#pragma GCC unroll 4
              for (int part = 0; part < parts_per_pass; ++part)
                sums[column][top + part] += values[part] * right[at + column];
          }
      }

      /// Sets the numbers at `to(row, column)` to `sign` times the product, plus those at `from`
      /// unless that is null.
      template <int sign, typename From, typename To>
      void store(const From &from, const To &to) const
      {
#pragma GCC unroll 8
        for (int column = 0; column < width; ++column)
#pragma GCC unroll 8
          for (int part = 0; part < n_parts; ++part)
          {
            Vector values = {};
            if constexpr (!std::is_null_pointer_v<From>)
              std::memcpy(&values, from(part * width, column), sizeof values);
            values = sign > 0 ? values + sums[column][part] : values - sums[column][part];
            std::memcpy(to(part * width, column), &values, sizeof values);
          }
      }

    private:
      using Vector = typename Register<width>::Type;
      static constexpr int n_parts = n_strips * tile / width;

      /// AVX2's sixteen registers hold the sums of a strip and a half.
      static constexpr int parts_per_pass = n_strips == 3 ? 3 : n_parts;

      // NOLINTNEXTLINE(modernize-avoid-c-arrays): a template argument would drop the attribute.
      Vector sums[width][n_parts] = {};
    };

    auto entries(double *corner, const std::ptrdiff_t stride)
    {
      return [=](const int row, const int column) { return corner + column * stride + row; };
    }

    /// Calls `work` for groups of strips, of as many as the registers hold, with the first strip
    /// and their number as a type.
    template <int width, typename Work>
    void for_groups(int first, const int end, const Work &work)
    {
      if constexpr (width > 2)
        for (; end - first >= 3 && (width < tile || end - first != 4); first += 3)
          work(first, std::integral_constant<int, 3>());
      if constexpr (width == tile)
        for (; end - first >= 2; first += 2)
          work(first, std::integral_constant<int, 2>());
      for (; first < end; ++first)
        work(first, std::integral_constant<int, 1>());
    }

    /// The diagonal ends up inverted, which spares all later divisions.
    bool factorize_tile(double *values)
    {
      const auto entry = entries(values, tile);
      for (int column = 0; column < tile; ++column)
      {
        const double pivot = *entry(column, column);
        if (!(pivot > 0) || !std::isfinite(pivot))
          return false;
        const double inverse = 1 / std::sqrt(pivot);
        for (int row = column + 1; row < tile; ++row)
          *entry(row, column) *= inverse;
        *entry(column, column) = inverse;
        for (int later = column + 1; later < tile; ++later)
          for (int row = later; row < tile; ++row)
            *entry(row, later) -= *entry(row, column) * *entry(later, column);
      }
      return true;
    }

    /// Multiplies a tile from the right by the inverse transpose of a factorised one.
    template <int width>
    void divide_tile(double *values, const double *diagonal)
    {
      for (int row = 0; row < tile; row += width)
      {
        // NOLINTNEXTLINE(modernize-avoid-c-arrays): a template argument would drop the attribute.
        typename Register<width>::Type columns[tile];
#pragma GCC unroll 8
        for (std::ptrdiff_t column = 0; column < tile; ++column)
        {
          std::memcpy(&columns[column], values + column * tile + row, sizeof columns[0]);
#pragma GCC unroll 8
          for (std::ptrdiff_t earlier = 0; earlier < column; ++earlier)
            columns[column] -= columns[earlier] * diagonal[earlier * tile + column];
          columns[column] *= diagonal[column * tile + column];
          std::memcpy(values + column * tile + row, &columns[column], sizeof columns[0]);
        }
      }
    }

    /// Copies tiles of the panel to the factor, less what the columns before them contribute.
    template <int width, int n_strips>
    void reduce_tiles(const Trapezoid &panel, const Strips &factor, const int strip,
                      const int block)
    {
      for (int first = tile * block; first < tile * (block + 1); first += width)
      {
        Product<width, n_strips> product;
        product.add(factor.from(strip), factor.strip(block) + first % tile, 0, tile * block);
        product.template store<-1>(
            entries(panel.column(first) + std::ptrdiff_t(tile) * strip, panel.stride(block)),
            [&](const int row, const int column)
            { return factor.strip(strip + row / tile) + (first + column) * tile + row % tile; });
      }
    }

    template <int width>
    bool factorize(const Trapezoid &panel, const Strips &factor, const TileRange rows)
    {
      const auto tile_at = [&](const int strip, const int block)
      { return factor.strip(strip) + std::ptrdiff_t(tile) * tile * block; };
      const int n_blocks = factor.n_columns / tile;
      bool is_definite = true;
      for_groups<width>(rows.first, rows.end,
                        [&](const int first, const auto count)
                        {
                          for (int block = 0; block < std::min(n_blocks, first + count); ++block)
                          {
                            if (block <= first)
                              reduce_tiles<width, count>(panel, factor, first, block);
                            for (int strip = std::max(first, block); strip < first + count; ++strip)
                            {
                              if (block > first)
                                reduce_tiles<width, 1>(panel, factor, strip, block);
                              if (strip == block)
                                is_definite = factorize_tile(tile_at(block, block)) && is_definite;
                              else
                                divide_tile<width>(tile_at(strip, block), tile_at(block, block));
                            }
                          }
                        });
      return is_definite;
    }

    template <int width, int n_strips, typename Address>
    void prefetch(const Address &address)
    {
#pragma GCC unroll 24
      for (int line = 0; line < n_strips * width; ++line)
        __builtin_prefetch(address(line / width * tile, line % width), 1);
    }

    template <int width>
    void subtract_square(const Strips &factor, const Trapezoid &target, const TileRange rows,
                         const int n_blocks)
    {
      for (int first = 0; first < tile * std::min(n_blocks, rows.end); first += width)
      {
        const int block = first / tile;
        double *column = target.column(first);
        for_groups<width>(std::max(block, rows.first), rows.end,
                          [&](const int strip, const auto count)
                          {
                            const auto address = entries(column + std::ptrdiff_t(tile) * strip,
                                                         target.stride(block));
                            prefetch<width, count>(address);
                            Product<width, count> product;
                            product.add(factor.from(strip), factor.strip(block) + first % tile, 0,
                                        factor.n_columns);
                            product.template store<-1>(address, address);
                          });
      }
    }

    /// Stores what lies within a corner of the target that has only so many rows and columns.
    template <int width, int n_strips, typename Address>
    void store_clipped(const Product<width, n_strips> &product, const Address &address,
                       const int n_rows, const int n_columns, const bool adds)
    {
      constexpr int height = n_strips * tile;
      std::array<double, std::size_t(height) * width> buffer;
      const auto buffered = entries(buffer.data(), height);
      product.template store<1>(nullptr, buffered);
      for (int column = 0; column < std::min(n_columns, width); ++column)
        for (int row = 0; row < std::min(n_rows, height); ++row)
          *address(row, column) = *buffered(row, column) + (adds ? *address(row, column) : 0);
    }

    template <int width>
    void square(const SparseStrips &factor, double *target, const std::ptrdiff_t stride,
                const int size, const bool adds)
    {
      for (int first = 0; first < size; first += width)
        for_groups<width>(
            first / tile, n_tiles(size),
            [&](const int strip, const auto count)
            {
              std::uint32_t runs = 0;
              for (int member = 0; member < count; ++member)
                runs |= factor.runs[strip + member] & factor.runs[first / tile];
              Product<width, count> product;
              for (int start = 0; runs != 0; runs >>= 1U, start += factor.run_length)
                if ((runs & 1U) != 0)
                  product.add(factor.strips.from(strip),
                              factor.strips.strip(first / tile) + first % tile, start,
                              start + factor.run_length);

              const auto address = entries(target + first * stride + tile * strip, stride);
              if (tile * (strip + count) > size)
                store_clipped(product, address, size - tile * strip, size - first, adds);
              else if (adds)
                product.template store<1>(address, address);
              else
                product.template store<1>(nullptr, address);
            });
    }

    // A function with all that it calls, compiled for one instruction set. One program thus runs
    // at full speed on every processor.
    template <auto function, typename... Arguments>
    [[gnu::flatten]] auto portable(Arguments... arguments)
    {
      return function(arguments...);
    }

#ifdef __x86_64__
    template <auto function, typename... Arguments>
    [[gnu::flatten, gnu::target("avx2,fma")]] auto for_avx2(Arguments... arguments)
    {
      return function(arguments...);
    }

    template <auto function, typename... Arguments>
    [[gnu::flatten, gnu::target("avx512f")]] auto for_avx512(Arguments... arguments)
    {
      return function(arguments...);
    }
#endif
  } // namespace

  Kernels kernels([[maybe_unused]] const int widest)
  {
#ifdef __x86_64__
    if (widest >= 8 && __builtin_cpu_supports("avx512f"))
      return {for_avx512<factorize<8>>, for_avx512<subtract_square<8>>, for_avx512<square<8>>};
    if (widest >= 4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
      return {for_avx2<factorize<4>>, for_avx2<subtract_square<4>>, for_avx2<square<4>>};
#endif
    return {portable<factorize<2>>, portable<subtract_square<2>>, portable<square<2>>};
  }
} // namespace mdgice::internal
