#include <mdgice/flight/heat_pulse.h>

#include <gtest/gtest.h>

namespace mdgice::internal
{
  TEST(WallHistory, IntegratesAcrossMeshesThatDifferButNotAcrossSkippedPoints)
  {
    // The heat flux is t (2 - y), whose integral from t = 3 to 4 is 3.5 (2 - y).
    std::vector<FlightPoint> points(5);
    for (const int time : {1, 3, 4})
    {
      FlightPoint &point = points[time];
      point.row.time = time;
      point.peak_heat_flux = point.stagnation.heat_flux = 2 * time;
      for (int sample = 0; sample <= time; ++sample)
      {
        const double y = double(sample) / time;
        point.wall.push_back({{0, y, 0}, y, time * (2 - y), 300, 1});
      }
    }
    const WallHistory history(points);
    EXPECT_EQ(history.hottest, 4);
    ASSERT_EQ(history.heat_load.rows(), 3);
    ASSERT_EQ(history.places.size(), 6);
    for (int place = 0; place < 6; ++place)
      EXPECT_NEAR(history.heat_load(2, place), 3.5 * (2 - history.places[place].arc_length), 1e-13);
  }
} // namespace mdgice::internal
