#pragma once

#include <mdgice/meshing/ring_grid.h>
#include <mdgice/meshing/solid_wall.h>
#include <mdgice/meshing/spine_grid.h>

namespace mdgice::internal
{
  /// Tetrahedra between a wall and a fitted shock. A stack of prisms stands on each triangle of a
  /// RingGrid, and each prism is split in three. The rings and layers are the columns and layers of
  /// a SpineGrid on the wall's typical meridian, and as there, the nodes move along spines.
  class SolidGrid
  {
  public:
    /// The rings have up to `n_slices` edges round the wall's sector. The last piece of the wall is
    /// cut back by the share `lee_cut` on the side from which the wind blows away: at azimuth 0, or
    /// at pi if the share is negative.
    SolidGrid(std::shared_ptr<const SolidWall> wall, SpineGrid meridian, int n_slices,
              double lee_cut);

    /// Another grid on the same wall.
    SolidGrid with(SpineGrid meridian, const int n_slices) const
    {
      return {surface, std::move(meridian), n_slices, lee_cut};
    }

    const SolidWall &wall() const { return *surface; }
    const SpineGrid &meridian() const { return section; }
    int n_slices() const { return slices; }
    int n_cells() const { return static_cast<int>(cells.size()); }

    /// The cells of a triangle's stack follow one another, and the stacks go ring by ring.
    int stack_of(const int cell) const { return cell / (3 * section.n_layers()); }
    int column_of(const int cell) const { return rings.triangles()[stack_of(cell)].column; }

    /// The grid coordinates (column, azimuth, layer) of a cell's Lagrange nodes, a row each.
    Matrix coordinates(int cell, int degree) const;

    /// The cell that holds such coordinates, and their reference coordinates as a row.
    std::pair<int, Matrix> locate(const Point<3> &coordinates) const;

    /// The wall at (column, azimuth), and the direction of the spine there.
    SolidWall::Station foot(const Point<2> &place) const;
    Point<3> direction(const Point<2> &place) const;

    /// A solution of `n_fields` zeros. `heights` gives the LayerHeights at a place. They count at
    /// the triangles' vertices; between them only the shock's does.
    Solution<3> make_solution(int degree, int geometry_degree, int n_fields,
                              const std::function<Vector(const Point<2> &)> &heights) const;

    /// Two tangents of the solution's wall below each geometry node of a cell, a row each. Their
    /// cross product points into the gas.
    std::pair<Matrix, Matrix> wall_tangents(const Solution<3> &solution, int cell) const;

    /// The first rings of a solution on this grid. `mesh` is that of an earlier part of the same
    /// rings, or null.
    Solution<3> part(const Solution<3> &solution, int n_columns,
                     std::shared_ptr<const Mesh<3>> mesh) const;

  private:
    /// A vertex of a cell: the corner of its triangle, and the layer's edge.
    struct Corner
    {
      int corner;
      int layer;
    };
    using Cell = std::array<Corner, 4>;

    void add_stack(const RingGrid::Triangle &triangle);
    int vertex_number(int cell, int vertex) const;

    /// A cell's Lagrange nodes, a row each: three barycentric coordinates in its triangle, and the
    /// layer.
    Matrix in_prism(int cell, int degree) const;

    /// The boundary patch of the first `n_columns` that holds a face with these vertices, or -1.
    int patch_of(const std::array<int, 3> &face, int n_columns) const;

    Domain<3> make_domain(std::vector<Point<3>> vertices, int n_columns) const;

    std::shared_ptr<const SolidWall> surface;
    SpineGrid section;
    int slices;
    double lee_cut;
    RingGrid rings;
    std::vector<Cell> cells;
  };
} // namespace mdgice::internal
