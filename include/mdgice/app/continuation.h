#pragma once

#include <mdgice/aero/problem.h>
#include <mdgice/problems/burgers/burgers_problem.h>
#include <mdgice/stages/stages.h>

namespace mdgice
{
  namespace internal
  {
    template <int dim>
    class StageRunner;
  }

  /// Solves a problem through a sequence of easier ones.
  template <int dim>
  class Continuation
  {
  public:
    /// Starts from the problem's initial guess. Throws InputError if the domain is unusable.
    Continuation(std::shared_ptr<const Problem<dim>> problem, const ContinuationSettings &settings,
                 const Domain<dim> &domain);

    /// Resumes from what solution() and save() gave. With the same target and degrees it retraces
    /// the uninterrupted run exactly; otherwise it moves on from the stored flow to the new ones.
    Continuation(std::shared_ptr<const Problem<dim>> problem, const ContinuationSettings &settings,
                 Solution<dim> solution, const internal::Record &record);

    /// Goes on from where a plane or axisymmetric `section` has ended, given its solution on this
    /// problem's mesh. It solves the section's last stage again, and then the stages that are left.
    Continuation(std::shared_ptr<const Problem<dim>> problem, const ContinuationSettings &settings,
                 Solution<dim> solution, const Continuation<2> &section);

    Outcome run(Observer &observer);

    /// The last valid state, and the stage whose equations it belongs to.
    const Solution<dim> &solution() const;
    const Stage &stage() const;

    /// Every iteration towards the present target, those before a restart included.
    const std::vector<IterationReport> &history() const;

    /// All that resuming needs, beside the solution.
    internal::Record save() const;

  private:
    std::shared_ptr<internal::StageRunner<dim>> runner;
  };
} // namespace mdgice
