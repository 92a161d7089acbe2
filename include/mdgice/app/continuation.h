#pragma once

#include <mdgice/aero/problem.h>
#include <mdgice/physics/navier_stokes.h>
#include <mdgice/problems/burgers/burgers_problem.h>
#include <mdgice/stages/stage_loop.h>
#include <mdgice/stages/stages.h>

namespace mdgice
{
  /// Solves a problem through a sequence of easier ones. Its base has run(), solution(), stage(),
  /// history() and save().
  template <int dim>
  class Continuation : public internal::StageLoop<dim>
  {
  public:
    /// Starts from the problem's initial guess. Throws InputError if the domain is unusable.
    Continuation(const std::shared_ptr<const Problem<dim>> &problem,
                 const ContinuationSettings &settings, const Domain<dim> &domain);

    /// Resumes from what solution() and save() gave. With the same target and degrees it retraces
    /// the uninterrupted run exactly; otherwise it moves on from the stored flow to the new ones.
    Continuation(const std::shared_ptr<const Problem<dim>> &problem,
                 const ContinuationSettings &settings, Solution<dim> solution,
                 const internal::Record &record);

    /// Goes on from where a plane or axisymmetric `section` has ended, given its solution on this
    /// problem's mesh. It solves the section's last stage again, and then the stages that are left.
    Continuation(const std::shared_ptr<const Problem<dim>> &problem,
                 const ContinuationSettings &settings, Solution<dim> solution,
                 const Continuation<2> &section);
  };
} // namespace mdgice
