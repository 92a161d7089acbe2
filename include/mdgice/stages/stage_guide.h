#pragma once

#include <mdgice/stages/stage_planner.h>

namespace mdgice::internal
{
  /// What is known of a solution's error. The first three are those of an Outcome.
  struct ErrorEstimates
  {
    std::optional<double> degree_change;
    std::optional<double> error;
    std::vector<double> wall_errors;

    /// The largest of the wall's errors, if the stages are to go by it.
    std::optional<double> wall_error;
  };

  /// All that a StageRunner must ask about the kind of problem that it solves.
  template <int dim>
  class StageGuide
  {
  public:
    virtual ~StageGuide() = default;

    virtual std::unique_ptr<StagePlanner> automatic_planner(const ContinuationSettings &settings,
                                                            const Domain<dim> &domain) const = 0;

    /// The conditions of a stage, for a message.
    virtual std::string describe(const Stage &stage) const = 0;

    virtual void improve_initial_guess(const Stage &first, Solution<dim> &solution) const = 0;

    /// May change the cells between two stages, and returns whether it has.
    virtual bool remesh(const Stage &coming, Solution<dim> &solution, SolverState &state) const = 0;

    /// Further factors on each cell's rows during a stage.
    virtual Vector cell_weights(const Stage &stage, const Solution<dim> &solution) const = 0;

    /// The figure that the history records after each iteration, or NaN.
    virtual double monitor(const Stage &stage, const Solution<dim> &solution) const = 0;

    /// The estimates as they would be if this solution stood. `drift` is the relative change of the
    /// monitor in the last iteration.
    virtual ErrorEstimates review(const Stage &stage, const Solution<dim> &solution,
                                  double drift) = 0;

    /// Lets the solution that was reviewed last stand.
    virtual void accept() = 0;

    /// The estimates for the solution that stands.
    virtual ErrorEstimates estimates() const = 0;

    virtual void save(Record &record) const = 0;
    virtual void load(const Record &record) = 0;
  };
} // namespace mdgice::internal
