#include "fixtures.h"

#include <mdgice/aero/stagnation_fit.h>
#include <mdgice/io/results.h>
#include <mdgice/physics/gas/gas_dynamics.h>

namespace mdgice::testing
{
  namespace
  {
    using ::testing::Contains;
    using ::testing::HasSubstr;
    using ::testing::Not;

    /// A gas given by formulas, in polar coordinates. It need not solve any equation.
    struct ModelFlow
    {
      ModelFlow()
      {
        flow.conditions = {5, 1e4, 2};
        units = {0.1, 0.02, 1500, 200, {3, 0}};
      }

      Flow flow;
      Units<2> units;
      Shell shell;

      /// Inside it the gas is at rest, with a Newtonian pressure; outside it is undisturbed.
      double shock_radius = 1.4;
      double stagnation_pressure = internal::NormalShock(Flow()).pitot_pressure_coefficient;

      /// On the wall, at an angle in radians from upstream.
      std::function<double(double)> heat_flux = [](const double a) { return 0.01 * std::cos(a); };
      std::function<double(double)> shear = [](const double a) { return 0.02 * std::sin(a); };

      /// Changes the undisturbed gas.
      std::function<void(const Point<2> &, Primitive<2> &)> disturb = [](auto &, auto &) {};

      template <int dim>
      Vector fields(const Point<dim> &point, const bool is_shocked) const
      {
        const NavierStokes<dim> physics(flow);
        Vector result = Vector::Zero(physics.n_fields);
        Primitive<dim> gas = physics.freestream();
        const Point<2> normal = point.template head<2>().normalized();
        const Point<2> tangent(normal[1], -normal[0]);
        const Point<2> wind(flow.direction.data());
        const double angle = std::atan2(tangent.dot(wind), -normal.dot(wind));
        if (is_shocked)
        {
          const double pressure =
              flow.freestream_pressure() + stagnation_pressure / 2 * std::pow(std::cos(angle), 2);
          gas = {pressure / (0.4 * 2 * gas.energy), {}, 2 * gas.energy};
          const Tensor<2> stress =
              shear(angle) * (normal * tangent.transpose() + tangent * normal.transpose());
          result.segment<3>(dim + 2) << stress(0, 0), stress(0, 1), stress(1, 1);
          result.tail<dim>().template head<2>() = heat_flux(angle) * normal;
          result /= physics.auxiliary_scale();
        }
        else if constexpr (dim == 2)
          disturb(point, gas);
        physics.set_state(gas, result.data());
        return result;
      }

      template <int dim>
      Solution<dim> solution() const
      {
        const auto inside = [&](const Point<dim> &point) { return fields(point, true); };
        Solution<dim> result = make_solution<dim>(make_shell<dim>(shell), 5, 4, inside);
        Solution<dim> outside = result;
        interpolate<dim>(outside, [&](const Point<dim> &point) { return fields(point, false); });
        const int n = result.nodes_per_cell();
        for (int cell = 0; cell < result.mesh->n_cells(); ++cell)
          if (result.cell_nodes(cell).leftCols(2).rowwise().norm().mean() > shock_radius)
            result.fields.middleCols(cell * n, n) = outside.cell_fields(cell);
        return result;
      }

      Surface<2> surface() const
      {
        return measure_surface(solution<2>(), NavierStokes<2>(flow), units);
      }

      internal::Run<2> run() const
      {
        internal::Run<2> result;
        result.solution = solution<2>();
        result.gas.emplace(flow);
        result.quantities = gas_quantities(*result.gas, units);
        result.outcome = {Outcome::Status::converged, "", 0.004, 0.002, {}, {}};
        return result;
      }

      void turn(const double degrees)
      {
        flow.direction = {{std::cos(degrees * pi / 180), std::sin(degrees * pi / 180), 0}};
      }

      void halve()
      {
        shell.first_angle = 0;
        shell.first_side = BoundaryKind::symmetry;
      }
    };

    /// The freestream alone, which passes every check.
    ModelFlow uniform_flow()
    {
      ModelFlow gas;
      gas.shell.inner = BoundaryKind::outflow;
      gas.shock_radius = 0;
      return gas;
    }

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

    void expect_close(const double value, const double exact)
    {
      EXPECT_NEAR(value, exact, 1e-4 * std::abs(exact));
    }
  } // namespace

