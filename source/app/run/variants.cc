#include "variants.h"

#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/problems/blunt_body/resolved/flow_problem.h>

namespace mdgice::internal
{
  namespace
  {
    /// Solves the case with another model of turbulence, and writes no file. Returns nothing if
    /// its shock is resolved, or it does not converge.
    template <int dim>
    std::optional<FinishedRun<dim>>
    solve_variant(const Case<dim> &problem_case, const RunOptions &options,
                  const std::string &model, const std::string &purpose)
    {
      if (!problem_case.geometry.fitting && !problem_case.geometry.capturing)
        return {};
      print(options, {"", purpose});
      RunOptions quiet;
      quiet.should_stop = options.should_stop;
      quiet.resources = options.resources;
      FinishedRun<dim> finished =
          run_case(problem_case.with_entry("Turbulence/Model=" + model).value(), quiet);
      if (finished.run.outcome.status == Outcome::Status::converged)
        return finished;
      print(options, {"That run did not end. " + finished.assessment.reason});
      return {};
    }
  } // namespace

  template <int dim>
  void find_onsets(Case<dim> &problem_case, const RunOptions &options)
  {
    const auto laminar = solve_variant(problem_case, options, "laminar",
                                       "First the laminar flow, to find the onset of transition.");
    if (!laminar && !is_interrupted(options))
      throw SolverError("There is no laminar flow to find the onset in. Give Turbulence/Onset.");
    if (!laminar)
      return;
    Transition &transition = *problem_case.transition;
    const Units<dim> &units = laminar->run.quantities.units;
    transition.find_onsets(*laminar->assessment.surface, laminar->assessment.boundary_layer, units);
    Stage target = problem_case.settings.base;
    target.conditions = problem_case.problem->target();
    Flow flow = problem_case.problem->gas_flow(target)->flow();
    flow.turbulence->intermittency = transition.intermittency(flow.conditions.reynolds);
    problem_case.problem = make_flow_problem<dim>(flow);
    const double first = units.length * std::min(transition.onsets[0], transition.onsets[1]);
    print(options,
          {std::isfinite(first) ? "Transition starts " + rounded(first, 4) + " m from the nose."
                                : "Its Re_theta stays lower, so the flow is laminar."});
  }

  template <int dim>
  void add_turbulent_wall(const Case<dim> &problem_case, const RunOptions &options,
                          Assessment<dim> &assessment)
  {
    const auto is_transition = [](const Check &check)
    { return check.name == "transition" && !check.passed(); };
    if (assessment.status != Status::untrustworthy || problem_case.is_in_flight ||
        std::none_of(assessment.checks.begin(), assessment.checks.end(), is_transition))
      return;
    const auto turbulent =
        solve_variant(problem_case, options, "spalart-allmaras",
                      "The boundary layer may turn turbulent, so that wall is solved too.");
    if (!turbulent)
      return;
    assessment.turbulent_surface = turbulent->assessment.surface;
    assessment.trusts_turbulent_surface = turbulent->assessment.status == Status::converged;
  }

  template void find_onsets(Case<2> &, const RunOptions &);
  template void add_turbulent_wall(const Case<2> &, const RunOptions &, Assessment<2> &);
  template void find_onsets(Case<3> &, const RunOptions &);
  template void add_turbulent_wall(const Case<3> &, const RunOptions &, Assessment<3> &);
} // namespace mdgice::internal
