#include "model_flow.h"
#include "physics/walls.h"

#include <mdgice/aero/wall.h>
#include <mdgice/io/results.h>

namespace mdgice::testing
{
  namespace
  {
    using ::testing::Contains;
    using ::testing::HasSubstr;
    using ::testing::Not;

    std::vector<std::string> failures(const internal::Run<2> &run)
    {
      std::vector<std::string> names;
      for (const Check &check : internal::assess(run).checks)
        if (!check.passed())
          names.push_back(check.name);
      return names;
    }

    void expect_only_second_fails(const std::string &check, const internal::Run<2> &good,
                                  const internal::Run<2> &bad)
    {
      EXPECT_THAT(failures(good), Not(Contains(check)));
      EXPECT_THAT(failures(bad), Contains(check));
      const auto assessment = internal::assess(bad);
      EXPECT_EQ(assessment.status, Status::untrustworthy);
      EXPECT_THAT(assessment.reason, HasSubstr(check));
      EXPECT_THAT(internal::describe(bad, assessment), HasSubstr("FAILED  " + check));
    }
  } // namespace

  TEST(Checks, AllPassOnAUniformFlow)
  {
    ModelFlow gas = uniform_flow();
    gas.turn(20);
    gas.shell.inner = BoundaryKind::inflow;
    EXPECT_EQ(internal::assess(gas.run()).status, Status::converged);
    gas = uniform_flow();
    gas.halve();
    gas.flow.axisymmetric = true;
    const auto assessment = internal::assess(gas.run());
    EXPECT_EQ(assessment.status, Status::converged);
    EXPECT_THAT(assessment.warnings, ::testing::IsEmpty());
  }

  TEST(Checks, CatchGasThatEntersThroughTheOutflow)
  {
    ModelFlow turned = uniform_flow();
    turned.turn(20);
    expect_only_second_fails("backflow", uniform_flow().run(), turned.run());
  }

  TEST(Checks, CatchLostMassAndEnergy)
  {
    const auto fading = [](const Point<2> &point) { return std::exp(-4 * (point.norm() - 1)); };
    ModelFlow lighter = uniform_flow();
    lighter.disturb = [&](const Point<2> &point, Primitive<2> &gas)
    { gas.density *= 1 - 0.2 * fading(point); };
    expect_only_second_fails("mass_balance", uniform_flow().run(), lighter.run());

    ModelFlow hotter = uniform_flow();
    hotter.disturb = [&](const Point<2> &point, Primitive<2> &gas)
    { gas.energy *= 1 + fading(point); };
    expect_only_second_fails("energy_balance", uniform_flow().run(), hotter.run());
    EXPECT_THAT(failures(hotter.run()), Not(Contains("mass_balance")));
  }

  /// A uniform flow passes through a wall at its own pressure, and so loses the momentum that has
  /// entered the body's frontal area. The wall feels only what its pressure is raised by.
  TEST(Checks, HoldTheDragAgainstTheMomentumThatTheGasLoses)
  {
    const auto with_wall_pressure = [](const double coefficient)
    {
      ModelFlow gas;
      gas.shell.radii = {1, 1 + 1e-6, 3};
      gas.shock_radius = 1.001;
      gas.shear = [](double /*angle*/) { return 0; };
      gas.stagnation_pressure = coefficient;
      return gas.run();
    };
    // Newton's pressure has a drag of 2/3 of its coefficient, and the gas loses 2.
    expect_only_second_fails("momentum_balance", with_wall_pressure(3), with_wall_pressure(2.9));
  }

  TEST(Checks, LetOnlyAWarmerStretchOfAColdWallLoseHeat)
  {
    ModelFlow gas;
    gas.flow.conditions.mach = 10;
    const internal::Run<2> good = gas.run();
    gas.heat_flux = [](const double angle) { return 0.01 * std::cos(2 * angle); };
    expect_only_second_fails("heat_direction", good, gas.run());

    gas.flow.wall.temperature_variation = [](const auto &) { return WallValue(); };
    internal::Run<2> stepped = gas.run();
    EXPECT_THAT(failures(stepped), Contains("heat_direction"));
    const int n = stepped.solution.nodes_per_cell();
    for (int cell = 0; cell < stepped.solution.mesh->n_cells(); ++cell)
      if (stepped.solution.cell_nodes(cell).rowwise().normalized().col(0).minCoeff() < -0.99)
        stepped.solution.fields.row(3).segment(cell * n, n).array() -= 0.1;
    EXPECT_THAT(failures(stepped), Not(Contains("heat_direction")));
  }

