#pragma once

#include <mdgice/mesh/domain.h>

#include <functional>

namespace mdgice::internal
{
  /// Builds a Domain from n_i by n_j quadrilaterals, each split into two triangles.
  class StructuredGrid
  {
  public:
    enum class Side
    {
      first_i,
      last_i,
      first_j,
      last_j
    };

    /// The directions of i and j must be oriented like x and y. Cells before the column
    /// `first_rising` take the falling diagonal, the others the rising one.
    StructuredGrid(int n_i, int n_j, const std::function<Point<2>(int i, int j)> &vertex,
                   int first_rising = 0);

    /// Makes the faces `first` to `last` (exclusive, or -1 for all) of a side a patch. Without a
    /// shape they are straight.
    void add_patch(Side side, const std::string &name, BoundaryKind kind,
                   ShapePointer<2> shape = nullptr, int first = 0, int last = -1);

    /// Curves the cells by a mapping that extends `vertex` to the points between.
    void curve(const std::function<Point<2>(double i, double j)> &mapping);

    Domain<2> domain;

  private:
    int number(const int i, const int j) const { return j * (n_i + 1) + i; }

    int n_i;
    int n_j;
  };

  /// Curves the cells by a mapping from other `coordinates` of the vertices, in which they are
  /// straight.
  void curve_cells(Domain<2> &domain, const std::vector<Point<2>> &coordinates,
                   const std::function<Point<2>(double, double)> &mapping);
} // namespace mdgice::internal
