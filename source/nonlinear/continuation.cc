#include <mdgice/base/errors.h>
#include <mdgice/nonlinear/collapse.h>
#include <mdgice/nonlinear/degree_study.h>
#include <mdgice/nonlinear/predictor.h>
#include <mdgice/nonlinear/stage_planner.h>
#include <mdgice/nonlinear/staged_solver.h>
#include <mdgice/operators/cell_weights.h>
#include <mdgice/operators/dg_start.h>

#include <limits>
#include <utility>

namespace mdgice
{
  using internal::DegreeStudy;
  using internal::Record;

  template <int dim>
  class Continuation<dim>::Implementation : LevenbergMarquardt<dim>
  {
  public:
    Implementation(std::shared_ptr<const Problem<dim>> problem, ContinuationSettings settings)
        : LevenbergMarquardt<dim>(settings.resources)
        , problem(std::move(problem))
        , settings(std::move(settings))
    {
    }

    void start(const Domain<dim> &domain)
    {
      choose_planner(settings.stages.empty(), domain);
      stage = planner->first({});
      solution = problem->first_guess(domain, settings.geometry_degree, stage);
      begin_stage(stage);
    }

    void load(Solution<dim> stored, const Record &record)
    {
      solution = std::move(stored);
      stage = internal::load_stage("stage.", record);
      this->state.load("solver.", record, solution.mesh->n_cells());
      standing = Snapshot::load("standing.", record, solution);
      if (record.list("goal") != goal())
      {
        retarget(record.integer("in stage") != 0);
        return;
      }
      choose_planner(record.integer("automatic") != 0, solution.mesh->domain());
      planner->load(record);
      earlier = Snapshot::load("earlier.", record, solution);
      in_stage = record.integer("in stage") != 0;
      n_stages = record.integer("stages");
      if (record.numbers.count("next.degree") != 0)
        next = internal::load_stage("next.", record);
      if (record.texts.count("failure") != 0)
        failure = record.texts.at("failure");
      study.load(record);
      history = internal::load_history(record);
    }

    void take_over(Solution<dim> lifted, const Record &section)
    {
      solution = std::move(lifted);
      stage = internal::load_stage("stage.", section);
      this->state.auxiliary_scale = section.number("solver.auxiliary scale");
      this->state.damping = section.number("solver.damping");
      // The section's degrees serve the error estimate.
      if (internal::same_conditions(stage.conditions, problem->target()))
        study.load(section);
      choose_planner(settings.stages.empty(), solution.mesh->domain());
      this->prepare(*problem->equation(stage), stage.solver, solution);
      standing = {stage, solution, this->state};
      next = planner->take_over(stage, section.integer("stages"));
    }

    Record save() const
    {
      Record record;
      record.numbers = {{"goal", goal()},
                        {"automatic", {double(automatic)}},
                        {"in stage", {double(in_stage)}},
                        {"stages", {double(n_stages)}}};
      internal::save_stage(stage, "stage.", record);
      this->state.save("solver.", record);
      planner->save(record);
      if (standing)
        standing->save("standing.", record);
      if (earlier)
        earlier->save("earlier.", record);
      if (next)
        internal::save_stage(*next, "next.", record);
      if (!failure.empty())
        record.texts["failure"] = failure;
      study.save(record);
      internal::save_history(history, record);
      return record;
    }

    Outcome run(Observer &observer)
    {
      Outcome outcome;
      try
      {
        outcome.status = solve_stages(observer);
        outcome.reason = failure;
      }
      catch (const SolverError &error)
      {
        outcome.reason = located(error.what());
      }
      outcome.degree_change = study.change();
      outcome.error_estimate = study.error_estimate();
      if (!in_stage)
        outcome.wall_errors = study.wall_errors();
      outcome.work = std::exchange(this->work, {});
      return outcome;
    }

    Solution<dim> solution;
    Stage stage;
    std::vector<IterationReport> history;

  private:
    using Snapshot = internal::Snapshot<dim>;