  TEST(Checks, CatchAWallPressureAboveThePitotValue)
  {
    const internal::Run<2> good = ModelFlow().run();
    internal::Run<2> bad = good;
    bad.solution.fields.row(0).array() += 0.1;
    expect_only_second_fails("wall_pressure", good, bad);
  }

  TEST(Checks, CatchARadiatingWallOfTheWrongTemperature)
  {
    ModelFlow gas;
    gas.heat_flux = [](double /*angle*/) { return 0.01; };
    gas.flow.wall = radiating_wall(0.01 * 1e4 * 25 / 16);
    const internal::Run<2> good = gas.run();
    gas.flow.wall = radiating_wall(1.01 * 0.01 * 1e4 * 25 / 16);
    expect_only_second_fails("radiation_balance", good, gas.run());
  }

  /// The heating falls to nothing, so an error that is even in `heating_error` is ten times as
  /// large in `local_heating_error`.
  TEST(Checks, HoldAFittedWallToItsLocalError)
  {
    const auto with_errors = [](const BoundaryKind outer)
    {
      ModelFlow gas;
      gas.shell.outer = outer;
      internal::Run<2> run = gas.run();
      run.outcome.wall_errors.assign(sample_wall(run.solution, *run.gas).size(), 0.005);
      return run;
    };
    expect_only_second_fails("wall_accuracy", with_errors(BoundaryKind::inflow),
                             with_errors(BoundaryKind::shock));
    EXPECT_NEAR(*internal::assess(with_errors(BoundaryKind::shock)).surface->local_heating_error,
                0.05, 1e-9);
  }

  TEST(Separation, RunsFromWhereTheShearTurnsBackToWhereItRecoversOnEitherSide)
  {
    ModelFlow gas;
    EXPECT_THAT(gas.surface().separation, ::testing::IsEmpty());
    gas.shear = [](const double a) { return 0.02 * a * (a * a - 0.64) * (a * a - 1); };
    const auto separation = gas.surface().separation;
    ASSERT_EQ(separation.size(), 2U);
    const auto at = [&](const double angle) {
      return gas.units.position({-std::cos(angle), std::sin(angle)});
    };
    for (const int side : {0, 1})
    {
      EXPECT_LT((separation[side].start - at(side == 0 ? -0.8 : 0.8)).norm(), 1e-3);
      EXPECT_LT((separation[side].end - at(side == 0 ? -1 : 1)).norm(), 1e-3);
    }
  }

  TEST(Checks, FailAnUndershootOfOverThreeTenths)
  {
    const auto dipped = [](const double depth)
    {
      ModelFlow gas = uniform_flow();
      gas.disturb = [=](const Point<2> &point, Primitive<2> &state)
      { state.energy *= 1 - depth * std::exp(-8 * (point - Point<2>(-1.8, 0)).squaredNorm()); };
      return gas.run();
    };
    EXPECT_THAT(failures(dipped(0.2)), Not(Contains("undershoot")));
    EXPECT_THAT(failures(dipped(0.4)), Contains("undershoot"));
  }

  TEST(Checks, TellAnUndershootFromAnExpansionAndAColdWall)
  {
    const auto dip = [](const Point<2> &point)
    { return 1 - 0.6 * std::exp(-8 * (point - Point<2>(-1.8, 0)).squaredNorm()); };
    ModelFlow cold;
    cold.disturb = [&](const Point<2> &point, Primitive<2> &gas) { gas.energy *= dip(point); };
    ModelFlow expanded;
    expanded.disturb = [&](const Point<2> &point, Primitive<2> &gas)
    {
      cold.disturb(point, gas);
      gas.density = std::pow(dip(point), 2.5);
    };
    expect_only_second_fails("undershoot", expanded.run(), cold.run());
    EXPECT_NEAR(internal::assess(expanded.run()).minimum_temperature.value(), 0.4, 0.01);

    ModelFlow chilled = uniform_flow();
    chilled.disturb = [](const Point<2> &, Primitive<2> &gas) { gas = {3, {}, 0.3 * gas.energy}; };
    EXPECT_THAT(failures(chilled.run()), Not(Contains("undershoot")));
  }

