#include <mdgice/problems/run.h>

#include <sys/resource.h>

namespace mdgice::internal
{
  double peak_memory()
  {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * static_cast<double>(usage.ru_maxrss);
  }
} // namespace mdgice::internal
