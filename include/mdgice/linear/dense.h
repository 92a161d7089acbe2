#pragma once

#include <mdgice/base/types.h>
#include <mdgice/linear/kernels.h>

namespace mdgice::internal
{
  /// Sets the lower triangle of `product` to that of rows^T rows, and may change the upper. The
  /// rows come in `n_runs` runs of one length. Columns that are zero throughout a run cost less.
  void gram_matrix(const Eigen::Ref<const Matrix> &rows, Eigen::Ref<Matrix> product, int n_runs = 1,
                   const Kernels &loops = kernels());

  /// A symmetric matrix whose leading unknowns are to be eliminated, in tiles. Padding among those
  /// unknowns has ones on the diagonal.
  struct FrontShape
  {
    /// The numbers in the leading columns, in the lower triangle of the rest, and in the leading
    /// columns of the Cholesky factor.
    std::ptrdiff_t panel_size() const { return Trapezoid{nullptr, height()}.size(leading); }
    std::ptrdiff_t rest_size() const { return Trapezoid{nullptr, remaining}.size(remaining); }
    std::ptrdiff_t factor_size() const;

    int height() const { return leading + remaining; }

    int leading = 0;
    int remaining = 0;
  };

  /// Computes the `factor` from the `panel`, which it overwrites, and turns the `rest` into the
  /// Schur complement. Returns false on a pivot that is not positive.
  bool eliminate(const FrontShape &shape, double *panel, double *rest, double *factor,
                 const Kernels &loops = kernels());

  /// Forward and back substitution with such a factor, in place.
  void substitute_forwards(const FrontShape &shape, double *factor, Vector &values);
  void substitute_backwards(const FrontShape &shape, double *factor, Vector &values);
} // namespace mdgice::internal
