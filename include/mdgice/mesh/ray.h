#pragma once

#include <mdgice/mesh/solution.h>

namespace mdgice::internal
{
  /// Follows rays from the boundary through a solution, which must outlive it. A ray takes steps of
  /// a fixed part of each cell, so it resolves the thinnest of them and needs no search. It may
  /// drift sideways by a small part of a curved cell.
  template <int dim>
  class RayTracer
  {
  public:
    explicit RayTracer(const Solution<dim> &solution);

    /// Called with the distance along the ray and the fields there. Returning false ends the ray.
    using Visitor = std::function<bool(double distance, const Vector &fields)>;

    /// From a `point` of a boundary `face` in a `direction` of unit length, until it leaves the
    /// mesh. `step` is in barycentric coordinates.
    void trace(int face, const Point<dim> &point, const Point<dim> &direction, double step,
               const Visitor &visit) const;

  private:
    const Solution<dim> &solution;

    /// For each cell, that opposite each of its corners, or -1.
    std::vector<std::array<int, dim + 1>> neighbours;
  };
} // namespace mdgice::internal
