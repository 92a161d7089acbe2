#pragma once

#include <mdgice/mesh/domain.h>

namespace mdgice
{
  /// A rectangle of n_x by n_y quadrilaterals, each split by the same diagonal. Its patches
  /// are "left", "right", "bottom" and "top", of the four `kinds` in that order.
  Domain<2> make_rectangle(const Point<2> &lower, const Point<2> &upper, int n_x, int n_y,
                           const std::array<BoundaryKind, 4> &kinds);

  /// The region between the unit circle and an ellipse, for x < 0, whatever the flow.
  struct RegularGrid
  {
    /// Quadrilaterals along the wall and away from it. Each is split by the same diagonal.
    int n_along = 14;
    int n_outwards = 14;

    /// The ratio of the thicknesses of successive layers.
    double grading = 1.1;

    /// The ellipse's semi-axes.
    double upstream = 3;
    double sideways = 6;

    /// Only y > 0, with a symmetry boundary: for a sphere about the x axis.
    bool half = false;
  };

  Domain<2> make_regular_grid(const RegularGrid &grid);

  /// The same region in about as many triangles, but without a pattern: each ring has its own
  /// number of vertices, and each vertex is displaced at random. The same `grid` gives the same
  /// mesh.
  Domain<2> make_irregular_grid(const RegularGrid &grid);

  namespace internal
  {
    /// The point at a `fraction` of the way along the wall, and so many layers away from it.
    Point<2> grid_point(const RegularGrid &grid, double fraction, double layer);
  } // namespace internal
} // namespace mdgice
