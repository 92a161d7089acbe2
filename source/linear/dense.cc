#include <mdgice/base/parallel.h>
#include <mdgice/linear/dense.h>

#include <cblas.h>

// NOLINTNEXTLINE(readability-identifier-naming): LAPACK's name.
extern "C" void dpotrf_(const char *triangle, const int *n, double *a, const int *stride,
                        int *info);

namespace mdgice::internal
{
  namespace
  {
    template <typename MatrixType>
    int stride(const MatrixType &matrix)
    {
      return static_cast<int>(matrix.outerStride());
    }

    /// Calls `work` for strips that cover `size` rows or columns, on all threads if they are many.
    void for_strips(const int size, const std::function<void(int first, int count)> &work)
    {
      constexpr int width = 384;
      const int n_strips = size / width;
      if (n_strips > 1)
        parallel_for(n_strips,
                     [&](const int strip)
                     {
                       const int first = strip * size / n_strips;
                       work(first, (strip + 1) * size / n_strips - first);
                     });
      else if (size > 0)
        work(0, size);
    }

    /// Subtracts from the lower trapezoid `target` that of factor factor^T.
    void subtract_square(const Eigen::Ref<const Matrix> &factor, Eigen::Ref<Matrix> target)
    {
      const int depth = static_cast<int>(factor.cols());
      for_strips(static_cast<int>(target.cols()),
                 [&](const int first, const int count)
                 {
                   const double *strip = factor.data() + first;
                   cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, count, depth, -1, strip,
                               stride(factor), 1, &target(first, first), stride(target));
                   const int below = static_cast<int>(target.rows()) - first - count;
                   if (below > 0)
                     cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, below, count, depth, -1,
                                 strip + count, stride(factor), strip, stride(factor), 1,
                                 &target(first + count, first), stride(target));
                 });
    }

    /// Halving the columns leaves nearly all the work to matrix products, BLAS's fastest kernels.
    bool factorize_panel(Eigen::Ref<Matrix> panel)
    {
      constexpr int narrow = 32;
      const int width = static_cast<int>(panel.cols());
      const int height = static_cast<int>(panel.rows());
      if (width > narrow)
      {
        const int half = (width / 2 + 7) / 8 * 8;
        if (!factorize_panel(panel.leftCols(half)))
          return false;
        auto rest = panel.bottomRightCorner(height - half, width - half);
        subtract_square(panel.bottomLeftCorner(height - half, half), rest);
        return factorize_panel(rest);
      }

      int info = 0;
      const int step = stride(panel);
      dpotrf_("L", &width, panel.data(), &step, &info);
      if (info != 0 || !panel.diagonal().allFinite())
        return false;
      if (height > width)
        cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, height - width,
                    width, 1, panel.data(), step, panel.data() + width, step);
      return true;
    }
  } // namespace

  SerialBlas::SerialBlas()
      : threads_before(openblas_get_num_threads())
  {
    openblas_set_num_threads(1);
  }

  SerialBlas::~SerialBlas()
  {
    openblas_set_num_threads(threads_before);
  }

  void gram_matrix(const Eigen::Ref<const Matrix> &rows, Eigen::Ref<Matrix> product)
  {
    cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, static_cast<int>(rows.cols()),
                static_cast<int>(rows.rows()), 1, rows.data(), std::max(1, stride(rows)), 0,
                product.data(), stride(product));
  }

  // NOLINTNEXTLINE(performance-unnecessary-value-param): a Ref is a view, and is written through.
  bool eliminate(Eigen::Ref<Matrix> panel, Eigen::Ref<Matrix> rest)
  {
    if (panel.cols() == 0)
      return true;
    if (!factorize_panel(panel))
      return false;
    subtract_square(panel.bottomRows(rest.rows()), rest);
    return true;
  }

  void substitute_forwards(const Matrix &panel, Vector &values)
  {
    for (Eigen::Index column = 0; column < panel.cols(); ++column)
    {
      const Eigen::Index below = panel.rows() - column - 1;
      values[column] /= panel(column, column);
      values.tail(below) -= values[column] * panel.col(column).tail(below);
    }
  }

  void substitute_backwards(const Matrix &panel, Vector &values)
  {
    for (Eigen::Index column = panel.cols() - 1; column >= 0; --column)
    {
      const Eigen::Index below = panel.rows() - column - 1;
      values[column] -= panel.col(column).tail(below).dot(values.tail(below));
      values[column] /= panel(column, column);
    }
  }
} // namespace mdgice::internal
