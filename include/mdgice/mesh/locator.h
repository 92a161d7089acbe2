#pragma once

#include <mdgice/fe/simplex_map.h>
#include <mdgice/mesh/sampling.h>

namespace mdgice::internal
{
  /// The shape of a face, as a map from the unit face.
  template <int dim>
  SimplexMap face_map(const Solution<dim> &solution, const Face &face)
  {
    return {dim - 1, solution.mesh->geometry_degree(),
            solution.nodes(solution.mesh->face_nodes(face), Eigen::all)};
  }

  /// Finds the cells that hold points. The solution must outlive it.
  template <int dim>
  class Locator
  {
  public:
    explicit Locator(const Solution<dim> &solution);

    /// The cells of the `hints` are tried first, from their reference coordinates.
    std::optional<Sample<dim>> sample(const Point<dim> &point,
                                      const std::vector<Sample<dim>> &hints = {}) const;

    /// For a point that is known to lie in the cell of `neighbour`, give or take `slack`.
    std::optional<Sample<dim>> sample_beside(const Sample<dim> &neighbour, const Point<dim> &point,
                                             double slack) const;

    /// Distances below this are round-off.
    double tolerance() const { return round_off; }

  private:
    /// The map from a cell's reference coordinates to the distance from `point`.
    SimplexMap offset(int cell, const Point<dim> &point) const;
    Sample<dim> evaluate(int cell, const Vector &reference, const Point<dim> &point) const;

    const Solution<dim> &solution;
    double round_off;
    std::vector<std::pair<Vector, Vector>> boxes;
  };
} // namespace mdgice::internal
