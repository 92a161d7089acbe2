#include <mdgice/mesh/evaluation.h>
#include <mdgice/mesh/locator.h>

namespace mdgice::internal
{
  namespace
  {
    /// Relative to the largest coordinate. A sum over the nodes gathers about a hundred roundings.
    constexpr double relative_round_off = 2e-14;
  } // namespace

  template <int dim>
  Locator<dim>::Locator(const Solution<dim> &solution)
      : solution(solution)
      , round_off(relative_round_off * solution.nodes.cwiseAbs().maxCoeff())
  {
    for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
      boxes.push_back(
          SimplexMap{dim, solution.mesh->geometry_degree(), solution.cell_nodes(cell)}.bounds());
  }

  template <int dim>
  std::optional<Sample<dim>> Locator<dim>::sample(const Point<dim> &point,
                                                  const std::vector<Sample<dim>> &hints) const
  {
    for (const Sample<dim> &hint : hints)
      if (const auto reference = offset(hint.cell, point).zero_near(hint.reference, round_off))
        return evaluate(hint.cell, *reference, point);

    // Finding a point takes far less than ruling out a thin cell beside it, so try all cells
    // with a little effort first.
    for (int effort = 1; effort <= SimplexMap::most_effort; effort *= 8)
      for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
        if (((point - boxes[cell].first).array() >= -round_off).all() &&
            ((boxes[cell].second - point).array() >= -round_off).all())
          if (const auto reference = offset(cell, point).any_zero(round_off, effort))
            return evaluate(cell, *reference, point);
    return {};
  }

  template <int dim>
  std::optional<Sample<dim>> Locator<dim>::sample_beside(const Sample<dim> &neighbour,
                                                         const Point<dim> &point,
                                                         const double slack) const
  {
    const SimplexMap map = offset(neighbour.cell, point);
    std::optional<Vector> reference = map.zero_near(neighbour.reference, slack);
    if (!reference)
      reference = map.any_zero(slack);
    return reference ? evaluate(neighbour.cell, *reference, point) : sample(point);
  }

  template <int dim>
  SimplexMap Locator<dim>::offset(const int cell, const Point<dim> &point) const
  {
    return {dim, solution.mesh->geometry_degree(),
            solution.cell_nodes(cell).rowwise() - point.transpose()};
  }

  template <int dim>
  Sample<dim> Locator<dim>::evaluate(const int cell, const Vector &reference,
                                     const Point<dim> &point) const
  {
    return {cell, reference, point, evaluate_in_cell(solution, cell, reference.transpose())};
  }

  template class Locator<2>;
  template class Locator<3>;
} // namespace mdgice::internal
