#include "locator.h"

namespace mdgice::internal
{
  template <int dim>
  Locator<dim>::Locator(const Solution<dim> &solution)
      : solution(solution)
      , round_off(2e-14 * solution.nodes.cwiseAbs().maxCoeff())
  {
    for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
      boxes.push_back(
          SimplexMap{dim, solution.mesh->geometry_degree(), solution.cell_nodes(cell)}.bounds());
  }

  template <int dim>
  std::optional<Sample<dim>> Locator<dim>::sample(const Point<dim> &point,
                                                  const std::optional<Sample<dim>> &neighbour) const
  {
    if (neighbour)
      if (auto found = sample_cell(neighbour->cell, point, neighbour->reference))
        return found;
    const Point<dim> centre = Point<dim>::Constant(1. / (dim + 1));
    for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
      if ((point - boxes[cell].first).minCoeff() >= -round_off &&
          (boxes[cell].second - point).minCoeff() >= -round_off)
        if (auto found = sample_cell(cell, point, centre))
          return found;
    return {};
  }

  template <int dim>
  std::optional<Sample<dim>> Locator<dim>::sample_cell(const int cell, const Point<dim> &point,
                                                       const Point<dim> &guess) const
  {
    const SimplexMap offset{dim, solution.mesh->geometry_degree(),
                            solution.cell_nodes(cell).rowwise() - point.transpose()};
    std::optional<Vector> reference = offset.zero_near(guess, round_off);
    if (!reference)
      reference = offset.any_zero(round_off);
    if (!reference)
      return {};
    const SimplexMap fields{dim, solution.degree, solution.cell_fields(cell).transpose()};
    return Sample<dim>{cell, *reference, point, fields(*reference)};
  }

  template class Locator<2>;
  template class Locator<3>;
} // namespace mdgice::internal
