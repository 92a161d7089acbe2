#pragma once

#include <mdgice/app/continuation.h>
#include <mdgice/app/run/output_folder.h>

namespace mdgice::internal
{
  /// From the checkpoint, or else from the initial guess. It solves nothing.
  template <int dim>
  StageLoop<dim> make_solver(const Case<dim> &problem_case, const RunOptions &options,
                             const Start<dim> &start);

  /// The same, but a fresh case that has a section solves that first, and starts from it.
  template <int dim>
  StageLoop<dim> start_solver(const Case<dim> &problem_case, const RunOptions &options,
                              const Start<dim> &start);
} // namespace mdgice::internal
