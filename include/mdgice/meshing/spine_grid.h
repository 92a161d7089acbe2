#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/meshing/wall_curve.h>

namespace mdgice::internal
{
  /// The columns of a grid between a wall and a fitted shock. Every node lies on a spine, a ray
  /// from the wall, and moves along it. So thin cells curve with the wall, and cannot shear. The
  /// coordinate `column` counts the columns, and `layer` the layers; both may be fractions.
  struct Spines
  {
    /// For each edge of a column: the wall's arc length, and the spine's angle as for normal_at().
    std::vector<double> places;
    std::vector<double> angles;

    /// The edge that faces the wind.
    int nose = 0;

    int n_columns() const { return static_cast<int>(places.size()) - 1; }
    double place(double column) const;
    Point<2> direction(double column) const;

    /// The inverse of place().
    double column_at(double place) const;
    int edge_at(double place) const;

    /// With each of the `marked` columns halved.
    Spines split(const std::vector<bool> &marked) const;
  };

  /// Columns that follow the wall's curvature, end where it jumps, and grow gradually.
  /// `refinement` multiplies their number. Those at a jump have `joint_share` of the length that a
  /// curvature of that size gives.
  Spines make_spines(const WallCurve &wall, double angle_of_attack, double refinement,
                     double joint_share);

  /// The distances along a spine from the wall to the edges of the layers: zero first, the shock's
  /// last.
  using LayerHeights = std::function<Vector(double column)>;

  /// The height at a layer's coordinate: inner nodes are evenly spaced between its edges.
  double height_at(const Vector &edges, double layer);

  /// All fields at a distance along a spine.
  using SpineFields = std::function<Vector(double column, double height)>;

  /// A solution on a grid of spines, with two triangles where a column crosses a layer.
  class SpineGrid
  {
  public:
    SpineGrid(std::shared_ptr<const WallCurve> wall, Spines spines, int n_layers);

    /// Another grid on the same wall.
    SpineGrid with(Spines spines, const int n_layers) const
    {
      return {curve, std::move(spines), n_layers};
    }

    const WallCurve &wall() const { return *curve; }
    const Spines &spines() const { return columns; }
    int n_columns() const { return columns.n_columns(); }
    int n_layers() const { return layers; }
    int n_cells() const { return 2 * n_columns() * layers; }

    /// The column and the layer that hold a cell.
    int column_of(const int cell) const { return cell / 2 % n_columns(); }
    int layer_of(const int cell) const { return cell / 2 / n_columns(); }

    Solution<2> make_solution(int degree, int geometry_degree, const LayerHeights &heights,
                              const SpineFields &fields) const;

    /// With `n_fields` that are zero.
    Solution<2> make_solution(int degree, int geometry_degree, const LayerHeights &heights,
                              int n_fields) const;

    /// The columns from `first` to `last` (exclusive) of a solution on this grid. `mesh` is that of
    /// an earlier part of the same columns, or null.
    Solution<2> part(const Solution<2> &solution, int first, int last,
                     std::shared_ptr<const Mesh<2>> mesh) const;

    /// For each node of a mesh from make_solution(), a row with the direction in which it may move.
    Matrix node_directions(const Mesh<2> &mesh) const;

    /// The grid coordinates (column, layer) of a cell's Lagrange nodes, a row each.
    Matrix coordinates(const Mesh<2> &mesh, int cell, int degree) const;

    /// The point at a distance along a spine.
    Point<2> position(double column, double height) const;

  private:
    Domain<2> make_domain(const LayerHeights &heights) const;

    std::shared_ptr<const WallCurve> curve;
    Spines columns;
    int layers;
  };
} // namespace mdgice::internal
