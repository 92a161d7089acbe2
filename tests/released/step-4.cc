// Step 4: a body of your own from a Gmsh file, with results in SI units. README.md has the
// mathematics.

#include <mdgice/base/errors.h>
#include <mdgice/mesh/import.h>
#include <mdgice/nonlinear/continuation.h>
#include <mdgice/output/surface.h>
#include <mdgice/output/vtu.h>

#include <cstdio>

namespace
{
  using namespace mdgice;

  // Air at about 40 km, in SI units.
  constexpr double mach = 8;
  constexpr double density = 4e-3;
  constexpr double temperature = 250;
  constexpr double viscosity = 1.6e-5;
  constexpr double gas_constant = 287.05;
  constexpr double wall_temperature = 500;

  ImportedDomain<2> read_mesh()
  {
    // The groups "inflow" and "outflow" need no mention, since their names say what they are.
    ImportSettings settings;
    settings.wall = {"heat shield"};
    settings.symmetry = {"axis"};
    settings.axisymmetric = true;
    auto imported = std::get<ImportedDomain<2>>(import_mesh("sphere-cone.geo", settings));
    for (const std::string &warning : imported.warnings)
      std::printf("Warning: %s\n", warning.c_str());
    std::printf("%zu cells, nose radius %.4f m\n", imported.domain.cells.size(),
                imported.nose_radius);
    return imported;
  }

  /// The mesh comes in nose radii. These take results back to the file's coordinates, and to SI.
  Units<2> make_units(const ImportedDomain<2> &imported)
  {
    Units<2> units;
    units.length = imported.nose_radius;
    units.origin = imported.origin;
    units.density = density;
    units.speed = mach * std::sqrt(Gas().gamma * gas_constant * temperature);
    units.temperature = temperature;
    return units;
  }

  Flow make_flow(const Units<2> &units)
  {
    Flow flow;
    flow.axisymmetric = true;
    flow.conditions.mach = mach;
    flow.conditions.reynolds = density * units.speed * units.length / viscosity;
    flow.conditions.wall_temperature = wall_temperature / temperature;
    flow.gas.sutherland_ratio = 110 / temperature;
    std::printf("Mach %.0f, Reynolds number %.0f\n", mach, flow.conditions.reynolds);
    return flow;
  }

  /// Returns whether the heating of the tip is a sphere's.
  bool run()
  {
    const ImportedDomain<2> imported = read_mesh();
    const Units<2> units = make_units(imported);
    const Flow flow = make_flow(units);

    ContinuationSettings settings;
    settings.minimum_degree = 4;
    settings.maximum_degree = 5;
    Continuation<2> continuation(make_flow_problem<2>(flow), settings, imported.domain);
    const NavierStokes<2> physics(flow, settings.base.formulation);
    const Quantities<2> quantities = gas_quantities(physics, units);
    write_vtu("first-guess.vtu", continuation.solution(), quantities);

    Observer silent;
    const Outcome outcome = continuation.run(silent);
    if (outcome.status != Outcome::Status::converged)
      throw SolverError(outcome.reason);

    const Surface<2> surface = measure_surface(continuation.solution(), physics, units);
    write_vtu("solution.vtu", continuation.solution(), quantities);
    write_csv("surface.csv", surface);

    // From `contrib/oracles.py blunt sphere 8 31697 2 --t-inf 250`.
    const double theory = 0.02460;
    const SurfacePoint<2> tip = surface.stagnation.value();
    std::printf("%zu iterations, degree %d\n", continuation.history().size(),
                continuation.solution().degree);
    std::printf("drag %.1f N, heat load %.0f W\n", surface.drag, surface.heat_load);
    std::printf("tip: %.0f Pa, %.0f kW/m2, Stanton number %.5f, theory %.5f\n", tip.pressure,
                tip.heat_flux / 1e3, tip.stanton_number, theory);
    return std::abs(tip.stanton_number / theory - 1) < 0.05;
  }
} // namespace

int main()
{
  // What is wrong with a mesh file comes as an exception, whose message has the remedy.
  try
  {
    return run() ? 0 : 1;
  }
  catch (const std::exception &error)
  {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