  TEST(Surface, HasTheExactLoadsOfACylinderInAnyWind)
  {
    for (const double wind : {0., 37., 180., -100.})
    {
      ModelFlow gas;
      gas.turn(wind);
      gas.shell.first_angle -= wind;
      gas.shell.last_angle -= wind;
      const Surface<2> surface = gas.surface();
      const double force = 0.02 * 1500 * 1500 * 0.1;
      expect_close(surface.drag, force * (gas.stagnation_pressure * 2 / 3 + 0.02 * pi / 2));
      EXPECT_NEAR(surface.lift, 0, 1e-6 * force);
      expect_close(surface.heat_load, force * 1500 * 0.02);
      expect_close(surface.stagnation->heat_flux, 0.01 * 0.02 * std::pow(1500, 3));
      // c_p T / v^2 = 1 / ((gamma - 1) M^2), and the total temperature is 6.
      expect_close(surface.stagnation->stanton_number, 0.01 * 0.4 * 25 / (6 - 2));
      expect_close(surface.stand_off.value(), 0.4);
      EXPECT_LT(surface.asymmetry.value(), 1e-5);

      ASSERT_GE(surface.points.size(), 10U * gas.shell.n_angles);
      double before = -90;
      for (const SurfacePoint<2> &point : surface.points)
      {
        EXPECT_GT(point.angle, std::exchange(before, point.angle));
        EXPECT_NEAR(point.skin_friction_coefficient,
                    std::abs(0.04 * std::sin(point.angle * pi / 180)), 1e-5);
        expect_close((point.position - gas.units.origin).norm(), 0.1);
      }
    }
  }

  TEST(Surface, OfHalfADomainIsTheUpperHalfOrABodyOfRevolution)
  {
    ModelFlow gas;
    gas.halve();
    gas.flow.direction[1] = 1e-5;
    const double pressure = 0.02 * 1500 * 1500;
    const Surface<2> half = gas.surface();
    expect_close(half.lift, pressure * 0.1 * (-gas.stagnation_pressure / 6 + 0.01));
    expect_close(half.stand_off.value(), 0.4);
    EXPECT_FALSE(half.asymmetry);

    gas.turn(0);
    gas.flow.axisymmetric = true;
    const Surface<2> sphere = gas.surface();
    expect_close(sphere.drag, pressure * pi * 0.01 * (gas.stagnation_pressure / 4 + 0.08 / 3));
    expect_close(sphere.heat_load, pressure * 1500 * pi * 0.01 * 0.01);
    EXPECT_EQ(sphere.lift, 0);
    expect_close(sphere.stand_off.value(), 0.4);
  }

  TEST(Surface, OfAnExtrusionIsThatOfItsSection)
  {
    ModelFlow gas;
    gas.heat_flux = [](const double angle) { return 0.01 * std::cos(angle) + 1e-4 * angle; };
    const Surface<2> section = measure_surface(gas.solution<2>(), NavierStokes<2>(gas.flow));
    const Surface<3> body = measure_surface(gas.solution<3>(), NavierStokes<3>(gas.flow));
    expect_close(body.drag, section.drag);
    expect_close(body.stand_off.value(), 0.4);
    EXPECT_NEAR(section.asymmetry.value(), 0.02 * 80 * pi / 180, 5e-4);
    EXPECT_NEAR(body.asymmetry.value(), section.asymmetry.value(), 5e-4);
    for (const SurfacePoint<3> &point : body.points)
      EXPECT_NEAR(point.angle, std::asin(point.position[1]) * 180 / pi, 0.05);
  }

  TEST(Surface, OfAnExtrusionMeasuresFromItsStagnationLine)
  {
    const ModelFlow gas;
    const Surface<3> body = measure_surface(gas.solution<3>(), NavierStokes<3>(gas.flow));
    for (const SurfacePoint<3> &point : body.points)
      EXPECT_NEAR(point.arc_length, point.angle * pi / 180, 2e-3);
    // Bernoulli's law, with the pressure coefficient falling as the square of the cosine.
    const double density = internal::NormalShock(gas.flow).pitot_density;
    EXPECT_NEAR(body.velocity_gradient.value_or(0), std::sqrt(gas.stagnation_pressure / density),
                1e-3);
  }

  TEST(Surface, GivesTheDragCoefficientAlongAWindWithSideslip)
  {
    const ModelFlow gas;
    Flow slipping = gas.flow;
    slipping.direction = {{0.8, 0, 0.6}};
    internal::Run<3> run;
    run.solution = gas.solution<3>();
    run.gas.emplace(slipping);
    // The frontal area is 2, and the dynamic pressure 1/2.
    expect_close(internal::measure_coefficients(run).value().drag,
                 measure_surface(run.solution, *run.gas).drag);
  }

