#pragma once

#include <functional>
#include <memory>

namespace mdgice::internal
{
  /// Caps the number of threads, BLAS's too, for as long as it lives. Zero means all cores.
  class ThreadLimit
  {
  public:
    explicit ThreadLimit(int n_threads);

  private:
    std::shared_ptr<void> control;
  };

  /// OpenBLAS maps a buffer at its first call, and tries again for ever if the address space is
  /// full. This makes that call early, or throws std::bad_alloc.
  void claim_blas_buffer();

  /// Calls `work` for 0, ..., n - 1 on all threads, in any order.
  void parallel_for(int n, const std::function<void(int)> &work);
} // namespace mdgice::internal
