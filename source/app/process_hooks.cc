// What only a program may do to its process. The library leaves this file out.

#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <vector>

#ifdef __GLIBC__
namespace
{
  /// As it loads, OpenBLAS starts a thread for each core. One that cannot map its buffer tries
  /// again for ever. So under a limit on the address space, the program starts anew without them.
  void start_without_blas_threads(int /*argc*/, char **arguments, char **environment)
  {
    constexpr const char *setting = "OPENBLAS_NUM_THREADS=1";
    rlimit limit{};
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
      return;
    std::vector<const char *> variables = {setting};
    for (; *environment != nullptr; ++environment)
    {
      if (std::strncmp(*environment, setting, std::strlen(setting) - 1) == 0)
        return;
      variables.push_back(*environment);
    }
    variables.push_back(nullptr);
    execve("/proc/self/exe", arguments, const_cast<char **>(variables.data()));
  }

  [[gnu::used, gnu::section(".preinit_array")]] auto *const before_libraries =
      start_without_blas_threads;
} // namespace

/// While it runs, METIS takes SIGTERM for an error of its own: it would swallow the request and
/// return half a partition. It sets its handler through this function, which we thus replace.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): those are reserved.
extern "C" sighandler_t __sysv_signal(const int signal, const sighandler_t handler) noexcept
{
  return signal == SIGTERM ? SIG_DFL : sysv_signal(signal, handler);
}
#endif
