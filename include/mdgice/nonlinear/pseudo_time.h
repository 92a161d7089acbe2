#pragma once

#include <mdgice/galerkin/galerkin_system.h>
#include <mdgice/nonlinear/solver_state.h>

namespace mdgice::internal
{
  /// From this Courant number on, a step in pseudo-time is practically Newton's.
  constexpr double newton_courant = 1e4;

  struct NewtonStep
  {
    /// After the step.
    double residual = 0;

    /// The largest change that the step asked of any unknown, in WeakForm::units(); and
    /// the cell that has it.
    double change = 0;
    int cell = 0;

    /// The fraction of that change which was taken.
    double length = 1;
    int factorisations = 0;

    /// The Courant number of this step, and that for the next.
    double courant = 0;
    double next_courant = 0;
  };

  /// Called after each step, when the system is up to date. Returning false ends the iteration.
  using NewtonMonitor = std::function<bool(const NewtonStep &)>;

  /// Backward Euler steps in local pseudo-time, each linearised once. The Courant number grows as
  /// the steps shrink, until this is Newton's method. Throws SolverError if not even a short step
  /// can be taken. All ranks call it together.
  template <int dim>
  void solve_in_pseudo_time(GalerkinSystem<dim> &system, double courant, const Resources &resources,
                            SolverWork &work, const NewtonMonitor &monitor);

  /// The bytes that solving on so many cells takes on each rank.
  template <int dim>
  double galerkin_memory(double n_cells, int n_states, int degree, const Ranks &ranks);
} // namespace mdgice::internal
