#include <mdgice/base/parallel.h>

#include <cblas.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>

namespace mdgice::internal
{
  namespace
  {
    /// MUMPS works on OpenBLAS's threads. Too many of those wait for each other by spinning, which
    /// can make it twenty times slower.
    class Limits
    {
    public:
      explicit Limits(const int n_threads)
          : own(tbb::global_control::max_allowed_parallelism, n_threads)
      {
        openblas_set_num_threads(std::min(n_threads, blas_threads));
      }

      ~Limits() { openblas_set_num_threads(blas_threads); }

      Limits(const Limits &) = delete;
      Limits &operator=(const Limits &) = delete;

    private:
      tbb::global_control own;
      int blas_threads = openblas_get_num_threads();
    };
  } // namespace

  ThreadLimit::ThreadLimit(const int n_threads)
  {
    if (n_threads > 0)
      control = std::make_shared<Limits>(n_threads);
  }

  void claim_blas_buffer()
  {
    constexpr std::size_t buffer_size = std::size_t(129) << 20;
    ::operator delete(::operator new(buffer_size));
    const double matrix = 1;
    double vector = 1;
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, 1, 1, 1, &matrix, 1,
                &vector, 1);
  }

  void parallel_for(const int n, const std::function<void(int)> &work)
  {
    tbb::parallel_for(0, n, work);
  }
} // namespace mdgice::internal
