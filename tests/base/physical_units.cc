#include <mdgice/base/errors.h>
#include <mdgice/base/physical_units.h>

#include <gmock/gmock.h>

namespace mdgice::internal
{
  TEST(PhysicalUnits, NumbersAreConvertedAsTyped)
  {
    EXPECT_EQ(parse_measured("25.4 mm", Measure::length, ""), 0.0254);
    for (const auto &[text, measure, value] :
         std::vector<std::tuple<const char *, Measure, double>>{
             {"2", Measure::length, 2},
             {"1.5in", Measure::length, 0.0381},
             {"60 KM", Measure::length, 6e4},
             {"6 km/s", Measure::speed, 6000},
             {"1d3 ft s^-1", Measure::speed, 304.8},
             {"1.2 kPa", Measure::pressure, 1200},
             {"2 mPa", Measure::pressure, 2e-3},
             {"2 MPa", Measure::pressure, 2e6},
             {"1 psia", Measure::pressure, 6894.757},
             {"540 R", Measure::temperature, 300},
             {"-40 \u00B0F", Measure::temperature, 233.15},
             {"20 degrees C", Measure::temperature, 293.15},
             {"15deg", Measure::angle, 15},
             {"15 \u00B0", Measure::angle, 15},
             {"1 rad", Measure::angle, 57.29578},
             {"1 slug/ft\u00B3", Measure::density, 515.3788},
             {"1 g cm-3", Measure::density, 1000},
             {"17.16 \u00B5Pa\u00B7s", Measure::viscosity, 1.716e-5},
             {"0.287 kJ/kg-K", Measure::gas_constant, 287},
             {"287 J/(kg C)", Measure::gas_constant, 287},
             {"53.35 ft lbf/(lbm R)", Measure::gas_constant, 287.0402},
             {"3e6 1/m", Measure::per_length, 3e6},
             {"1.2 million per foot", Measure::per_length, 3937008},
             {"0.5%", Measure::fraction, 0.005}})
      EXPECT_NEAR(parse_measured(text, measure, "") / value, 1, 1e-6) << text;
  }

  TEST(PhysicalUnits, NothingIsGuessed)
  {
    for (const auto &slip : std::vector<std::pair<const char *, const char *>>{
             {"5 K", "measures a temperature, not a pressure. Use Pa, or kPa"},
             {"5 mpa", "not a known unit of a pressure"},
             {"5 psig", "not a known unit"},
             {"5 Pa/", "not a known unit"},
             {"5 Pa 3", "not a known unit"},
             {"5*2", "not a known unit"},
             {"1,200 Pa", "ambiguous"},
             {"1 200 Pa", "not one number"},
             {"1e999 Pa", "range"}})
      EXPECT_THAT([&] { parse_measured(slip.first, Measure::pressure, "here"); },
                  testing::ThrowsMessage<InputError>(testing::HasSubstr(slip.second)));
  }
} // namespace mdgice::internal
