#include <mdgice/adaptation/collapse.h>
#include <mdgice/app/continuation.h>
#include <mdgice/base/number_text.h>
#include <mdgice/operators/cell_weights.h>
#include <mdgice/problems/blunt_body/resolved/degree_study.h>
#include <mdgice/problems/blunt_body/resolved/dg_start.h>
#include <mdgice/problems/blunt_body/resolved/finishing_weights.h>
#include <mdgice/problems/blunt_body/resolved/resolving_planner.h>
#include <mdgice/stages/stage_runner.h>
#include <mdgice/stages/stepping_planner.h>

#include <limits>

namespace mdgice::internal
{
  namespace
  {
    ErrorEstimates estimates_of(const DegreeStudy &study)
    {
      ErrorEstimates result = {study.change(), study.error_estimate(), study.wall_errors(), {}};
      if (!result.wall_errors.empty() && !study.ignores_wall())
        result.wall_error = *std::max_element(result.wall_errors.begin(), result.wall_errors.end());
      return result;
    }

    /// Answers with what aero/ knows of a gas, and with the paper's devices where a stage asks for
    /// them.
    template <int dim>
    class ProblemGuide : public StageGuide<dim>
    {
    public:
      explicit ProblemGuide(std::shared_ptr<const Problem<dim>> problem)
          : problem(std::move(problem))
      {
      }

      std::unique_ptr<StagePlanner> automatic_planner(const ContinuationSettings &settings,
                                                      const Domain<dim> &domain) const override
      {
        Stage at_target = settings.base;
        at_target.conditions = problem->target();
        const auto gas = problem->gas_flow(at_target);
        if (!gas)
          return make_viscosity_planner(settings, at_target.conditions);
        Flow flow = gas->flow();
        flow.conditions = at_target.conditions;
        flow.axisymmetric = flow.axisymmetric || has_doubly_curved_wall(domain);
        return make_resolving_planner(settings, flow);
      }

      std::string describe(const Stage &stage) const override
      {
        const Conditions &at = stage.conditions;
        return problem->gas_flow(stage)
                   ? "Mach " + rounded_text(at.mach) + ", Re " + rounded_text(at.reynolds)
                   : "viscosity " + rounded_text(1 / at.reynolds);
      }

      void improve_initial_guess(const Stage &first, Solution<dim> &solution) const override
      {
        if (const auto gas = problem->gas_flow(first); gas && first.dg_start_degree > 0)
          start_with_dg(solution, *gas, first.dg_start_degree);
      }

      bool remesh(const Stage &coming, Solution<dim> &solution, SolverState &state) const override
      {
        return collapse_cells(solution, state, coming.collapse_bound);
      }

      Vector cell_weights(const Stage &stage, const Solution<dim> &solution) const override
      {
        // At lower degrees the whole shock undershoots. With no wall weight the norm is the
        // paper's.
        // A run from a checkpoint of format 1 goes on with the weights that it began with.
        constexpr int least_degree = 4;
        if (const auto gas = problem->gas_flow(stage);
            gas && stage.degree >= least_degree && stage.solver.wall_weight > 1 &&
            !study.ignores_wall() && same_conditions(stage.conditions, problem->target()))
          return finishing_weights(solution, *gas);
        return Vector::Ones(solution.mesh->n_cells());
      }

      double monitor(const Stage &stage, const Solution<dim> &solution) const override
      {
        const auto gas = problem->gas_flow(stage);
        const auto stagnation = gas ? measure_stagnation(solution, *gas) : std::nullopt;
        return stagnation ? stagnation->stanton_number : std::numeric_limits<double>::quiet_NaN();
      }

      ErrorEstimates review(const Stage &stage, const Solution<dim> &solution,
                            const double drift) override
      {
        reviewed = study;
        if (const auto gas = problem->gas_flow(stage);
            gas && same_conditions(stage.conditions, problem->target()))
          reviewed.add(solution, *gas, gas->flow().wall_takes_heat() ? drift : 0);
        return estimates_of(reviewed);
      }

      void accept() override { study = reviewed; }
      ErrorEstimates estimates() const override { return estimates_of(study); }
      void save(Record &record) const override { study.save(record); }
      void load(const Record &record) override { study.load(record); }

    private:
      std::shared_ptr<const Problem<dim>> problem;
      DegreeStudy study;
      DegreeStudy reviewed;
    };

    template <int dim>
    std::shared_ptr<StageRunner<dim>> make_runner(std::shared_ptr<const Problem<dim>> problem,
                                                  const ContinuationSettings &settings)
    {
      auto guide = std::make_unique<ProblemGuide<dim>>(problem);
      return std::make_shared<StageRunner<dim>>(std::move(problem), std::move(guide), settings);
    }
  } // namespace
} // namespace mdgice::internal

namespace mdgice
{
  template <int dim>
  Continuation<dim>::Continuation(std::shared_ptr<const Problem<dim>> problem,
                                  const ContinuationSettings &settings, const Domain<dim> &domain)
      : runner(internal::make_runner(std::move(problem), settings))
  {
    runner->start(domain);
  }

  template <int dim>
  Continuation<dim>::Continuation(std::shared_ptr<const Problem<dim>> problem,
                                  const ContinuationSettings &settings, Solution<dim> solution,
                                  const internal::Record &record)
      : runner(internal::make_runner(std::move(problem), settings))
  {
    runner->load(std::move(solution), record);
  }

  template <int dim>
  Continuation<dim>::Continuation(std::shared_ptr<const Problem<dim>> problem,
                                  const ContinuationSettings &settings, Solution<dim> solution,
                                  const Continuation<2> &section)
      : runner(internal::make_runner(std::move(problem), settings))
  {
    runner->take_over(std::move(solution), section.save());
  }

  template <int dim>
  Outcome Continuation<dim>::run(Observer &observer)
  {
    return runner->run(observer);
  }

  template <int dim>
  const Solution<dim> &Continuation<dim>::solution() const
  {
    return runner->solution();
  }

  template <int dim>
  const Stage &Continuation<dim>::stage() const
  {
    return runner->stage();
  }

  template <int dim>
  const std::vector<IterationReport> &Continuation<dim>::history() const
  {
    return runner->history();
  }

  template <int dim>
  internal::Record Continuation<dim>::save() const
  {
    return runner->save();
  }

  template class Continuation<2>;
  template class Continuation<3>;
} // namespace mdgice
