#pragma once

#include <mdgice/adaptation/edge_collapse.h>
#include <mdgice/nonlinear/solver_state.h>

namespace mdgice::internal
{
  /// Collapses the cells whose Jacobian determinant is below `bound`, and drops them from the
  /// solver's state too. Returns whether the mesh has changed.
  template <int dim>
  bool collapse_cells(Solution<dim> &solution, SolverState &state, const double bound)
  {
    const auto mesh = solution.mesh;
    if (bound > 0)
    {
      const Indices kept = collapse_edges(solution, degenerate_cells(solution, bound));
      for (Vector *values :
           {&state.stiffness, &state.jacobian_targets, &state.calm_steps, &state.cell_weights})
        *values = Vector((*values)(kept));
    }
    return solution.mesh != mesh;
  }
} // namespace mdgice::internal
