#pragma once

#include <mdgice/problems/blunt_body/grid/wall_grid.h>

#include <array>

namespace mdgice::internal
{
  /// Triangles in rings about the nose of a wall. A place is (column, azimuth), where the column
  /// counts the rings. The nose is an ordinary vertex: its few triangles are smooth images of plane
  /// ones. The others are straight in those coordinates, so a shoulder can have narrow rings.
  class RingGrid
  {
  public:
    /// A closed ring's azimuth goes on to 2 pi.
    using Triangle = WallFacet<3>;

    /// `divisions` holds the number of edges round the outer rim of each ring.
    RingGrid(const Indices &divisions, double sector, bool is_closed);

    /// In the order of the rings.
    const std::vector<Triangle> &triangles() const { return cells; }

    Point<2> place(int triangle, const Point<3> &barycentric) const;

    /// The inverse of place().
    std::pair<int, Point<3>> locate(const Point<2> &place) const;

  private:
    void add_ring(int column, int inner_divisions, int outer_divisions);
    Point<3> barycentric(int triangle, const Point<2> &place) const;

    double sector;
    bool is_closed;
    std::vector<Triangle> cells;

    /// The first vertex of each rim, and the first triangle of each ring.
    Indices first_vertices = {0};
    Indices first_triangles = {0};
  };
} // namespace mdgice::internal
