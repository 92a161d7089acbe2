#include <mdgice/base/errors.h>
#include <mdgice/base/parallel.h>

#include <cblas.h>
#include <gtest/gtest.h>

#include <thread>

namespace mdgice::internal
{
  TEST(ParallelFor, VisitsEachIndexOnce)
  {
    for (const int n : {0, 1, 1000})
    {
      std::vector<int> visits(n, 0);
      parallel_for(n, [&](const int i) { ++visits[i]; });
      EXPECT_EQ(visits, std::vector<int>(n, 1));
    }
  }

  TEST(ParallelFor, PassesOnAnExceptionWithItsType)
  {
    const auto work = [](const int i)
    {
      if (i == 700)
        throw SolverError("cell 700");
    };
    EXPECT_THROW(parallel_for(1000, work), SolverError);
  }

  TEST(ThreadLimit, OfOneKeepsTheWorkOnTheCallingThread)
  {
    const ThreadLimit limit(1);
    std::vector<std::thread::id> workers(100000);
    parallel_for(100000, [&](const int i) { workers[i] = std::this_thread::get_id(); });
    EXPECT_EQ(workers, std::vector<std::thread::id>(100000, std::this_thread::get_id()));
  }

  TEST(ThreadLimit, HoldsForBlasWhileItLives)
  {
    openblas_set_num_threads(2);
    {
      const ThreadLimit limit(1);
      EXPECT_EQ(openblas_get_num_threads(), 1);
    }
    EXPECT_EQ(openblas_get_num_threads(), 2);
  }
} // namespace mdgice::internal
