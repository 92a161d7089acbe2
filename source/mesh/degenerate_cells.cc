#include <mdgice/mesh/degenerate_cells.h>
#include <mdgice/mesh/validity.h>

namespace mdgice::internal
{
  template <int dim>
  Indices degenerate_cells(const Solution<dim> &solution, const double bound)
  {
    const ValidityTest test(dim, solution.mesh->geometry_degree());
    Indices cells;
    for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
      if (!test.is_valid(solution.cell_nodes(cell), bound))
        cells.push_back(cell);
    return cells;
  }

  template Indices degenerate_cells(const Solution<2> &, double);
  template Indices degenerate_cells(const Solution<3> &, double);
} // namespace mdgice::internal
