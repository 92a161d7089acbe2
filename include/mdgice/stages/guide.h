#pragma once

#include <mdgice/nonlinear/levenberg_marquardt.h>
#include <mdgice/stages/stages.h>

namespace mdgice::internal
{
  struct StageReview
  {
    /// Whether the stage's solution is kept.
    bool accepted = true;

    /// If the run must end short of its target: why, and a remedy.
    std::string failure = {};
  };

  /// What a kind of problem tells the StageLoop: what to pose, when a stage has settled, and how
  /// accurate the result is. It owns the solution, and can be saved after any step.
  template <int dim>
  class Guide
  {
  public:
    /// Called after each step, when the solution is up to date. Returning false interrupts.
    using Monitor = std::function<bool(const StepReport &)>;

    virtual ~Guide() = default;

    /// The last valid state, and the stage whose equations it belongs to.
    virtual const Solution<dim> &solution() const = 0;
    virtual const Stage &stage() const = 0;

    /// Whether a stage has been begun and not yet reviewed.
    virtual bool is_in_stage() const = 0;

    /// Poses the next stage, on other cells if need be. Returns false if none is left.
    virtual bool begin_stage() = 0;

    /// Iterates until the stage ends. Returns false if the monitor has interrupted it.
    virtual bool solve_stage(const Monitor &monitor) = 0;
    virtual StageReview review_stage(const std::vector<IterationReport> &history) = 0;

    /// Adds the error estimates, and the work since the last call.
    virtual void conclude(Outcome &outcome) = 0;

    /// The present stage's conditions, for a message.
    virtual std::string describe_conditions() const = 0;

    /// That of the stagnation point, for the history; not a number if there is none.
    virtual double stanton_number() const = 0;

    virtual void save(Record &record) const = 0;

    /// Goes on from a stored solution. Returns whether that is the same run, whose history goes on.
    virtual bool load(Solution<dim> stored, const Record &record) = 0;
  };
} // namespace mdgice::internal
