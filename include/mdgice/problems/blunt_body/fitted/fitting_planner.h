#pragma once

#include <mdgice/base/record.h>
#include <mdgice/nonlinear/pseudo_time.h>
#include <mdgice/stages/stages.h>

namespace mdgice::internal
{
  enum class StepVerdict
  {
    going_on,
    settled,
    failed
  };

  /// Chooses the stages of a solver with a fitted shock, and says when each has ended. The members
  /// that return a degree begin a stage of that degree.
  class FittingPlanner
  {
  public:
    /// The wind must turn by `angle` from that of an estimate.
    FittingPlanner(ContinuationSettings settings, double angle);

    int from_estimate();

    /// Whether the first start from the estimate has failed. Every stage then begins cautiously.
    bool is_second_start() const { return n_starts == 1; }

    /// From the flow of other conditions.
    int from_stored_flow(int stored_degree);

    /// Whether there is another estimate to start from, after a failure.
    bool start_over();

    /// The wind turns in steps, a stage each. It has an angle only while it is short of its own.
    std::optional<double> wind_angle() const;
    bool turn_wind();

    /// That of the next step.
    double courant() const { return next_courant; }
    StepVerdict review_step(int degree, const NewtonStep &step);

    /// `error_ratio` is the largest estimated error over what is allowed, or not a number. A lower
    /// degree is for the finer grid, and the same degree ends the run.
    int next_degree(int degree, double error_ratio, bool is_smooth, bool has_finer_grid);

    void save(Record &record) const;
    void load(const Record &record);

  private:
    int begin(int degree, double courant);

    ContinuationSettings settings;
    double angle;
    int n_turns_left = 0;
    int n_starts = 0;
    int n_refinements = 0;

    /// Of the present stage.
    int n_steps = 0;
    double next_courant = 1;
  };

  /// Whether the solution of some conditions is a better start for others than an estimate is.
  bool is_near(const Conditions &first, const Conditions &second);
} // namespace mdgice::internal
