#include "interruption.h"

#include <atomic>
#include <csignal>
#include <ctime>
#include <mutex>

namespace mdgice::internal
{
  namespace
  {
    /// The second in which the first signal came, or zero. A handler can reach only a global.
    std::atomic<long> first_signal{0};

    void handle(const int signal)
    {
      timespec now{};
      clock_gettime(CLOCK_MONOTONIC, &now);
      const long second = now.tv_sec + 1;

      // Wrappers such as `timeout` deliver one request twice, so a quick repeat does not count.
      if (long first = 0; !first_signal.compare_exchange_strong(first, second) &&
                          signal == SIGINT && second > first + 1)
      {
        std::signal(SIGINT, SIG_DFL);
        std::raise(SIGINT);
      }
    }

    void install_handlers()
    {
      std::signal(SIGINT, handle);
      std::signal(SIGTERM, handle);

      // Under `nohup`, a hang-up stays ignored.
      if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN)
        std::signal(SIGHUP, handle);
      std::signal(SIGXFSZ, SIG_IGN);
    }
  } // namespace

  bool has_stop_signal()
  {
    static std::once_flag installed;
    std::call_once(installed, install_handlers);
    return first_signal != 0;
  }
} // namespace mdgice::internal
