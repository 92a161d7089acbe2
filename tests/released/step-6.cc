// Step 6: a sphere on tetrahedra, from its axisymmetric solution, on any number of MPI ranks.
// README.md has the mathematics.

#include <mdgice/mesh/shock_layer_grid.h>
#include <mdgice/nonlinear/section.h>
#include <mdgice/output/surface.h>
#include <mdgice/output/vtu.h>

#include <cstdio>

namespace
{
  using namespace mdgice;

  /// Runs a continuation to its end, and measures the wall. Every rank has the whole solution, so
  /// the first can write it alone.
  template <int dim>
  std::optional<double> stanton_number(Continuation<dim> &continuation, const Flow &flow,
                                       const Ranks &ranks, const std::string &name)
  {
    Observer silence;
    if (continuation.run(silence).status != Outcome::Status::converged)
      return {};

    const Solution<dim> &solution = continuation.solution();
    const NavierStokes<dim> physics(flow, continuation.stage().formulation);
    const Surface<dim> surface = measure_surface(solution, physics);
    const double stanton = surface.stagnation.value().stanton_number;
    if (ranks.rank() == 0)
    {
      write_vtu(name + ".vtu", solution, gas_quantities(physics));
      write_csv(name + ".csv", surface);
      std::printf("%-7s  %3d cells, %2zu iterations, Stanton number %.4f\n", name.c_str(),
                  solution.mesh->n_cells(), continuation.history().size(), stanton);
    }
    return stanton;
  }
} // namespace

int main()
{
  // This line is all that MPI asks of a program. Without mpirun there is one rank.
  const Ranks ranks = Ranks::world();

  ContinuationSettings settings;
  settings.resources.ranks = ranks;
  settings.minimum_degree = settings.maximum_degree = 3;

  Flow flow;
  flow.conditions.mach = 5;
  flow.conditions.reynolds = 400;
  flow.conditions.wall_temperature = 1.308;

  // The section: the half plane y > 0 of a body of revolution.
  ShockLayerGrid grid;
  grid.mach = flow.conditions.mach;
  grid.reynolds = flow.conditions.reynolds;
  grid.refinement = 0.7;
  flow.axisymmetric = true;
  Continuation<2> section(make_flow_problem<2>(flow), settings,
                          make_shock_layer_grid(make_round_body(/*axisymmetric=*/true), grid));
  const std::optional<double> expected = stanton_number(section, flow, ranks, "section");

  // The solid: a slice of 30 degrees between two planes of symmetry. Its equations have no axis.
  ThirdDimension third;
  third.revolves = true;
  third.sector = pi / 6;
  flow.axisymmetric = false;
  Continuation<3> solid(make_flow_problem<3>(flow), settings,
                        lift_flow(section.solution(), third).value(), section);
  const std::optional<double> found = stanton_number(solid, flow, ranks, "solid");

  return expected && found && std::abs(*found / *expected - 1) < 0.03 ? 0 : 1;
}
