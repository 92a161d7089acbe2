// Step 2: the inside of a normal shock, with the regularisation and the rollback line search of
// Ching, Kercher and Corrigan. README.md has the mathematics.

#include <mdgice/mesh/bodies.h>
#include <mdgice/nonlinear/levenberg_marquardt.h>
#include <mdgice/output/sampling.h>
#include <mdgice/output/vtu.h>

#include <cstdio>
#include <fstream>

namespace
{
  using namespace mdgice;

  constexpr double mach = 3;
  constexpr std::array reynolds_numbers = {10., 20., 40., 80., 160., 320., 640., 1000.};
  constexpr double height = 0.2;

  /// Air, but for the constant viscosity and the Prandtl number that Becker's solution needs.
  NavierStokes<2> make_physics(const double reynolds)
  {
    Flow flow;
    flow.conditions.mach = mach;
    flow.conditions.reynolds = reynolds;
    flow.gas.prandtl = 0.75;
    flow.gas.viscosity_law = ViscosityLaw::constant;
    return NavierStokes<2>(flow);
  }

  /// A smooth drop to 0.4 of the speed, at constant mass flux and total enthalpy. The true drop is
  /// deeper, and no boundary condition says by how much.
  Vector first_guess(const Point<2> &point)
  {
    const NavierStokes<2> physics = make_physics(reynolds_numbers[0]);
    const double speed = 0.7 - 0.3 * std::tanh(4 * point[0]);
    Primitive<2> gas = physics.freestream();
    gas.density = 1 / speed;
    gas.velocity[0] = speed;
    gas.energy += (1 - speed * speed) / (2 * physics.flow().gas.gamma);
    Vector fields = Vector::Zero(NavierStokes<2>::n_fields);
    physics.set_state(gas, fields.data());
    return fields;
  }

  SolverSettings make_settings()
  {
    SolverSettings settings = default_stage(StepStrategy::rollback).solver;
    settings.test_space = TestSpace::least_squares;
    settings.laplacian_weight = 1e-3;
    settings.curvature_weight = 0.1;
    settings.curvature_exponent = 1;
    settings.iterations = 25;
    return settings;
  }

  /// Returns whether the profile along `line` is Becker's.
  bool check(const std::vector<Sample<2>> &line, const NavierStokes<2> &physics)
  {
    const double gamma = physics.flow().gas.gamma;
    const double reynolds = physics.flow().conditions.reynolds;
    const auto speed = [&](const Sample<2> &sample)
    { return physics.primitive(sample.fields.data()).velocity[0]; };

    const double behind = (gamma - 1 + 2 / (mach * mach)) / (gamma + 1);
    std::printf("speed behind the shock %.5f, Rankine-Hugoniot %.5f\n", speed(line.back()), behind);

    // Becker gives x(v) up to a shift, so x - x(v) must be the same all through the shock.
    const double length = 8 * gamma / (3 * (gamma + 1) * (1 - behind) * reynolds);
    std::vector<double> shifts;
    for (const Sample<2> &sample : line)
      if (const double v = speed(sample); v < 0.95 && v > behind + 0.05)
        shifts.push_back(sample.position[0] -
                         length * (std::log(1 - v) - behind * std::log(v - behind)));
    if (shifts.size() < 10)
      return false;
    const auto [least, most] = std::minmax_element(shifts.begin(), shifts.end());
    const double spread = (*most - *least) / length;
    std::printf("x - x(v) varies by %.1e shock lengths of %.1e\n", spread, length);
    return std::abs(speed(line.back()) / behind - 1) < 1e-3 && spread < 0.02;
  }
} // namespace

int main()
{
  const Domain<2> strip = make_rectangle({-1, 0}, {1, height}, 12, 1,
                                         {BoundaryKind::inflow, BoundaryKind::outflow,
                                          BoundaryKind::symmetry, BoundaryKind::symmetry});
  Solution<2> solution = make_solution<2>(strip, 4, 2, first_guess);

  std::ofstream history("history.csv");
  history << "reynolds_number,residual,step_length,factorisations,min_jacobian\n";
  std::printf("Reynolds  iterations  rollbacks  residual  least det\n");
  LevenbergMarquardt<2> solver;
  for (const double reynolds : reynolds_numbers)
  {
    StepReport last;
    int rollbacks = 0;
    const auto monitor = [&](const StepReport &step)
    {
      // A step that is rolled back has to be found again, which takes another factorisation.
      rollbacks += step.factorisations - 1;
      last = step;
      history << reynolds << ',' << step.residual << ',' << step.step_length << ','
              << step.factorisations << ',' << step.minimum_jacobian << '\n';
      return true;
    };
    solver.solve(make_equation(make_physics(reynolds)), make_settings(), solution, monitor);
    std::printf("%8.0f  %10d  %9d  %8.1e  %9.1e\n", reynolds, last.iteration, rollbacks,
                last.residual, last.minimum_jacobian);
  }

  const NavierStokes<2> physics = make_physics(reynolds_numbers.back());
  const std::vector<Sample<2>> line = sample_line<2>(solution, {-1, height / 2}, {1, height / 2});
  write_vtu("solution.vtu", solution, gas_quantities(physics));
  write_csv("line.csv", line, gas_quantities(physics));
  return check(line, physics) ? 0 : 1;
}
