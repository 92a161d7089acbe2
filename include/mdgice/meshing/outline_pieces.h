#pragma once

#include <mdgice/meshing/outline.h>
#include <mdgice/meshing/shock_layer_grid.h>

namespace mdgice::internal
{
  /// The arcs of an open outline as pieces that meet. A few lines, circles and ellipses are
  /// preferred to a spline, if they miss the points by no more than a fine polygon would.
  std::vector<Body::Piece> simplest_trace(Outline outline, double width);

  /// The piece in nose radii, with its points on its shape and at most a degree apart.
  Body::Piece scaled_piece(const Body::Piece &piece, const Point<2> &origin, double radius);

  /// That of the circle which fits the first ten degrees of a body's round nose.
  double mean_nose_radius(const Body &body);
} // namespace mdgice::internal
