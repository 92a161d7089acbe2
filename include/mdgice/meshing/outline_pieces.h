#pragma once

#include <mdgice/meshing/outline.h>
#include <mdgice/meshing/shock_layer_grid.h>

namespace mdgice::internal
{
  /// The arcs of an open outline as pieces that meet. A few lines, circles and ellipses are
  /// preferred to a spline, if they miss the points by no more than a fine polygon would.
  std::vector<Body::Piece> simplest_trace(Outline outline, double width);

  /// That of the circle which fits the first ten degrees of a body's round nose.
  double mean_nose_radius(const Body &body);
} // namespace mdgice::internal