  TEST(Surface, ShowsReversedFlowAndNoHeatIntoAnAdiabaticWall)
  {
    ModelFlow gas;
    gas.flow.wall = WallKind::adiabatic;
    gas.shear = [](const double angle) { return -0.02 * std::sin(angle); };
    const Surface<2> surface = gas.surface();
    EXPECT_EQ(surface.heat_load, 0);
    expect_close(surface.stagnation->temperature, 400);
    for (const SurfacePoint<2> &point : surface.points)
      EXPECT_LT(point.skin_friction_coefficient, 0);
  }

  TEST(Surface, PassesThroughAFittedStagnationValue)
  {
    // The samples on the axis have a spike, which the fit mostly averages out.
    ModelFlow gas;
    gas.halve();
    gas.flow.axisymmetric = true;
    gas.heat_flux = [](const double angle)
    { return 0.01 * std::cos(angle) + 2e-4 * std::exp(-std::pow(angle / 0.03, 2)); };
    const Surface<2> samples = gas.surface();
    const Surface<2> shown = internal::assess(gas.run()).surface.value();
    const double headline = samples.stagnation->heat_flux;
    EXPECT_GT(samples.points[0].heat_flux, 1.01 * headline);
    EXPECT_EQ(shown.stagnation->heat_flux, headline);
    EXPECT_NEAR(shown.points[0].heat_flux, headline, 1e-5 * headline);
    EXPECT_NEAR(shown.points[0].stanton_number / shown.stagnation->stanton_number, 1, 1e-5);
    for (std::size_t index = 0; index < shown.points.size(); ++index)
      if (shown.points[index].angle > 11)
      {
        EXPECT_EQ(shown.points[index].heat_flux, samples.points[index].heat_flux);
      }
  }

  TEST(Surface, OfAnExtrusionKeepsItsSamplesBesideTheStagnationLine)
  {
    const ModelFlow gas;
    const NavierStokes<3> physics(gas.flow);
    const Solution<3> solution = gas.solution<3>();
    Surface<3> shown = measure_surface(solution, physics);
    internal::smooth_stagnation_region(solution, physics, {}, shown);
    for (const SurfacePoint<3> &point : shown.points)
      EXPECT_NEAR(point.heat_flux, gas.heat_flux(point.angle * pi / 180), 1e-6) << point.angle;
  }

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
    gas.flow.conditions.reynolds = 1e7;
    expect_new(gas, "turbulent");
    gas.disturb = [](const Point<2> &, Primitive<2> &state) { state.velocity[0] = 0.1; };
    expect_new(gas, "subsonic");
    gas.flow.wall = WallKind::slip;
    gas.flow.gas.gamma = 5. / 3;
    EXPECT_THAT(warnings(gas), Not(Contains(HasSubstr("turbulent"))));
    EXPECT_THAT(warnings(gas), Not(Contains(HasSubstr("dissociates"))));
  }

  using Results = FolderTest;

  TEST_F(Results, KeepUsersTextAsTextAndAreWrittenEvenForNaN)
  {
    internal::Run<2> run = ModelFlow().run();
    run.name = run.parameters = "</script><b>&\"{{data}}\xff";
    run.lines = {{"../</script>", {-2, -1}, {-2, 1}}, {"outside", {5, 5}, {6, 6}}};
    run.solution.fields.setConstant(NAN);
    internal::write_results(folder, run, internal::assess(run));

    const std::string report = contents(folder / "report.html");
    EXPECT_THAT(report, Not(HasSubstr("<b>")));
    EXPECT_THAT(report, HasSubstr("<h1>&#60;/script&#62;&#60;b&#62;&#38;&#34;{{data}}"));
    EXPECT_THAT(report, HasSubstr("../\\u003c/script>"));
    EXPECT_THAT(contents(folder / "summary.json"), HasSubstr("\"untrustworthy\""));
    EXPECT_TRUE(std::filesystem::exists(folder / "line-.._<_script>.csv"));

    internal::remove_results(folder);
    EXPECT_EQ(std::filesystem::directory_iterator(folder)->path().filename(), "parameters.prm");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 1);
  }

  TEST_F(Results, ReplaceTheStagesThatARestartRepeats)
  {
    internal::Run<2> run = uniform_flow().run();
    for (const int stage : {0, 1, 2, 4, 2})
    {
      IterationReport last;
      last.stage = stage;
      internal::add_stage(folder, run, last);
    }
    EXPECT_EQ(run.stages.size(), 3U);
    EXPECT_THAT(contents(folder / "stages.pvd"), HasSubstr("file='stages/stage-002.vtu'"));
    EXPECT_THAT(contents(folder / "stages.pvd"), Not(HasSubstr("004")));
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / "stages"), {}), 3);
  }
} // namespace mdgice::testing
