#pragma once

#include <mdgice/aero/surface.h>

namespace mdgice::internal
{
  /// A wall under captured shocks, which may have sharp edges and no nose.
  struct CapturedWall
  {
    /// The heating is singular at a sharp edge. Peaks and errors leave out the wall this near to
    /// one.
    double edge_reach() const { return length / 20; }
    double edge_distance(const Point<2> &position) const;
    bool is_near_edge(const Point<2> &position) const
    {
      return edge_distance(position) < edge_reach();
    }

    /// As measure_surface().
    Surface<2> measure(const Solution<2> &solution, const GasView<2> &gas,
                       const Units<2> &units = {},
                       const std::vector<double> &wall_errors = {}) const;

    double length = 0;
    bool has_nose = false;
    std::vector<Point<2>> sharp_edges = {};
  };

  /// The mean sizes of judged_value() and of the friction, away from sharp edges. A wall near its
  /// recovery temperature has hardly any heating, so half of a cold wall's, by Reynolds's analogy,
  /// is the least.
  Point<2> typical_values(const CapturedWall &wall, const std::vector<WallPoint<2>> &points,
                          const Flow &flow);

  /// The heat flux, the temperature of an adiabatic wall, or the pressure on a slip wall.
  template <typename WallValues>
  double judged_value(const WallValues &point, const Flow &flow)
  {
    return flow.wall.slips          ? point.pressure
           : flow.wall.takes_heat() ? point.heat_flux
                                    : point.temperature;
  }
} // namespace mdgice::internal
