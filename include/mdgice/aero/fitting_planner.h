#pragma once

#include <mdgice/nonlinear/stages.h>

namespace mdgice::internal
{
  /// What a solver with a fitted shock does after a stage.
  enum class FittingMove
  {
    finish,
    raise_degree,

    /// Halve the marked columns and layers, and solve the last two degrees again.
    refine,

    /// Begin anew from another estimate of the flow.
    start_over
  };

  /// How firmly a stage holds the flow on the runouts, behind the reported wall.
  struct RunoutControl
  {
    /// See with_fitted_boundaries() and FittedFlow::weigh_equations().
    double suction = 0;
    double weight = 1;
  };

  RunoutControl runout_control(int degree);

  /// Chooses the stages of a solver with a fitted shock.
  class FittingPlanner
  {
  public:
    /// The wind must turn by `angle` from that of an estimate.
    FittingPlanner(ContinuationSettings settings, const Conditions &target, double angle);

    /// The stage that starts from an estimate of the flow, and the factor on that estimate's
    /// distance to the shock.
    Stage first_stage() const;
    double thickness() const;

    /// The wind turns in steps, a first_stage() each. turn_wind() returns false once it has
    /// arrived.
    bool is_turning() const { return n_turns_left > 0; }
    double wind_angle() const;
    bool turn_wind();

    /// The stage that starts from the solution of other conditions.
    Stage restart_stage(int stored_degree) const;

    Stage stage_of(int degree) const;

    /// Whether a stage is good enough to be the lower degree of an error estimate.
    bool serves_estimate(const Stage &stage) const;

    /// Whether a stage has done its work. `drift` is the largest relative change of the heating in
    /// the last step, of which the share `step_length` was taken.
    bool has_settled(const Stage &stage, const std::vector<double> &residuals, double step_length,
                     double drift) const;

    /// `excess` is each column's estimated error over what is allowed there.
    FittingMove review(int degree, const Vector &excess, bool has_finer_grid);

    /// Whether there is another estimate to start from.
    bool start_over();

    /// To be called when the run has gone on from a stored flow, which an estimate can replace.
    void forget_start();

    void save(Record &record) const;
    void load(const Record &record);

  private:
    ContinuationSettings settings;
    Conditions target;
    double angle;
    int n_turns_left;
    int n_starts = 0;
    int n_refinements = 0;
  };

  /// Whether the solution of some conditions is a better start for others than an estimate is.
  bool is_near(const Conditions &first, const Conditions &second);
} // namespace mdgice::internal