    /// The numbers that a restart must share with the stored run to retrace it.
    std::vector<double> goal() const
    {
      const Conditions target = problem->target();
      std::vector<double> numbers = {target.mach, target.reynolds, target.wall_temperature};
      if (settings.stages.empty())
        numbers.insert(numbers.end(), {settings.accuracy, double(settings.minimum_degree),
                                       double(settings.maximum_degree)});
      for (const Stage &listed : settings.stages)
        numbers.push_back(listed.degree);
      // Format 1 has no wall accuracy, and so the default is left out.
      const ContinuationSettings defaults;
      if (settings.stages.empty() &&
          settings.wall_accuracy !=
              defaults.wall_accuracy * std::max(1., settings.accuracy / defaults.accuracy))
        numbers.push_back(settings.wall_accuracy);
      return numbers;
    }

    void choose_planner(const bool is_automatic, const Domain<dim> &domain)
    {
      automatic = is_automatic;
      ContinuationSettings own = settings;
      // Listed stages lead from a first guess. From a stored flow, only their end counts.
      if (automatic && !settings.stages.empty())
        own.minimum_degree = own.maximum_degree = settings.stages.back().degree;
      Stage at_target = settings.base;
      at_target.conditions = problem->target();
      std::optional<Flow> flow;
      if (const auto gas = problem->gas_flow(at_target))
      {
        flow = gas->flow();
        flow->axisymmetric = flow->axisymmetric || internal::has_doubly_curved_wall(domain);
      }
      planner = automatic ? internal::make_automatic_planner(own, problem->target(), flow)
                          : internal::make_listed_planner(settings.stages);
    }

    /// Heads for a new goal from the last solved stage.
    void retarget(const bool was_in_stage)
    {
      if (!standing || !was_in_stage)
        standing = {stage, solution, this->state};
      restore_standing();
      choose_planner(true, solution.mesh->domain());
      next = planner->first(stage);
    }

    void restore_standing()
    {
      stage = standing->stage;
      solution = standing->solution;
      this->state = standing->state;
    }

    Outcome::Status solve_stages(Observer &observer)
    {
      if (const auto gas = problem->gas_flow(stage);
          gas && stage.dg_start_degree > 0 && history.empty() && !standing)
        internal::start_with_dg(solution, *gas, stage.dg_start_degree);
      while (in_stage || next)
      {
        if (!in_stage)
          begin_stage(*std::exchange(next, {}));
        const SolveStatus status = this->resume(problem->equation(stage), stage.solver, solution,
                                                [&](const StepReport &step)
                                                {
                                                  history.push_back(report(step));
                                                  return observer.iteration_done(history.back());
                                                });
        if (status == SolveStatus::interrupted)
          return Outcome::Status::interrupted;
        const bool has_steps = !this->state.residuals.empty();
        const IterationReport last = has_steps ? history.back() : report({});
        observer.stage_done(last, end_stage(status));
      }
      return failure.empty() ? Outcome::Status::converged : Outcome::Status::not_converged;
    }

    void begin_stage(const Stage &coming)
    {
      // A checkpoint holds one mesh, which the snapshots must share.
      if (standing && internal::collapse_cells(solution, this->state, coming.collapse_bound))
      {
        standing = {stage, solution, this->state};
        earlier.reset();
      }
      problem->transfer(stage, coming, solution);
      stage = coming;
      in_stage = true;
      ++n_stages;
      set_degree(solution, stage.degree);
      const auto equation = problem->equation(stage);
      this->prepare(*equation, stage.solver, solution);
      if (!stage.predict || !earlier || !standing)
        return;
      Snapshot behind = *earlier;
      problem->transfer(behind.stage, stage, behind.solution);
      internal::predict(std::move(behind), standing->stage.conditions, stage.conditions,
                        this->pose(equation, stage.solver, solution), solution);
    }

