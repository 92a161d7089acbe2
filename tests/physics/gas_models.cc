#include "physics/walls.h"

#include <mdgice/base/errors.h>
#include <mdgice/operators/dual_numbers.h>
#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/physics/gas/gas_table.h>
#include <mdgice/physics/navier_stokes.h>

#include <gmock/gmock.h>

#include <iomanip>

namespace mdgice::internal
{
  namespace
  {
    using Equations = NavierStokes<2>;
    using Fields = Equations::Fields<double>;

    /// From SI units.
    Flow flow_in(const std::string &table, const double pressure, const double temperature,
                 const double speed)
    {
      Flow flow;
      flow.gas =
          std::make_shared<GasTable>(table, "table")->freestream_at(pressure, temperature).gas;
      flow.conditions = {speed / flow.gas.real->sound_speed, 1e4, 1500 / temperature};
      return flow;
    }

    Flow flight_at_60_km()
    {
      return flow_in(air_table, 21.9587, 247.021, 6000);
    }

    /// Gamma 1.4, R = 287, Pr = 0.72 and a viscosity that goes with T^0.76. Their logarithms are
    /// linear, so four rows hold this gas exactly.
    std::string perfect_table()
    {
      std::ostringstream text;
      text << std::setprecision(17)
           << "densities 0.1 1 2\nenergies 1e5 1e6 2\ntemperatures 1 1e4\n";
      for (const double density : {0.1, 1.})
        for (const double energy : {1e5, 1e6})
        {
          const double temperature = energy / (2.5 * 287);
          const double viscosity = 2e-7 * std::pow(temperature, 0.76);
          text << temperature << ' ' << 0.4 * density * energy << ' ' << viscosity << ' '
               << viscosity * 3.5 * 287 / 0.72 << '\n';
        }
      return text.str();
    }

    /// Gas as it is in a shock layer.
    Fields hot_fields()
    {
      return {{2.4, 0.1, -0.2, std::log(0.3), 0.1, 0.2, -0.3, 0.4, -0.5}};
    }

    /// Every pointwise term, with the wall at a place that depends on the fields.
    template <typename Number>
    std::vector<Number> all_terms(const Equations &physics, const Equations::Fields<Number> &fields)
    {
      const Equations::Direction<Number> normal = {{0.6, 0.8}};
      const Equations::Direction<Number> position = {{fields[4], fields[0]}};
      Equations::Gradient<Number> gradient;
      for (int row = 0; row < Equations::n_states; ++row)
        gradient[row] = {{1. + row, 2. - row}};
      const Equations::State<Number> state = Equations::state_of(fields);
      auto sigma = physics.constitutive_law(state, gradient);
      physics.add_constitutive_source(state, position, sigma);
      Equations::State<Number> penalty = {};
      physics.add_boundary_penalty(BoundaryKind::wall, fields, normal, penalty);

      std::vector<Number> terms(sigma.begin(), sigma.end());
      terms.push_back(penalty.back());
      for (const auto &row : physics.flux(fields))
        terms.insert(terms.end(), row.begin(), row.end());
      for (const Number &field : physics.outside(BoundaryKind::wall, fields, position, normal))
        terms.push_back(field);
      return terms;
    }

    void expect_exact_derivatives(const Equations &physics)
    {
      constexpr double step = 1e-6;
      for (int input = 0; input < Equations::n_fields; ++input)
      {
        Fields below = hot_fields();
        Fields above = below;
        Equations::Fields<Dual<1>> dual;
        std::copy(below.begin(), below.end(), dual.begin());
        dual[input].fastAccessDx(0) = 1;
        below[input] -= step;
        above[input] += step;
        const std::vector<Dual<1>> exact = all_terms(physics, dual);
        const std::vector<double> low = all_terms(physics, below);
        const std::vector<double> high = all_terms(physics, above);
        for (std::size_t term = 0; term < exact.size(); ++term)
          EXPECT_NEAR(exact[term].dx(0), (high[term] - low[term]) / (2 * step),
                      1e-6 * std::abs(exact[term].dx(0)) + 1e-8 * (1 + std::abs(low[term])))
              << "term " << term << " by field " << input;
      }
    }

    TEST(GridSpline, PassesThroughItsValuesAndIsSmoothAcrossItsEdges)
    {
      const auto function = [](const double x, const double y) { return std::sin(x + y * y); };
      std::vector<double> values;
      for (int i = 0; i < 5; ++i)
        for (int j = 0; j < 7; ++j)
          values.push_back(function(i / 4., j / 3.));
      const GridSpline spline({0, 1, 5}, {0, 2, 7}, values);
      for (const auto &[x, y] : {std::pair(0., 1.), {1., 2.}, {0.5, 0.}, {0.25, 1.}})
      {
        EXPECT_NEAR(spline(x, y).value, function(x, y), 1e-14);
        const Expansion before = spline(x - 1e-9, y - 1e-9);
        const Expansion after = spline(x + 1e-9, y + 1e-9);
        EXPECT_THAT(before.slope, testing::Pointwise(testing::DoubleNear(1e-6), after.slope));
        EXPECT_THAT(before.curvature,
                    testing::Pointwise(testing::DoubleNear(1e-6), after.curvature));
      }
      EXPECT_TRUE(std::isnan(spline(NAN, 1).value));
    }

