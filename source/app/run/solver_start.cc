#include "solver_start.h"

#include <mdgice/app/run/surroundings.h>

namespace mdgice::internal
{
  namespace
  {
    /// Shows a section's stages. A section is quick, so it is neither saved nor interrupted.
    class SectionObserver : public Observer
    {
    public:
      explicit SectionObserver(const RunOptions &options)
          : progress(screen(options), progress_style(options), true)
      {
      }

      bool iteration_done(const IterationReport &report) override
      {
        progress.show_iteration(report, seconds_since(started));
        return true;
      }

      void stage_done(const IterationReport &last, const bool accepted) override
      {
        progress.show_stage(last, accepted, seconds_since(started));
      }

    private:
      Progress progress;
      Clock::time_point started = Clock::now();
    };

    ContinuationSettings with_resources(ContinuationSettings settings, const RunOptions &options)
    {
      settings.resources = options.resources;
      return settings;
    }

    std::optional<Continuation<3>> start_from_section(const Case<3> &problem_case,
                                                      const RunOptions &options)
    {
      const Section &section = *problem_case.section;
      print(options, {"", "First the section, in two dimensions:"});
      Continuation<2> plane(make_flow_problem<2>(section.flow),
                            with_resources(section.settings, options), section.domain);
      {
        SectionObserver observer(options);
        plane.run(observer);
      }
      std::optional<Solution<3>> lifted = lift_flow(plane.solution(), section.third);
      if (!lifted)
      {
        print(options,
              {"", "Revolving the section folds its thin cells, so the run starts from a guess. "
                   "Lower Solver/Section Reynolds number, or use more Geometry/Slices."});
        return {};
      }
      print(options, {"", "Now in three dimensions:"});
      return Continuation<3>(problem_case.problem, with_resources(problem_case.settings, options),
                             std::move(*lifted), plane);
    }
  } // namespace

  template <int dim>
  StageLoop<dim> make_solver(const Case<dim> &problem_case, const RunOptions &options,
                             const Start<dim> &start)
  {
    ContinuationSettings settings = with_resources(problem_case.settings, options);
    // The solver gets what the outline's points leave of the accuracy, if that is worth trying.
    if (const double rest = settings.accuracy - problem_case.geometry.outline.given.heating_doubt;
        rest > settings.accuracy / 4)
      settings.accuracy = rest;
    const auto &problem = problem_case.problem;
    const auto &checkpoint = start.checkpoint;
    if (const auto &fitting = problem_case.geometry.fitting)
    {
      const auto guide = make_fitting_guide(problem, settings, *fitting, checkpoint.has_value());
      return checkpoint ? StageLoop<dim>(guide, checkpoint->solution, checkpoint->solver)
                        : StageLoop<dim>(guide);
    }
    if constexpr (dim == 2)
      if (const auto &capturing = problem_case.geometry.capturing)
      {
        const auto guide =
            make_capturing_guide(problem->gas_flow(settings.base)->flow(), settings, *capturing);
        return checkpoint ? StageLoop<2>(guide, checkpoint->solution, checkpoint->solver)
                          : StageLoop<2>(guide);
      }
    return checkpoint
               ? Continuation<dim>(problem, settings, checkpoint->solution, checkpoint->solver)
               : Continuation<dim>(problem, settings, problem_case.geometry.domain);
  }

  template <int dim>
  StageLoop<dim> start_solver(const Case<dim> &problem_case, const RunOptions &options,
                              const Start<dim> &start)
  {
    if constexpr (dim == 3)
      if (problem_case.section && !start.checkpoint)
        if (const std::optional<Continuation<3>> lifted = start_from_section(problem_case, options))
          return *lifted;
    return make_solver(problem_case, options, start);
  }

  template StageLoop<2> make_solver(const Case<2> &, const RunOptions &, const Start<2> &);
  template StageLoop<3> make_solver(const Case<3> &, const RunOptions &, const Start<3> &);
  template StageLoop<2> start_solver(const Case<2> &, const RunOptions &, const Start<2> &);
  template StageLoop<3> start_solver(const Case<3> &, const RunOptions &, const Start<3> &);
} // namespace mdgice::internal
