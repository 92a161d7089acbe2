#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/flight/trajectory_table.h>

#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

namespace mdgice::internal
{
  TEST(TrajectoryTable, EveryWayToTypeItGivesTheSameRows)
  {
    for (const char *text :
         {"time,velocity,altitude\n0,7000,60000\n2.5,6500,55500\n",
          "Entry 3, nominal\n\n# t [s]  h [km]  V [km/s]\n0 60 7 # start\n2.5  55.5\t6.5",
          "Time (s);Mach;Altitude (km);Speed (m/s)\n0;22;60;7000;\n;;;\n2,5;20;55,5;6500;\n",
          "time_s,altitude_km,velocity_m_s,velocity angle\n0,60,7000,-5\n2.5,55.5,6.5e3,-6\n",
          "time\taltitude\tvelocity\nms\tkm\tkm/s\n0\t60\t7\n2500\t55,5\t6,5\n",
          "t s  alt km  vel km/s\n-----\n0 60 7\n2.5 55.5 6.5\n",
          "\"phase\",\"time\",\"altitude, km\",\"v\"\n\"a b\",0,60,7000\n\"c\",2.5,55.5,6500\n"})
    {
      const std::vector<TrajectoryRow> rows = read_trajectory(text, "table");
      ASSERT_EQ(rows.size(), 2) << text;
      EXPECT_EQ(rows[1].time, 2.5) << text;
      EXPECT_EQ(rows[1].velocity, 6500) << text;
      EXPECT_EQ(rows[1].altitude, 55500) << text;
      EXPECT_FALSE(rows[1].density) << text;
    }
  }

  TEST(TrajectoryTable, SimulatorsExportsAreRead)
  {
    for (const char *text :
         {"# Simulation 1 (Up to date)\n# 2 data points written for 7 variables.\n#\n"
          "# Time (s),Altitude (m),Vertical velocity (m/s),Total velocity (m/s),"
          "Lateral velocity (m/s),Mach number (\u200B),Stability margin calibers (\u200B)\n"
          "# Event LAUNCH occurred at t=0 seconds\n0,9000,700,701,20,2.3,NaN\n"
          "# Event BURNOUT occurred at t=2 seconds\n2,9144,1500,1524,30,5,2.1\n",
          "# Time (s),X (m),Y (m),Z (m),Vx (m/s),Vy (m/s),Vz (m/s),"
          "Speed - Velocity Magnitude (m/s),Speed of Sound (m/s)\n"
          "0,0,0,9000,1,2,700,701,300\n2,5,5,9144,10,20,1500,1524,299\n",
          "Time (sec),Stage,Stage Time (sec),Mach Number,CD,Thrust (lb),Accel-V (ft/sec^2),"
          "Velocity (ft/sec),Vel-V (ft/sec),Vel-H (ft/sec),Altitude (ft),Distance (ft)\n"
          "0,S,0,2.3,0.4,100,30,2300,2290,10,29000,5\n2,S,1,5,0.3,0,-40,5000,4990,20,30000,9\n"})
    {
      const std::vector<TrajectoryRow> rows = read_trajectory(decode_text(text, "table"), "table");
      ASSERT_EQ(rows.size(), 2) << text;
      EXPECT_EQ(rows[1].time, 2) << text;
      EXPECT_DOUBLE_EQ(rows[1].velocity, 1524) << text;
      EXPECT_DOUBLE_EQ(rows[1].altitude.value_or(0), 9144) << text;
    }
  }

  TEST(TrajectoryTable, TheUserSettlesWhatIsInDoubt)
  {
    for (const auto &[text, columns] : std::vector<std::pair<const char *, const char *>>{
             {"0 55 1 6500 3", "time = 1, altitude = 2 [km], velocity = 4"},
             {"t, V_abs, V_rel, h\n0, 6900, 6500, 55000", "velocity = V_rel"},
             {"t, v, altitude, height\n0, 6500, 54000, 55000", "Altitude = 4"}})
    {
      EXPECT_THROW(read_trajectory(text, "table"), InputError) << text;
      const TrajectoryRow row = read_trajectory(text, "table", columns).at(0);
      EXPECT_EQ(row.velocity, 6500) << text;
      EXPECT_EQ(row.altitude, 55000) << text;
    }
  }

  TEST(TrajectoryTable, ThinningKeepsThePeakAndTheLoad)
  {
    std::string text = "t,h,v\n";
    for (int row = 0; row < 100'000; ++row)
      text += number_text(row * 1e-3) + "," + number_text(8e4 - 0.6 * row) + "," +
              number_text(4000 + 3500 * std::cos(row * 3e-5)) + "\n";
    const std::vector<TrajectoryRow> rows = read_trajectory(text, "table");
    const auto load_and_peak = [&](const auto &kept)
    {
      std::pair<double, double> result;
      const TrajectoryRow *before = rows.data();
      for (const std::size_t index : kept)
      {
        const TrajectoryRow &row = rows[index];
        result.first += (row.time - before->time) * (row.heating_scale() + before->heating_scale());
        result.second = std::max(result.second, row.heating_scale());
        before = &row;
      }
      return result;
    };
    std::vector<std::size_t> all(rows.size());
    std::iota(all.begin(), all.end(), 0);
    const std::set<std::size_t> kept = thin_trajectory(rows, 0.005);
    EXPECT_LT(kept.size(), 60);
    EXPECT_NEAR(load_and_peak(kept).first / load_and_peak(all).first, 1, 0.005);
    EXPECT_EQ(load_and_peak(kept).second, load_and_peak(all).second);
  }

  TEST(TrajectoryTable, CapitalsTellTheTemperatureFromTheTime)
  {
    const TrajectoryRow row = read_trajectory("T [C], rho, t, V\n-73.15, 1e-3, 4, 5000", "f").at(0);
    EXPECT_EQ(row.time, 4);
    EXPECT_EQ(row.temperature, 200);
    EXPECT_EQ(row.density, 1e-3);
    EXPECT_EQ(row.place, "f, line 2");
  }

  TEST(TrajectoryTable, NothingIsGuessed)
  {
    for (const auto &slip : std::vector<std::pair<const char *, const char *>>{
             {"", "no rows of numbers"},
             {"0 7000 60000", "Trajectory columns"},
             {"t v h\n0 7000 60", "looks like kilometres"},
             {"t, v, h [leagues]\n0, 7000, 60", "line 1, column 3: \"leagues\" is not a known"},
             {"t, v [km], h\n0, 7, 6e4", "measures a length, not a speed"},
             {"t v h\ns m/s furlong\n0 7000 6e4", "\"furlong\" is not a known"},
             {"t v rho\n0 7000 1e-3", "no column is named as the temperature"},
             {"t v speed h\n0 7000 6900 6e4", "both \"v\" and \"speed\""},
             {"t;v;h\n0;7,000;60,000", "ambiguous: the comma"},
             {"t,v,h\n0,7000,6e4\n1,#N/A,5e4", "line 3"},
             {"t,v,h\n0,NaN,oops\n1,7000,5e4", "line 2"},
             {"t,v,h\n0,7000,6e4\n1,6000", "changes from 3 to 2"},
             {"t,v,h\n1,7000,6e4\n1,6000,5e4", "line 3: the time 1 s does not come after"}})
      EXPECT_THAT([&] { read_trajectory(slip.first, "table"); },
                  testing::ThrowsMessage<InputError>(testing::HasSubstr(slip.second)));
  }
} // namespace mdgice::internal