    TEST(GasTable, MatchesCanteraBetweenItsNodes)
    {
      struct Reference
      {
        const char *table;
        double density;
        double energy;
        std::array<double, 4> properties;
      };
      for (const Reference &at :
           {Reference{air_table, 1e-3, 3.5761078e4, {{50, 14.352886, 3.21825e-6, 4.47999e-3}}},
            Reference{air_table, 1e-2, 3.9226347e6, {{3000, 9195.7923, 9.35427e-5, 0.787166}}},
            Reference{air_table, 1e-2, 1.6112852e7, {{6000, 24493.469, 1.66666e-4, 3.14591}}},
            Reference{co2_table, 1e-2, 8.8033697e6, {{3000, 8427.3121, 9.55722e-5, 1.64035}}}})
      {
        const GasTable table(at.table, "table");
        for (int i = 0; i < 4; ++i)
          EXPECT_NEAR(table(RealGas::Property(i), at.density, at.energy).value / at.properties[i],
                      1, i < 2 ? 1e-4 : 2e-3);
      }
    }

    TEST(GasTable, FindsEveryStateFromItsPressureAndTemperature)
    {
      for (const char *text : {air_table, co2_table})
      {
        const GasTable table(text, "table");
        for (double density = 2e-8; density < 1e3; density *= 3)
          for (double energy = 2e4; energy < 2e8; energy *= 1.07)
          {
            const GasState<> found =
                table.state_at(table(RealGas::pressure, density, energy).value,
                               table(RealGas::temperature, density, energy).value);
            ASSERT_NEAR(found.density / density, 1, 1e-9) << energy;
            ASSERT_NEAR(found.energy / energy, 1, 1e-9) << density;
          }
        EXPECT_TRUE(table.covers(1e-3, 1e8));
        EXPECT_FALSE(table.covers(10, 1e8));
        EXPECT_FALSE(table.covers(1e-9, 1e6));
      }
    }

    TEST(GasTable, SaysWhatIsWrongWithAFile)
    {
      const std::string good = perfect_table();
      const std::string heading = good.substr(0, good.find("1e4\n") + 4);
      for (const auto &slip : std::vector<std::pair<std::string, std::string>>{
               {"", "ends early"},
               {"densities 1 0.1 2", "line 1: give the least"},
               {"densities 0.1 1 1e9", "exceeds the number of rows"},
               {heading + "1 2 -3 4", "line 4: expected a row"},
               {good + "1 2 3 4", "line 8: there are more rows"},
               {heading + "2 1 1 1\n1 1 1 1\n2 2 1 1\n1 2 1 1", "does not rise"}})
        EXPECT_THAT([&] { GasTable(slip.first, "table"); },
                    testing::ThrowsMessage<InputError>(testing::HasSubstr(slip.second)));
    }

    TEST(ScaledGas, ATableOfAPerfectGasIsThatGas)
    {
      const Flow tabulated = flow_in(perfect_table(), 100, 200, 2000);
      Flow perfect;
      perfect.conditions = tabulated.conditions;
      perfect.gas.viscosity_law = ViscosityLaw::power;
      EXPECT_THAT(all_terms(Equations(tabulated), hot_fields()),
                  testing::Pointwise(testing::DoubleNear(1e-11),
                                     all_terms(Equations(perfect), hot_fields())));
      EXPECT_NEAR(tabulated.total_temperature(), perfect.total_temperature(), 1e-10);
      EXPECT_NEAR(tabulated.stanton_reference(), perfect.stanton_reference(), 1e-11);
      EXPECT_NEAR(NormalShock(tabulated).density, NormalShock(perfect).density, 1e-10);
      EXPECT_NEAR(NormalShock(tabulated).pitot_pressure, NormalShock(perfect).pitot_pressure, 1e-9);
    }

    TEST(ScaledGas, DerivativesAreExactAtEveryKindOfWall)
    {
      Flow flow = flight_at_60_km();
      flow.conditions.wall_temperature = 14;
      flow.wall.temperature_variation = [](const std::array<double, 3> &x) {
        return WallValue{1 + x[0] * x[1], {{x[1], x[0], 0}}};
      };
      expect_exact_derivatives(Equations(flow));
      flow.wall = radiating_wall(0.1);
      expect_exact_derivatives(Equations(flow));
    }