  TEST(Checks, CatchAShockPressedAgainstTheInflow)
  {
    ModelFlow cramped;
    cramped.shell.radii = {1, 1.4, 1.401};
    expect_only_second_fails("shock_clearance", ModelFlow().run(), cramped.run());

    internal::Run<2> failed = cramped.run();
    failed.outcome = {Outcome::Status::not_converged, "Stage 9 stalled.", {}, {}, {}, {}};
    const auto assessment = internal::assess(failed);
    EXPECT_EQ(assessment.status, Status::not_converged);
    EXPECT_THAT(assessment.reason, HasSubstr("Stage 9 stalled. The shock touches"));
  }

  TEST(Checks, AllowTheStagnationPressureMoreAtLowReynoldsNumbers)
  {
    ModelFlow gas;
    gas.stagnation_pressure *= 0.97;
    expect_only_second_fails("stagnation_pressure", ModelFlow().run(), gas.run());
    gas.flow.conditions.reynolds = 100;
    EXPECT_THAT(failures(gas.run()), Not(Contains("stagnation_pressure")));
  }

  TEST(Checks, CatchLopsidedHeatingOnlyOnASymmetricProblem)
  {
    ModelFlow gas;
    gas.heat_flux = [](const double angle) { return 0.01 * std::cos(angle) + 1e-3 * angle; };
    expect_only_second_fails("symmetry", ModelFlow().run(), gas.run());
    gas.turn(3);
    EXPECT_THAT(failures(gas.run()), Not(Contains("symmetry")));
  }

  TEST(Checks, CatchAFoldedCellAndNumbersThatAreNone)
  {
    const internal::Run<2> good = uniform_flow().run();
    internal::Run<2> bad = good;
    bad.solution.nodes(good.solution.mesh->cell_nodes(30)[6], 0) += 0.3;
    expect_only_second_fails("mesh_validity", good, bad);
    bad = good;
    bad.solution.fields(3, 30 * 21 + 7) = NAN;
    expect_only_second_fails("undershoot", good, bad);
  }

  TEST(Checks, HoldTheErrorAgainstTheRequestedAccuracy)
  {
    const internal::Run<2> good = ModelFlow().run();
    internal::Run<2> bad = good;
    bad.accuracy = 0.001;
    expect_only_second_fails("accuracy", good, bad);
    bad.outcome.degree_change = -0.2;
    expect_only_second_fails("degree_change", good, bad);
  }

  TEST(Checks, FindASubsonicOutflow)
  {
    ModelFlow slow;
    slow.disturb = [](const Point<2> &, Primitive<2> &state) { state.velocity[0] = 0.1; };
    expect_only_second_fails("subsonic_outflow", ModelFlow().run(), slow.run());
  }

  TEST(Warnings, NameEachWayOutOfTheModel)
  {
    const auto warnings = [](const ModelFlow &gas) { return internal::assess(gas.run()).warnings; };
    const auto expect_new = [&](const ModelFlow &gas, const std::string &word)
    {
      EXPECT_THAT(warnings(ModelFlow()), Not(Contains(HasSubstr(word))));
      EXPECT_THAT(warnings(gas), Contains(HasSubstr(word)));
    };
    ModelFlow gas;
    gas.units.temperature = 400;
    expect_new(gas, "dissociates");
    gas.flow.conditions.reynolds = 300;
    expect_new(gas, "rarefied");
    gas.flow.gas.gamma = 5. / 3;
    EXPECT_THAT(warnings(gas), Not(Contains(HasSubstr("dissociates"))));
  }
} // namespace mdgice::testing
