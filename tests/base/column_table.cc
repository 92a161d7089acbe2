#include <mdgice/base/column_table.h>
#include <mdgice/base/errors.h>

#include <gmock/gmock.h>

namespace mdgice::internal
{
  namespace
  {
    std::vector<double> speeds_in(const std::string &text)
    {
      const ColumnTable table(
          text, "table", {{"time", Measure::time, "time"}, {"speed", Measure::speed, "speed"}}, "");
      const Column column = table.require("speed");
      std::vector<double> speeds(table.n_rows());
      for (std::size_t row = 0; row < speeds.size(); ++row)
        speeds[row] = column.standard(row);
      return speeds;
    }

    TEST(ColumnTable, OtherColumnsMayHaveBlankCells)
    {
      for (const char *text : {"time,speed (km/s),event\n0,7,entry\n1,6.5,\n,,\n",
                               "time,speed (km/s),event\n0,7,\n1,6.5,peak heating\n",
                               "time;speed (km/s);note;;\n0;7;;;\n1;6,5;;;\n",
                               "time\tspeed\tMach\ns\tkm/s\t\n0\t7\t22\n1\t6.5\t\n",
                               "Cone, 25 mm, 15 deg\ntime,speed\n0,7000\n1,6500\n",
                               "time speed point\n0 7000 C\n1 6500 F\n",
                               "time,speed,Mach\ns,km/s,\n0,7,22\n1,6.5,20\n"})
        EXPECT_THAT(speeds_in(text), testing::ElementsAre(7000, 6500)) << text;
    }

    TEST(ColumnTable, CellsMayCarryTheirUnit)
    {
      for (const char *text :
           {"time,speed\n0 s,7 km/s\n1 s,6.5 km/s\n", "time;speed\n0;7km/s\n1;6,5km/s\n",
            "time speed\n0 s 7 km/s\n1 s 6.5 km/s\n", "time,speed\n0,7e3 m/s\n1,\uFF16500 m/s\n"})
        EXPECT_THAT(speeds_in(text), testing::ElementsAre(7000, 6500)) << text;
      for (const char *text : {"time,speed\n0,7 km/s\n1,6500 m/s", "time,speed\n0,7 km/s\n1,6500"})
        EXPECT_THAT([&] { speeds_in(text); }, testing::ThrowsMessage<InputError>(
                                                  testing::HasSubstr("differ in their units")));
    }

    TEST(ColumnTable, ANamedColumnMayHaveNoBlankCell)
    {
      EXPECT_THAT(
          [] { speeds_in("time,speed\n0,7000\n1,\n"); },
          testing::ThrowsMessage<InputError>(testing::HasSubstr("line 3: a number is missing")));
    }
  } // namespace
} // namespace mdgice::internal
