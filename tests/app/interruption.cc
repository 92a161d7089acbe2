#include "../../source/app/interruption.h"

#include <mdgice/mesh/partition.h>
#include <mdgice/meshing/bodies.h>

#include <gtest/gtest.h>
#include <pthread.h>

#include <atomic>
#include <csignal>
#include <thread>

namespace mdgice::internal
{
  namespace
  {
    /// Whether a hail of SIGTERM is noticed, and leaves the partition as it was.
    bool partition_survives_signals()
    {
      const Mesh<2> mesh(make_regular_grid({30, 30}), 1);
      const auto partition = [&] { return partition_cells(mesh.n_cells(), mesh.faces(), 8); };
      const Indices expected = partition();

      has_stop_signal();
      std::atomic<bool> done = false;
      std::thread sender(
          [&done, target = pthread_self()]
          {
            // NOLINTNEXTLINE(bugprone-bad-signal-to-kill-thread): it is caught.
            while (!done && pthread_kill(target, SIGTERM) == 0)
              std::this_thread::sleep_for(std::chrono::microseconds(100));
          });
      bool is_same = true;
      for (int count = 0; count < 5 || !has_stop_signal(); ++count)
        is_same = partition() == expected && is_same;
      done = true;
      sender.join();
      return is_same;
    }

    TEST(InterruptionDeathTest, MetisDoesNotSwallowARequestToStop)
    {
      GTEST_FLAG_SET(death_test_style, "threadsafe");
      EXPECT_EXIT(std::_Exit(partition_survives_signals() ? 0 : 1), testing::ExitedWithCode(0), "");
    }
  } // namespace
} // namespace mdgice::internal
