#include <mdgice/app/solve.h>

#include <gmock/gmock.h>

#include <csignal>

namespace mdgice
{
  namespace
  {
    using ::testing::HasSubstr;
    using ::testing::ThrowsMessage;

    Case sphere(const std::vector<std::string> &more = {})
    {
      std::vector<std::string> entries = {
          "Geometry/Body = sphere",    "Flow/Mach number = 5",   "Flow/Reynolds number = 3.775e6",
          "Flow/Temperature = 300",    "Wall/Temperature = 400", "Gas/Model = perfect",
          "Turbulence/Model = laminar"};
      entries.insert(entries.end(), more.begin(), more.end());
      return Case("", entries);
    }

    /// Runs each test in an empty working folder.
    class Solve : public ::testing::Test
    {
    protected:
      void SetUp() override
      {
        ASSERT_NE(mkdtemp(folder.data()), nullptr);
        std::filesystem::current_path(folder);
      }

      void TearDown() override
      {
        std::filesystem::current_path(before);
        std::filesystem::remove_all(folder);
      }

      std::filesystem::path before = std::filesystem::current_path();
      std::string folder = ::testing::TempDir() + "solve-XXXXXX";
    };

    TEST_F(Solve, ReturnsTheWallAndLeavesNoTrace)
    {
      const auto handler = std::signal(SIGINT, SIG_DFL);
      ::testing::internal::CaptureStdout();
      const Result<2> result = solve(sphere());
      EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
      EXPECT_TRUE(std::filesystem::is_empty(folder));
      EXPECT_EQ(std::signal(SIGINT, handler), SIG_DFL);

      ASSERT_EQ(result.status, Status::converged) << result.reason;
      EXPECT_GT(result.checks.size(), 3);
      // Rayleigh's pitot formula at Mach 5.
      EXPECT_NEAR(result.wall->stagnation->pressure_coefficient, 1.8088, 2e-3);
      EXPECT_EQ(measure_surface(result.solution, *result.gas, result.quantities.units).heat_load,
                result.wall->heat_load);
    }

    TEST_F(Solve, WritesAndResumesInAFolder)
    {
      RunOptions options;
      options.folder = "results";
      options.restart = true;
      const Result<2> first = solve(sphere(), options);
      EXPECT_TRUE(std::filesystem::exists("results/summary.json"));
      const Result<2> again = solve(sphere(), options);
      EXPECT_EQ(again.history.size(), first.history.size());
      EXPECT_DOUBLE_EQ(again.wall->heat_load, first.wall->heat_load);
    }

    TEST_F(Solve, NamesWhatIsWrongWithItsInput)
    {
      EXPECT_THAT([] { sphere({"Flow/Velocty = 5"}); },
                  ThrowsMessage<InputError>(HasSubstr("Velocity")));
      EXPECT_THAT([] { solve<3>(sphere()); }, ThrowsMessage<InputError>(HasSubstr("solve<2>")));
      RunOptions options;
      options.restart = true;
      EXPECT_THAT([&] { check(sphere(), options); },
                  ThrowsMessage<InputError>(HasSubstr("folder")));
    }
  } // namespace
} // namespace mdgice
