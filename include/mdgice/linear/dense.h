#pragma once

#include <mdgice/base/types.h>

namespace mdgice::internal
{
  /// Keeps BLAS on the calling thread for as long as it lives, so that its threads do not fight
  /// ours.
  class SerialBlas
  {
  public:
    SerialBlas();
    ~SerialBlas();
    SerialBlas(const SerialBlas &) = delete;
    SerialBlas &operator=(const SerialBlas &) = delete;

  private:
    int threads_before;
  };

  /// Sets the lower triangle of `product` to that of rows^T rows.
  void gram_matrix(const Eigen::Ref<const Matrix> &rows, Eigen::Ref<Matrix> product);

  /// Eliminates the leading unknowns of a symmetric matrix, given by its leading columns `panel`
  /// and the lower triangle of the `rest`. These become the Cholesky factor's columns and the Schur
  /// complement. Returns false on a pivot that is not positive.
  bool eliminate(Eigen::Ref<Matrix> panel, Eigen::Ref<Matrix> rest);

  /// Forward and back substitution with such a panel, in place.
  void substitute_forwards(const Matrix &panel, Vector &values);
  void substitute_backwards(const Matrix &panel, Vector &values);
} // namespace mdgice::internal
