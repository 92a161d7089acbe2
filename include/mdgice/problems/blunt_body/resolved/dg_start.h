#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/physics/navier_stokes.h>

namespace mdgice::internal
{
  /// How a DG start ended.
  struct DgReport
  {
    /// The implicit steps at all degrees.
    int steps = 0;

    /// At the last degree: the last residual norm over the first.
    double residual_ratio = 1;
  };

  /// Replaces the fields of `solution` by a conventional DG solution of `degree` on the same mesh,
  /// reached from them by implicit steps in pseudo-time, one degree after the other. It is only a
  /// start, so it is handed on even if those steps have not quite converged.
  template <int dim>
  DgReport start_with_dg(Solution<dim> &solution, const NavierStokes<dim> &physics, int degree);
} // namespace mdgice::internal
