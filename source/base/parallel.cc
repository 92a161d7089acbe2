#include <mdgice/base/parallel.h>

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>

#include <numeric>
#include <vector>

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

  double parallel_sum(const int n, const std::function<double(int)> &term)
  {
    std::vector<double> terms(n);
    parallel_for(n, [&](const int i) { terms[i] = term(i); });
    return std::accumulate(terms.begin(), terms.end(), 0.);
  }
} // namespace mdgice::internal
