#include <mdgice/aero/trajectory_table.h>
#include <mdgice/base/errors.h>

#include <gmock/gmock.h>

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
             {"0 7000 60000", "ambiguous what the columns hold"},
             {"t v h\n0 7000 60", "looks like kilometres"},
             {"t, v, h [leagues]\n0, 7000, 60", "line 1, column 3: \"leagues\" is not a known"},
             {"t, v [km], h\n0, 7, 6e4", "measures a length, not a speed"},
             {"t v h\ns m/s furlong\n0 7000 6e4", "\"furlong\" is not a known"},
             {"t v rho\n0 7000 1e-3", "no column of temperature"},
             {"t v speed h\n0 7000 7000 6e4", "a second column holds the velocity"},
             {"t;v;h\n0;7,000;60,000", "ambiguous: the comma"},
             {"t,v,h\n0,7000,6e4\n1,#N/A,5e4", "line 3"},
             {"t,v,h\n0,NaN,oops\n1,7000,5e4", "line 2"},
             {"t,v,h\n0,7000,6e4\n1,6000", "changes from 3 to 2"},
             {"t,v,h\n1,7000,6e4\n1,6000,5e4", "line 3: the time 1 s does not come after"}})
      EXPECT_THAT([&] { read_trajectory(slip.first, "table"); },
                  testing::ThrowsMessage<InputError>(testing::HasSubstr(slip.second)));
  }
} // namespace mdgice::internal
