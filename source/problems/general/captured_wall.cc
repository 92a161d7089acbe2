#include <mdgice/aero/stagnation_fit.h>
#include <mdgice/problems/general/captured_wall.h>

namespace mdgice::internal
{
  double CapturedWall::edge_distance(const Point<2> &position) const
  {
    double least = INFINITY;
    for (const Point<2> &edge : sharp_edges)
      least = std::min(least, (position - edge).norm());
    return least;
  }

  Surface<2> CapturedWall::measure(const Solution<2> &solution, const GasView<2> &gas,
                                   const Units<2> &units,
                                   const std::vector<double> &wall_errors) const
  {
    Surface<2> surface = has_nose ? measure_surface(solution, gas, units, wall_errors)
                                  : measure_from_first_point(solution, gas, units, wall_errors);
    // The cells on the axis have so little volume that their heating ripples.
    if (gas.flow().axisymmetric)
      smooth_stagnation_region(solution, gas, units, surface);
    const auto is_left_out = [&](const Point<2> &position)
    { return is_near_edge((position - units.origin) / units.length); };
    std::vector<Separation<2>> &bubbles = surface.separation;
    bubbles.erase(std::remove_if(bubbles.begin(), bubbles.end(),
                                 [&](const Separation<2> &bubble)
                                 {
                                   return is_left_out(bubble.start) && is_left_out(bubble.end) &&
                                          (bubble.end - bubble.start).norm() <
                                              edge_reach() * units.length;
                                 }),
                  bubbles.end());
    surface.peak.reset();
    surface.heating_error = surface.local_heating_error = std::nullopt;
    for (const SurfacePoint<2> &point : surface.points)
    {
      if (is_left_out(point.position))
        continue;
      if (!surface.peak ||
          judged_value(point, gas.flow()) > judged_value(*surface.peak, gas.flow()))
        surface.peak = point;
      if (!wall_errors.empty())
      {
        surface.heating_error = std::max(surface.heating_error.value_or(0), point.heating_error);
        surface.local_heating_error =
            std::max(surface.local_heating_error.value_or(0), point.local_heating_error);
      }
    }
    return surface;
  }

  Point<2> typical_values(const CapturedWall &wall, const std::vector<WallPoint<2>> &points,
                          const Flow &flow)
  {
    Point<3> sums = Point<3>::Zero();
    for (const WallPoint<2> &point : points)
      if (!wall.is_near_edge(point.position))
        sums +=
            point.area * Point<3>(1, std::abs(judged_value(point, flow)), point.traction.norm());
    return Point<2>(std::max(sums[1], sums[2] / 4), sums[2]) / sums[0];
  }
} // namespace mdgice::internal
