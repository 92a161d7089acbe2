#pragma once

#include <mdgice/base/record.h>
#include <mdgice/base/resources.h>
#include <mdgice/nonlinear/settings.h>
#include <mdgice/nonlinear/solver_state.h>

#include <optional>

namespace mdgice
{
  struct ContinuationSettings
  {
    /// The stages to solve, in order. With none, the continuation chooses its own.
    std::vector<Stage> stages;

    /// The formulation and the solver's controls from which automatic stages are derived.
    Stage base;

    /// Automatic stages end once Outcome::error_estimate is below this.
    double accuracy = 0.01;

    /// Automatic stages end at a degree in this range.
    int minimum_degree = 5;
    int maximum_degree = 6;

    int geometry_degree = 4;

    Resources resources;

    /// Whether a fitted shock's grid is refined for the gas away from the wall too.
    bool resolves_profiles = false;

    /// Automatic stages also go on until all of Outcome::wall_errors are below this.
    double wall_accuracy = 0.02;
  };

  /// One row of the convergence history.
  struct IterationReport
  {
    /// Both count from 1, through the whole run.
    int iteration = 0;
    int stage = 0;
    int degree = 0;
    Conditions conditions;

    double residual = 0;

    /// The fraction of the Levenberg-Marquardt increment that was taken.
    double step_length = 0;
    int factorisations = 0;

    /// The smallest sampled Jacobian determinant.
    double minimum_jacobian = 0;

    /// At the stagnation point; NaN where there is none.
    double stanton_number = 0;
  };

  /// Follows a continuation. During each call, the continuation can be inspected and saved.
  class Observer
  {
  public:
    virtual ~Observer() = default;

    /// Returning false interrupts the run.
    virtual bool iteration_done(const IterationReport & /*report*/) { return true; }

    /// `accepted` is false if the continuation backed out of the stage.
    virtual void stage_done(const IterationReport & /*last*/, bool /*accepted*/) {}
  };

  struct Outcome
  {
    enum class Status
    {
      converged,
      not_converged,
      interrupted,

      /// All stages were solved, but the estimated error exceeds the accuracy. A flow over a body
      /// leaves that to the checks of its wall.
      untrustworthy
    };

    Status status = Status::not_converged;

    /// If not converged: where and why, and a remedy.
    std::string reason;

    /// The relative change in stagnation heating between the last two degrees, if two were solved
    /// at the target. Without heat transfer it is that of the wall temperature.
    std::optional<double> degree_change;

    /// The estimated relative error of the same quantity. For equations other than a flow's over a
    /// body it is ErrorEstimate::error.
    std::optional<double> error_estimate;

    /// Where the time of this call went.
    internal::SolverWork work;

    /// The estimated error of the heating at each point of sample_wall(), over the heating there or
    /// a tenth of its peak, whichever is larger. Empty if there is no estimate.
    std::vector<double> wall_errors;

    /// If not converged: the point of the wall, in the solver's units, above which the flow would
    /// not settle. Empty if that is not known.
    Vector place = {};

    /// Each cell's part of the least-squares residual: their norm is that of the whole. Empty for
    /// the conservative form.
    Vector cell_residuals = {};

    /// ErrorEstimate::cell_errors, or empty.
    Vector cell_errors = {};
  };
} // namespace mdgice
