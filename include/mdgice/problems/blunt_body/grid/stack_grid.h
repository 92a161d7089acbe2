#pragma once

#include <mdgice/problems/blunt_body/grid/wall_grid.h>

namespace mdgice::internal
{
  /// The cells between a wall and a fitted shock. A stack of layers stands on each facet of the
  /// wall, and each layer is split into `dim` simplices. The cells go up each stack, and the stacks
  /// follow the facets. Every node lies on a wall-normal line, at a fixed fraction of the way to
  /// the shock. So thin cells curve with the wall, and cannot shear.
  template <int dim>
  class StackGrid
  {
  public:
    struct Coordinates
    {
      /// In the facet.
      Point<dim> barycentric;
      double fraction;
    };

    /// A vertex of a cell: the corner of its facet, and the edge of a layer.
    struct Corner
    {
      int corner;
      int layer;
    };
    using Cell = std::array<Corner, dim + 1>;

    /// `fractions` has a row for each edge of a column, which rises from 0 to 1 over the layers.
    StackGrid(std::shared_ptr<const WallGrid<dim>> wall, Matrix fractions);

    const WallGrid<dim> &wall() const { return *base; }
    int n_layers() const { return static_cast<int>(fractions.cols()) - 1; }
    int n_cells() const { return static_cast<int>(cells.size()); }
    int stack_size() const { return dim * n_layers(); }

    int stack_of(const int cell) const { return cell / stack_size(); }
    int layer_of(const int cell) const { return cell % stack_size() / dim; }
    const WallFacet<dim> &facet_of(const int cell) const { return base->facets()[stack_of(cell)]; }
    const Cell &corners(const int cell) const { return cells[cell]; }

    /// Those of a cell's Lagrange nodes.
    std::vector<Coordinates> coordinates(int cell, int degree) const;

    /// For each of these nodes, the Lagrange node of the facet on which it stands.
    Indices base_nodes(int cell, int degree) const;

    /// The cell that holds a point, and the point's reference coordinates as a row.
    std::pair<int, Matrix> locate(const Point<2> &place, double fraction) const;

    /// Whole stacks of cells, with the shock at a `distance` from each place of the wall.
    Domain<dim> make_domain(const Indices &kept_cells,
                            const std::function<double(const Point<2> &)> &distance) const;

  private:
    /// Those of the layers' edges above a point of a facet.
    Vector fractions_at(int facet, const Point<dim> &barycentric) const;

    /// A cell's vertices as rows: their barycentric coordinates but the first, and their layer.
    Eigen::Matrix<double, dim + 1, dim> in_stack(int cell) const;

    /// The patch, without its faces, that holds a boundary face of a cell.
    BoundaryPatch<dim> patch_of(int cell, const Indices &face) const;

    std::shared_ptr<const WallGrid<dim>> base;
    Matrix fractions;
    std::vector<Cell> cells;
    ShapePointer<dim> unknown_shape = make_unknown_shape<dim>();
  };
} // namespace mdgice::internal
