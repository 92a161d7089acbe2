#pragma once

#include "simplex_map.h"

#include <mdgice/output/sampling.h>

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

    /// The cell of `neighbour` is tried first.
    std::optional<Sample<dim>> sample(const Point<dim> &point,
                                      const std::optional<Sample<dim>> &neighbour = {}) const;

    /// Distances below this are round-off.
    double tolerance() const { return round_off; }

  private:
    std::optional<Sample<dim>> sample_cell(int cell, const Point<dim> &point,
                                           const Point<dim> &guess) const;

    const Solution<dim> &solution;
    double round_off;
    std::vector<std::pair<Vector, Vector>> boxes;
  };
} // namespace mdgice::internal
