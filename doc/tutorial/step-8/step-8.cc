// Step 8: Sod's shock tube in space and time, with its shock and its contact on faces.
// README.md has the mathematics.

#include <mdgice/app/solve.h>
#include <mdgice/io/sampling.h>
#include <mdgice/io/vtu.h>

#include <cstdio>

namespace
{
  using namespace mdgice;

  constexpr double end_time = 0.2;

  /// The exact density at the speed s = (x - 1/2) / t, for gamma = 1.4.
  double exact_density(const double s)
  {
    // The pressure at which the fan and the shock give the gas the same velocity.
    const double sound_speed = std::sqrt(1.4);
    const auto behind_fan = [&](const double p)
    { return 5 * sound_speed * (1 - std::pow(p, 1. / 7)); };
    const auto mass_flux = [](const double p) { return std::sqrt(0.125 * (1.2 * p + 0.02)); };
    double p = 0.5;
    for (int halving = 2; halving < 50; ++halving)
      p += std::ldexp(behind_fan(p) > (p - 0.1) / mass_flux(p) ? 1 : -1, -halving);

    const double shock_speed = mass_flux(p) / 0.125;
    if (s > shock_speed)
      return 0.125;
    if (s > behind_fan(p))
      return mass_flux(p) / (shock_speed - behind_fan(p));
    return std::clamp(std::pow((5 - s / sound_speed) / 6, 5), std::pow(p, 1 / 1.4), 1.);
  }
} // namespace

int main()
{
  const Case tube(
      "", {"Problem/Equation = unsteady euler", "Problem/Initial density = x < 0.5 ? 1 : 0.125",
           "Problem/Initial velocity = 0", "Problem/Initial pressure = x < 0.5 ? 1 : 0.1",
           "Problem/End time = 0.2", "Solver/Minimum degree = 3", "Solver/Geometry degree = 2"});
  const Result<2> result = solve(tube);
  if (result.status != Status::converged)
  {
    std::printf("%s\n", result.reason.c_str());
    return 1;
  }
  const std::vector<Sample<2>> line = sample_line<2>(result.solution, {0, end_time}, {1, end_time});
  write_vtu("solution.vtu", result.solution, result.quantities);
  write_csv("line.csv", line, result.quantities);

  // A point on a face is sampled twice, once from each side.
  double error = 0;
  for (std::size_t point = 1; point < line.size(); ++point)
  {
    const Sample<2> &left = line[point - 1];
    const Sample<2> &right = line[point];
    const double before = result.quantities.evaluate(left.fields)[0];
    const double after = result.quantities.evaluate(right.fields)[0];
    const double x = (left.position[0] + right.position[0]) / 2;
    error += (right.position[0] - left.position[0]) *
             std::abs((before + after) / 2 - exact_density((x - 0.5) / end_time));
    if (left.cell != right.cell && std::abs(after - before) > 0.01)
      std::printf("at x = %.5f the density jumps from %.5f to %.5f\n", x, before, after);
  }
  std::printf("mean error in density %.1e, on %d cells\n", error, result.solution.mesh->n_cells());
  return error < 1e-3 ? 0 : 1;
}
