// Step 1: Burgers' equation in space and time, first on a fixed mesh and then on one that is an
// unknown. README.md has the mathematics.

#include <mdgice/mesh/bodies.h>
#include <mdgice/nonlinear/levenberg_marquardt.h>
#include <mdgice/output/sampling.h>
#include <mdgice/output/vtu.h>
#include <mdgice/physics/burgers.h>

#include <cstdio>

namespace
{
  using namespace mdgice;

  constexpr std::array viscosities = {1e-2, 4e-3, 2e-3, 1e-3};

  /// The Cole-Hopf solution: a mean of the initial wave, under a weight that peaks where
  /// characteristics to (x, t) start.
  double exact_solution(const double x, const double t, const double viscosity)
  {
    const Eigen::ArrayXd distance = Eigen::ArrayXd::LinSpaced(1001, -1, 1);
    const Eigen::ArrayXd phase = 2 * pi * (x - 0.2 * t - distance);
    const Eigen::ArrayXd exponent =
        (phase.cos() / (2 * pi * pi) - distance.square() / (2 * t)) / (2 * viscosity);
    const Eigen::ArrayXd weight = (exponent - exponent.maxCoeff()).exp();
    return 0.2 + (weight * phase.sin()).sum() / (pi * weight.sum());
  }

  Solution<2> solve(const bool move_mesh)
  {
    // The second coordinate is time, so the initial state enters through the bottom.
    const Domain<2> domain = make_rectangle(
        {0, 0}, {1, 1}, 10, 10,
        {BoundaryKind::inflow, BoundaryKind::outflow, BoundaryKind::inflow, BoundaryKind::outflow});

    const int degree = 4;
    const int geometry_degree = 2;
    Solution<2> solution = make_solution<2>(domain, degree, geometry_degree,
                                            [](const Point<2> &point)
                                            { return Burgers(viscosities[0]).first_guess(point); });

    SolverSettings settings;
    settings.move_mesh = move_mesh;
    settings.barrier_weight = 1;
    settings.minimum_damping = 0.1;
    settings.iterations = 20;

    // The mesh is held stiff while the guess is crude. Each solve then starts from the last.
    settings.initial_damping = 100;
    LevenbergMarquardt<2> solver;
    for (const double viscosity : viscosities)
    {
      StepReport last;
      solver.solve(make_equation(Burgers(viscosity)), settings, solution,
                   [&](const StepReport &step)
                   {
                     last = step;
                     return true;
                   });
      std::printf("  viscosity %.0e: residual %.1e after %d iterations\n", viscosity, last.residual,
                  last.iteration);
      settings.initial_damping = settings.minimum_damping;
    }
    return solution;
  }

  /// Writes NAME.vtu and NAME.csv, and returns the largest error around the shock at t = 0.975.
  double run(const std::string &name, const bool move_mesh)
  {
    std::printf("%s mesh\n", name.c_str());
    const Solution<2> solution = solve(move_mesh);
    const std::vector<Sample<2>> line = sample_line<2>(solution, {0.45, 0.975}, {1, 0.975});
    write_vtu(name + ".vtu", solution, burgers_quantities());
    write_csv(name + ".csv", line, burgers_quantities());

    double error = 0;
    for (const Sample<2> &sample : line)
    {
      const double exact =
          exact_solution(sample.position[0], sample.position[1], viscosities.back());
      error = std::max(error, std::abs(sample.fields[0] - exact));
    }
    std::printf("  largest error %.1e\n", error);
    return error;
  }
} // namespace

int main()
{
  const double fixed_error = run("fixed", false);
  const double moving_error = run("moving", true);
  return moving_error < 2e-3 && moving_error < fixed_error / 50 ? 0 : 1;
}
