#pragma once

#include <mdgice/nonlinear/least_squares.h>

#include <optional>

namespace mdgice::internal
{
  /// A step to a valid mesh.
  struct Step
  {
    Vector unknowns;
    double residual;

    /// The fraction of the increment that was taken.
    double length;
  };

  /// The gain-controlled step from a linearised problem, if any lowers its objective. The damping
  /// falls after a full step and rises after a shortened one.
  template <int dim>
  std::optional<Step> gain_step(LeastSquares<dim> &problem, const SolverSettings &settings,
                                SolverState &state);

  /// The paper's Algorithm 1: a bisection on the step's length, repeated with stiffer cells for as
  /// long as it ends on a mesh that is not valid. There is no step if none lowers the residual.
  template <int dim>
  std::optional<Step> rollback_step(LeastSquares<dim> &problem, const SolverSettings &settings,
                                    SolverState &state);

  /// Appends the regularisation terms that the settings ask for.
  template <int dim>
  GridTerms<dim> with_standard_terms(GridTerms<dim> terms, const SolverSettings &settings,
                                     const std::shared_ptr<const Mesh<dim>> &mesh);
} // namespace mdgice::internal
