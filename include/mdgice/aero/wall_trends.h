#pragma once

#include <mdgice/aero/wall.h>

/// How the flow changes along a wall from its stagnation point, in the solver's units.
namespace mdgice::internal
{
  /// SurfacePoint::arc_length. In two dimensions the points must be in order along the wall.
  template <int dim>
  std::vector<double> arc_lengths(const std::vector<WallPoint<dim>> &wall,
                                  const WallPoint<dim> &stagnation, const Flow &flow);

  /// The slope of the speed at the boundary layer's edge, at the stagnation point. None if the
  /// pressure does not peak there.
  template <int dim>
  std::optional<double> velocity_gradient(const std::vector<WallPoint<dim>> &wall,
                                          const WallPoint<dim> &stagnation, const Flow &flow);
} // namespace mdgice::internal
