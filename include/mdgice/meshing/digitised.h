#pragma once

#include <mdgice/mesh/polyline.h>
#include <mdgice/meshing/shock_layer_grid.h>

#include <optional>

/// Points that were read off a drawing, measured or coarsely rounded. A curve through them would
/// have any curvature, and so would give any nose radius and any heating.
namespace mdgice::internal
{
  /// The standard deviation by which points scatter about a smooth curve; 0 if their curvature
  /// does not zigzag as noise makes it.
  double find_scatter(const Polyline &points);

  struct SmoothedOutline
  {
    /// In the points' own coordinates and order.
    std::vector<Body::Piece> pieces;

    /// How far the points lie from them: the root mean square, and the most.
    double mean_shift = 0;
    double largest_shift = 0;

    /// Such as "1 arc and 2 lines".
    std::string description;
  };

  /// The simplest chain of lines, arcs and a conic that meets the points within their scatter, if
  /// any does. They run from the lower rear end round the nose, or else from the nose of a body
  /// that `is_half`: symmetric about y = 0. The pieces are those of the whole body.
  std::optional<SmoothedOutline> smooth_outline(const Polyline &points, double scatter,
                                                bool is_half);
} // namespace mdgice::internal
