#include <mdgice/base/parallel.h>

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>

namespace mdgice::internal
{
  ThreadLimit::ThreadLimit(const int n_threads)
  {
    if (n_threads > 0)
      control = std::make_shared<tbb::global_control>(tbb::global_control::max_allowed_parallelism,
                                                      n_threads);
  }

  void parallel_for(const int n, const std::function<void(int)> &work)
  {
    tbb::parallel_for(0, n, work);
  }
} // namespace mdgice::internal
