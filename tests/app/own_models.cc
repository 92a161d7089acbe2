// A gas and a wall of a user's own, each added without a change to the library.
#include <mdgice/app/solve.h>
#include <mdgice/base/errors.h>
#include <mdgice/physics/gas/gas_formula.h>

#include <gmock/gmock.h>

namespace
{
  using namespace mdgice;

  /// Noble and Abel's gas, p (1 / rho - b) = R T, with a viscosity that goes with T^0.76.
  class CovolumeGas : public GasFormula<CovolumeGas>
  {
  public:
    explicit CovolumeGas(const double covolume)
        : covolume(covolume)
    {
    }

    std::string describe() const override { return "covolume gas"; }

    template <typename Number>
    std::array<Number, 4> properties(const Number &density, const Number &energy) const
    {
      const Number kelvin = energy / (2.5 * 287);
      const Number mu = 1.716e-5 * exp(0.76 * log(kelvin / 273.15));
      return {{kelvin, 287 * kelvin * density / (1. - covolume * density), mu,
               mu * (3.5 * 287 / 0.72)}};
    }

  private:
    double covolume;
  };

  Models with_toys()
  {
    Models models = standard_models();
    models.gases.push_back(
        {"covolume", [](EntryList &list) { list.number("Covolume", 0, 0, 1e3, "In m3/kg."); },
         [](CaseEntries &entries)
         { return std::make_shared<CovolumeGas>(entries.number("Gas/Covolume")); }});
    models.walls.push_back(
        {"cooled skin",
         [](EntryList &list)
         { list.number("Conductance", {}, 0, 1e9, "To a coolant at 300 K, in W/(m2 K)."); },
         [](CaseEntries &entries)
         {
           const double conductance = entries.number("Wall/Conductance");
           return WallDefinition{WallCondition::balanced("cooled", [=](const double kelvin)
                                                         { return conductance * (kelvin - 300); })};
         }});
    return models;
  }

  Case sphere(std::vector<std::string> entries)
  {
    entries.insert(entries.end(),
                   {"Geometry/Body = sphere", "Geometry/Nose radius = 0.1", "Flow/Velocity = 1700",
                    "Flow/Density = 0.01", "Flow/Temperature = 200"});
    return Case("", entries, with_toys());
  }

  Surface<2> wall_of(const std::vector<std::string> &entries)
  {
    const Result<2> result = solve(sphere(entries));
    EXPECT_EQ(result.status, Status::converged) << result.reason;
    return result.wall.value();
  }

  TEST(OwnModels, AGasOfFormulas)
  {
    const std::string wall = "Wall/Temperature = 400";
    const Surface<2> perfect = wall_of({wall, "Gas/Viscosity law = power"});
    const Surface<2> without_volume = wall_of({wall, "Gas/Model = covolume"});
    EXPECT_NEAR(without_volume.stagnation->heat_flux / perfect.stagnation->heat_flux, 1, 1e-6);
    EXPECT_NEAR(without_volume.drag / perfect.drag, 1, 1e-6);

    // The stand-off is about proportional to the gas's volume behind the shock, which is
    // 1 / 5.27 of the freestream's. Molecules that fill 0.02 of that add 0.02 / 1.2.
    const Surface<2> dense = wall_of({wall, "Gas/Model = covolume", "Gas/Covolume = 2"});
    EXPECT_NEAR(*dense.stand_off / *perfect.stand_off, 1 + 5.27 * 0.02 / 1.2, 0.03);
    EXPECT_THAT(
        [&] {
          sphere({wall, "Gas/Covolume = 2"});
        },
        testing::ThrowsMessage<InputError>(testing::HasSubstr("Covolume has no effect")));
  }

  TEST(OwnModels, AWallWithALawOfItsOwn)
  {
    const std::string gas = "Gas/Model = perfect";
    const Surface<2> cooled = wall_of({gas, "Wall/Type = cooled skin", "Wall/Conductance = 200"});
    for (const SurfacePoint<2> &point : cooled.points)
      EXPECT_NEAR(point.heat_flux / (200 * (point.temperature - 300)), 1, 1e-3);

    const Surface<2> isothermal =
        wall_of({gas, "Wall/Temperature = " + std::to_string(cooled.stagnation->temperature)});
    EXPECT_NEAR(cooled.stagnation->heat_flux / isothermal.stagnation->heat_flux, 1, 0.01);
  }
} // namespace
