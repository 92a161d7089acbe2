#include "model_flow.h"

#include <mdgice/aero/stagnation_fit.h>
#include <mdgice/io/results.h>

namespace mdgice::testing
{
  namespace
  {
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
    run.gas = std::make_shared<NavierStokes<3>>(slipping);
    // The frontal area is 2, and the dynamic pressure 1/2.
    expect_close(internal::measure_coefficients(run).value().drag,
                 measure_surface(run.solution, *run.gas).drag);
  }

  TEST(Surface, ShowsReversedFlowAndNoHeatIntoAnAdiabaticWall)
  {
    ModelFlow gas;
    gas.flow.wall = WallCondition::adiabatic();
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
} // namespace mdgice::testing