    TEST(ScaledGas, ThePressureHasExactSecondDerivatives)
    {
      const GasModel gas(flight_at_60_km());
      using Nested = Dual<1, Dual<1>>;
      const auto slope = [&](const double shift)
      {
        Nested density = Nested(Dual<1>(1, 0, 12 + shift));
        Nested energy = Nested(Dual<1>(0.3 + 0.01 * shift));
        energy.val().fastAccessDx(0) = 0.01;
        density.fastAccessDx(0) = 2;
        energy.fastAccessDx(0) = 0.05;
        return gas.pressure(density, energy).dx(0);
      };
      EXPECT_NEAR(slope(0).dx(0), (slope(1e-4).val() - slope(-1e-4).val()) / 2e-4, 1e-9);
    }

    TEST(ScaledGas, HeatFlowsDownTheGradientOfTheTemperatureAlone)
    {
      for (const bool is_conservative : {false, true})
      {
        const Equations physics(flight_at_60_km(), {is_conservative});
        const auto isothermal = [&](const double pressure)
        {
          const GasState<> gas = physics.gas_model().state_at(pressure, 22.);
          Equations::State<double> state;
          physics.set_state(Primitive<2>{gas.density, {{0.1, 0.2}}, gas.energy}, state.data());
          return state;
        };
        Equations::Gradient<double> gradient = {};
        for (int row = 0; row < Equations::n_states; ++row)
          gradient[row][0] = (isothermal(1 + 1e-4)[row] - isothermal(1 - 1e-4)[row]) / 2e-4;
        gradient[3][1] = gradient[3][0];
        const auto sigma = physics.constitutive_law(isothermal(1), gradient);
        EXPECT_LT(std::abs(sigma[3]), 1e-6 * std::abs(sigma[4]));
      }
    }

    TEST(GasDynamics, ShocksInEquilibriumMatchADirectSolutionWithCantera)
    {
      const Flow air = flight_at_60_km();
      EXPECT_NEAR(NormalShock(air).density, 14.309, 2e-3);
      EXPECT_NEAR(NormalShock(air).pitot_pressure * 21.9587, 10787, 2);
      EXPECT_NEAR(air.total_temperature() * 247.021, 5763, 1);
      const Flow mars = flow_in(co2_table, 30, 160, 5000);
      EXPECT_NEAR(NormalShock(mars).density, 21.880, 3e-3);
      EXPECT_NEAR(NormalShock(mars).pitot_pressure * 30, 24280, 3);
      EXPECT_NEAR(mars.total_temperature() * 160, 3434, 1);
    }

    TEST(GasDynamics, APerfectGasHasItsClosedForms)
    {
      const Flow flow;
      const GasModel gas(flow);
      // Mach 2 across the shock: 2.4 M^2 / (0.4 M^2 + 2).
      EXPECT_NEAR(behind_shock(flow, 0.4).density, 8. / 3, 1e-13);
      EXPECT_EQ(behind_shock(flow, 0.19).density, 1);
      // Mach 5 compresses the gas fivefold and heats it 5.8 times. At rest it is 6 times as hot.
      EXPECT_NEAR(pitot_state(flow).density, 5 * std::pow(6 / 5.8, 2.5), 1e-13);
      EXPECT_NEAR(isentrope_to_mach_number(gas, {1, 1}, 5).energy, 1. / 6, 1e-14);
      EXPECT_NEAR(isentrope_to_pressure(gas, {1, 1}, 0.04).density, std::pow(0.1, 1 / 1.4), 1e-14);
    }

    TEST(GasDynamics, BothWaysAlongAnIsentropeAgree)
    {
      const Flow flow = flight_at_60_km();
      const GasModel gas(flow);
      const GasState<> pitot = pitot_state(flow);
      const auto [density, energy] = isentrope_to_pressure(gas, pitot, 0.01);
      const double enthalpy = gas.enthalpy(density, energy);
      EXPECT_NEAR(gas.pressure(density, energy), 0.01, 1e-7);
      EXPECT_NEAR(isentrope_to_enthalpy(gas, pitot, enthalpy).density / density, 1, 1e-4);
      EXPECT_NEAR(state_at_enthalpy(gas, gas.pressure(density, energy), enthalpy).density / density,
                  1, 1e-12);
    }

    TEST(WallModel, ARadiativeWallConductsWhatItRadiates)
    {
      Flow flow;
      flow.wall = radiating_wall(0.1);
      const Equations physics(flow);
      const Fields inside = hot_fields();
      const Fields outside = physics.outside(BoundaryKind::wall, inside, {}, {{0, -1}});
      const double temperature = physics.temperature(physics.primitive(inside.data()));
      EXPECT_NEAR((physics.conduction(inside.data(), 1) + physics.conduction(outside.data(), 1)) /
                      2,
                  0.1 * std::pow(temperature, 4) / (100 * 5 * 5), 1e-14);
    }
  } // namespace
} // namespace mdgice::internal
