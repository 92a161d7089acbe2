#pragma once

#include <mdgice/nonlinear/levenberg_marquardt.h>

namespace mdgice
{
  struct ErrorEstimate
  {
    /// The root mean square of the error in the state, or a tenth of the largest if that is more,
    /// over the widest range of any component. A cell counts by its length, or in 3D by its area,
    /// however thin it is. So the error in a shock counts, and that at a singular point does not.
    double error = 0;

    /// The largest error within each cell, over the same range.
    Vector cell_errors;
  };

  /// Estimates the error of a solution of any equation, by solving on its mesh at the next degree.
  /// That removes a part of the residual, and the change in the state is scaled up to all of it.
  /// So the estimate is large where the mesh is too coarse for either degree, and infinite if the
  /// residual does not fall. It is not a bound.
  template <int dim>
  ErrorEstimate estimate_error(const std::shared_ptr<const Equation<dim>> &equation,
                               const Solution<dim> &solution, const Resources &resources = {});

  /// Each cell's part of the residual that a solve with these settings would start from.
  template <int dim>
  Vector cell_residuals(const std::shared_ptr<const Equation<dim>> &equation,
                        const Solution<dim> &solution, const SolverSettings &settings = {},
                        const Resources &resources = {});
} // namespace mdgice
