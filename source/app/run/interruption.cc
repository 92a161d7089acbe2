#include <mdgice/app/run/interruption.h>
#include <mdgice/base/collectives.h>

#include <atomic>
#include <csignal>
#include <ctime>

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
  } // namespace

  void catch_interruptions()
  {
    std::signal(SIGINT, handle);
    std::signal(SIGTERM, handle);

    // Under `nohup`, a hang-up stays ignored.
    if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN)
      std::signal(SIGHUP, handle);
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
  }

  bool is_interrupted(const Ranks &ranks)
  {
    return maximum(ranks, first_signal != 0 ? 1 : 0) > 0;
  }
} // namespace mdgice::internal
