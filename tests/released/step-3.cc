// Step 3: the heating of a cylinder at Mach 17.6, reached by continuation. README.md has the
// mathematics.

#include <mdgice/mesh/shock_layer_grid.h>
#include <mdgice/nonlinear/continuation.h>
#include <mdgice/output/sampling.h>
#include <mdgice/output/surface.h>
#include <mdgice/output/vtu.h>

#include <cstdio>

namespace
{
  using namespace mdgice;

  /// Prints a line for each stage.
  class StageTable : public Observer
  {
  public:
    StageTable() { std::printf("iteration  degree   Mach  Reynolds  residual  Stanton\n"); }

    void stage_done(const IterationReport &last, const bool accepted) override
    {
      std::printf("%9d  %6d  %5.2f  %8.0f  %8.1e  %7.5f%s\n", last.iteration, last.degree,
                  last.conditions.mach, last.conditions.reynolds, last.residual,
                  last.stanton_number, accepted ? "" : "  backed out");
    }
  };

  bool agrees(const char *name, const double value, const double theory, const double tolerance)
  {
    std::printf("%-20s  %#.4g, theory %#.4g\n", name, value, theory);
    return std::abs(value / theory - 1) < tolerance;
  }
} // namespace

int main()
{
  // The gas is air with Sutherland's law at 293.15 K, and the wall isothermal, unless changed.
  Flow flow;
  flow.conditions.mach = 17.6;
  flow.conditions.reynolds = 376930;
  flow.conditions.wall_temperature = 2.5;

  // The grid only has to hold the shock. Its cells know neither where that is nor how thin.
  ShockLayerGrid grid;
  grid.mach = flow.conditions.mach;
  grid.reynolds = flow.conditions.reynolds;
  const Domain<2> domain = make_shock_layer_grid(make_round_body(/*axisymmetric=*/false), grid);

  // With no stages listed, the continuation chooses its own.
  ContinuationSettings settings;
  settings.maximum_degree = 5;
  Continuation<2> continuation(make_flow_problem<2>(flow), settings, domain);

  StageTable table;
  const Outcome outcome = continuation.run(table);
  if (outcome.status != Outcome::Status::converged)
  {
    std::printf("Not converged: %s\n", outcome.reason.c_str());
    return 1;
  }

  // The physics knows what the solver's fields mean.
  const Solution<2> &solution = continuation.solution();
  const NavierStokes<2> physics(flow, continuation.stage().formulation);
  const Surface<2> surface = measure_surface(solution, physics);
  write_vtu("solution.vtu", solution, gas_quantities(physics));
  write_csv("line.csv", sample_line<2>(solution, {-2, 0}, {-1, 0}), gas_quantities(physics));
  write_csv("surface.csv", surface);

  // The theory is that of `contrib/oracles.py blunt cylinder 17.6 376930 2.5`.
  const SurfacePoint<2> nose = surface.stagnation.value();
  std::printf("%d cells, estimated error of the heating %.1f%%\n", solution.mesh->n_cells(),
              100 * outcome.error_estimate.value());
  const bool pressure = agrees("pressure coefficient", nose.pressure_coefficient, 1.8369, 0.01);
  const bool stand_off = agrees("stand-off", surface.stand_off.value(), 0.3847, 0.02);
  const bool heating = agrees("Stanton number", nose.stanton_number, 0.007700, 0.03);
  return pressure && stand_off && heating ? 0 : 1;
}
