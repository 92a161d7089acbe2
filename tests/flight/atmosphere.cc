#include <mdgice/flight/atmosphere.h>

#include <gtest/gtest.h>

#include <array>

namespace mdgice::internal
{
  TEST(StandardAtmosphere, MatchesTheStandardsTable)
  {
    for (const auto &[altitude, temperature, pressure, density] :
         {std::array{0., 288.15, 101325., 1.225}, std::array{15e3, 216.65, 12111., 0.19476},
          std::array{30e3, 226.509, 1197.0, 1.8410e-2}, std::array{50e3, 270.65, 79.779, 1.0269e-3},
          std::array{70e3, 219.585, 5.2209, 8.2829e-5},
          std::array{86e3, 186.946, 0.37338, 6.958e-6}})
    {
      const StandardAtmosphere air(altitude);
      EXPECT_NEAR(air.temperature, temperature, 1e-3);
      EXPECT_NEAR(air.pressure / pressure, 1, 1e-4);
      EXPECT_NEAR(air.density / density, 1, 1e-4);
    }
  }
} // namespace mdgice::internal
