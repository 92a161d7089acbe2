#pragma once

#include <mdgice/base/record.h>
#include <mdgice/base/types.h>

#include <array>
#include <map>

namespace mdgice::internal
{
  /// Straight triangles in a plane, in a form that is cheap to change.
  struct TriangleMesh
  {
    /// Two vertices, the lower number first.
    using Edge = std::pair<int, int>;

    std::vector<Point<2>> vertices;

    /// Anticlockwise.
    std::vector<std::array<int, 3>> cells;

    /// The straight side on which an edge lies, by its number. All of the boundary is made of
    /// sides, and others may run through the mesh. No cell crosses a side.
    std::map<Edge, int> sides;

    int n_cells() const { return static_cast<int>(cells.size()); }

    /// From the cell's reference coordinates to the plane.
    Tensor<2> jacobian(int cell) const;

    /// The least of its three.
    double height(int cell) const;
    Point<2> position(int cell, const Point<2> &reference) const;

    /// Each edge, with its one or two cells; the second is -1 on the boundary.
    std::map<Edge, std::array<int, 2>> edges() const;

    void save(Record &record) const;

    /// Throws InputError if the record holds no mesh with up to `n_sides` sides.
    static TriangleMesh load(const Record &record, int n_sides);
  };

  /// Finds the cells that hold points, quickly if each is near the last. The mesh must outlive it.
  class CellFinder
  {
  public:
    explicit CellFinder(const TriangleMesh &mesh);

    struct Location
    {
      int cell;

      /// The weights of the cell's vertices. Some are negative if the point is outside the mesh.
      Point<3> weights;
    };

    Location operator()(const Point<2> &point);

    /// The linear interpolant of values at the vertices.
    template <typename Values>
    typename Values::value_type interpolate(const Values &values, const Point<2> &point)
    {
      const auto [cell, unbounded] = (*this)(point);
      const Point<3> weights = unbounded.cwiseMax(0) / unbounded.cwiseMax(0).sum();
      const std::array<int, 3> &corners = mesh.cells[cell];
      return weights[0] * values[corners[0]] + weights[1] * values[corners[1]] +
             weights[2] * values[corners[2]];
    }

  private:
    Point<3> weights_in(int cell, const Point<2> &point) const;

    const TriangleMesh &mesh;

    /// The cell opposite each vertex of each cell, or -1.
    std::vector<std::array<int, 3>> neighbours;
    int last = 0;
  };

  /// The L2 projection of discontinuous polynomials, stored as Solution::fields are, from one mesh
  /// onto another of the same region.
  Matrix project_fields(const TriangleMesh &from, const Matrix &fields, int degree,
                        const TriangleMesh &to);
} // namespace mdgice::internal
