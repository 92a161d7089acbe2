#pragma once

#include <mdgice/geometry/wall_3d.h>
#include <mdgice/mesh/domain.h>
#include <mdgice/problems/blunt_body/grid/grid_lines.h>

namespace mdgice::internal
{
  /// A segment or a triangle of a wall. A place on the wall is (column, azimuth), where the column
  /// may be a fraction. A plane wall has no azimuth.
  template <int dim>
  struct WallFacet
  {
    int column;

    /// From the nose outwards, in an order that all facets share, with the place of each.
    std::array<int, dim> vertices;
    std::array<Point<2>, dim> corners;
  };

  /// The facets of a wall, from the nose downstream, and the wall-normal lines that stand on them.
  template <int dim>
  class WallGrid
  {
  public:
    struct Line
    {
      Point<dim> foot;

      /// Both are of unit length: along the line, and at right angles towards the later columns.
      Point<dim> direction;
      Point<dim> tangent;
    };

    virtual ~WallGrid() = default;

    virtual const std::vector<WallFacet<dim>> &facets() const = 0;
    virtual Point<2> place(int facet, const Point<dim> &barycentric) const = 0;

    /// The inverse of place().
    virtual std::pair<int, Point<dim>> locate(const Point<2> &place) const = 0;

    virtual Line line(const Point<2> &place) const = 0;
    virtual ShapePointer<dim> wall_shape(int column) const = 0;

    /// The plane of symmetry that holds all these places, or null.
    virtual ShapePointer<dim> mirror(const std::vector<Point<2>> &places) const = 0;
  };

  std::shared_ptr<const WallGrid<2>> make_wall_grid(std::shared_ptr<const WallCurve> wall,
                                                    GridLines grid_lines);

  /// Triangles in rings, which are the columns of the wall's typical meridian, with up to
  /// `n_slices` edges each. The last piece of the wall is cut back by the fraction `lee_cut` on the
  /// side from which the wind blows away: at azimuth 0, or at pi if the fraction is negative.
  std::shared_ptr<const WallGrid<3>> make_wall_grid(std::shared_ptr<const Wall3d> wall,
                                                    GridLines grid_lines, int n_slices,
                                                    double lee_cut);
} // namespace mdgice::internal