    /// Returns whether the stage's solution stands.
    bool end_stage(const SolveStatus status)
    {
      in_stage = false;
      internal::StageResult result = {status, this->state.residuals, measure(), {}, {}};
      DegreeStudy extended = study;
      if (result.stagnation && internal::same_conditions(stage.conditions, problem->target()))
        extended.add(solution, *problem->gas_flow(stage), {}, heating_drift());
      result.error_estimate = extended.error_estimate();
      if (const std::vector<double> &errors = extended.wall_errors();
          !errors.empty() && !extended.ignores_wall())
        result.wall_error = *std::max_element(errors.begin(), errors.end());

      const internal::Decision decision =
          planner->review(stage, result, standing ? std::optional(standing->stage) : std::nullopt);
      next = decision.next;
      failure = decision.failure.empty() ? "" : located(decision.failure);
      if (decision.accepted)
      {
        earlier = std::exchange(standing, Snapshot{stage, solution, this->state});
        study = extended;
      }
      else if (standing)
        restore_standing();
      return decision.accepted;
    }

    std::optional<internal::StagnationMeasures> measure() const
    {
      const auto gas = problem->gas_flow(stage);
      return gas ? internal::measure_stagnation(solution, *gas) : std::nullopt;
    }

    double heating_drift() const
    {
      const auto gas = problem->gas_flow(stage);
      if (this->state.residuals.size() < 2 || !gas || !gas->flow().wall_takes_heat())
        return 0;
      return std::abs(history[history.size() - 2].stanton_number / history.back().stanton_number -
                      1);
    }

    IterationReport report(const StepReport &step) const
    {
      const auto stagnation = measure();
      return {static_cast<int>(history.size()) + (step.iteration > 0 ? 1 : 0),
              n_stages,
              stage.degree,
              stage.conditions,
              step.residual,
              step.step_length,
              step.factorisations,
              step.minimum_jacobian,
              stagnation ? stagnation->stanton_number : std::numeric_limits<double>::quiet_NaN()};
    }

    std::string located(const std::string &complaint) const
    {
      return "in stage " + std::to_string(n_stages) + " (" +
             internal::describe(stage, problem->gas_flow(stage).has_value()) + ") " + complaint;
    }

    std::shared_ptr<const Problem<dim>> problem;
    ContinuationSettings settings;
    std::unique_ptr<internal::StagePlanner> planner;
    bool automatic = true;

    /// Whether `stage` is still being solved. If not, `next` follows, unless the run has ended.
    bool in_stage = false;
    int n_stages = 0;
    std::optional<Stage> next;
    std::string failure;

    /// The last two stages that were accepted.
    std::optional<Snapshot> standing;
    std::optional<Snapshot> earlier;
    DegreeStudy study;
  };

  template <int dim>
  Continuation<dim>::Continuation(std::shared_ptr<const Problem<dim>> problem,
                                  const ContinuationSettings &settings, const Domain<dim> &domain)
      : implementation(std::make_shared<Implementation>(std::move(problem), settings))
  {
    implementation->start(domain);
  }

  template <int dim>
  Continuation<dim>::Continuation(std::shared_ptr<const Problem<dim>> problem,
                                  const ContinuationSettings &settings, Solution<dim> solution,
                                  const Record &record)
      : implementation(std::make_shared<Implementation>(std::move(problem), settings))
  {
    implementation->load(std::move(solution), record);
  }

  template <int dim>
  Continuation<dim>::Continuation(std::shared_ptr<const Problem<dim>> problem,
                                  const ContinuationSettings &settings, Solution<dim> solution,
                                  const Continuation<2> &section)
      : implementation(std::make_shared<Implementation>(std::move(problem), settings))
  {
    implementation->take_over(std::move(solution), section.save());
  }

  template <int dim>
  Outcome Continuation<dim>::run(Observer &observer)
  {
    return implementation->run(observer);
  }

  template <int dim>
  const Solution<dim> &Continuation<dim>::solution() const
  {
    return implementation->solution;
  }

  template <int dim>
  const Stage &Continuation<dim>::stage() const
  {
    return implementation->stage;
  }

  template <int dim>
  const std::vector<IterationReport> &Continuation<dim>::history() const
  {
    return implementation->history;
  }

  template <int dim>
  Record Continuation<dim>::save() const
  {
    return implementation->save();
  }

  template class Continuation<2>;
  template class Continuation<3>;
} // namespace mdgice
