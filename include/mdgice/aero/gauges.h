#pragma once

#include <mdgice/aero/surface.h>
#include <mdgice/geometry/frame.h>

#include <string_view>

namespace mdgice::internal
{
  /// A place on the wall, in m in the user's coordinates, with what was measured there in SI units.
  /// What is not given is not a number.
  struct Gauge
  {
    Point<3> position = Point<3>::Constant(NAN);
    double radius = NAN;
    double arc_length = NAN;
    double angle = NAN;

    double heat_flux = NAN;
    double pressure = NAN;
    double temperature = NAN;
  };

  /// Reads the decoded `text` of `file`. A gauge on a wall of `dim` 3 needs all three coordinates.
  /// Throws InputError.
  std::vector<Gauge> read_gauges(std::string_view text, const std::string &file, int dim);

  /// The wall at each gauge that lies on it.
  template <int dim>
  std::vector<std::optional<SurfacePoint<dim>>>
  find_gauges(const std::vector<Gauge> &gauges, const Solution<dim> &solution, const Flow &flow,
              const Units<dim> &units, const Frame &frame, const Surface<dim> &surface);
} // namespace mdgice::internal
