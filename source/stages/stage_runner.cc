#include <mdgice/base/errors.h>
#include <mdgice/stages/stage_runner.h>

#include <utility>

namespace mdgice::internal
{
  template <int dim>
  StageRunner<dim>::StageRunner(std::shared_ptr<const EquationFamily<dim>> family,
                                std::unique_ptr<StageGuide<dim>> guide,
                                ContinuationSettings settings)
      : LevenbergMarquardt<dim>(settings.resources)
      , family(std::move(family))
      , guide(std::move(guide))
      , settings(std::move(settings))
  {
  }

  template <int dim>
  void StageRunner<dim>::start(const Domain<dim> &domain)
  {
    choose_planner(settings.stages.empty(), domain);
    present = planner->first({});
    iterate = family->first_guess(domain, settings.geometry_degree, present);
    begin_stage(present);
  }

  template <int dim>
  void StageRunner<dim>::load(Solution<dim> stored, const Record &record)
  {
    iterate = std::move(stored);
    present = load_stage("stage.", record);
    this->state.load("solver.", record, iterate.mesh->n_cells());
    standing = Snapshot<dim>::load("standing.", record, iterate);
    if (record.list("goal") != goal())
    {
      retarget(record.integer("in stage") != 0);
      return;
    }
    choose_planner(record.integer("automatic") != 0, iterate.mesh->domain());
    planner->load(record);
    earlier = Snapshot<dim>::load("earlier.", record, iterate);
    in_stage = record.integer("in stage") != 0;
    n_stages = record.integer("stages");
    if (record.numbers.count("next.degree") != 0)
      next = load_stage("next.", record);
    if (record.texts.count("failure") != 0)
      failure = record.texts.at("failure");
    guide->load(record);
    reports = load_history(record);
  }

  template <int dim>
  void StageRunner<dim>::take_over(Solution<dim> lifted, const Record &section)
  {
    iterate = std::move(lifted);
    present = load_stage("stage.", section);
    this->state.auxiliary_scale = section.number("solver.auxiliary scale");
    this->state.damping = section.number("solver.damping");
    // The section's degrees serve the error estimate.
    if (same_conditions(present.conditions, family->target()))
      guide->load(section);
    choose_planner(settings.stages.empty(), iterate.mesh->domain());
    this->prepare(*family->equation(present), present.solver, iterate);
    standing = {present, iterate, this->state};
    next = planner->take_over(present, section.integer("stages"));
  }

  template <int dim>
  Record StageRunner<dim>::save() const
  {
    Record record;
    record.numbers = {{"goal", goal()},
                      {"automatic", {double(automatic)}},
                      {"in stage", {double(in_stage)}},
                      {"stages", {double(n_stages)}}};
    save_stage(present, "stage.", record);
    this->state.save("solver.", record);
    planner->save(record);
    if (standing)
      standing->save("standing.", record);
    if (earlier)
      earlier->save("earlier.", record);
    if (next)
      save_stage(*next, "next.", record);
    if (!failure.empty())
      record.texts["failure"] = failure;
    guide->save(record);
    save_history(reports, record);
    return record;
  }

  template <int dim>
  Outcome StageRunner<dim>::run(Observer &observer)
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
    const ErrorEstimates estimates = guide->estimates();
    outcome.degree_change = estimates.degree_change;
    outcome.error_estimate = estimates.error;
    if (!in_stage)
      outcome.wall_errors = estimates.wall_errors;
    outcome.work = std::exchange(this->work, {});
    return outcome;
  }

  template <int dim>
  std::vector<double> StageRunner<dim>::goal() const
  {
    const Conditions target = family->target();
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

  template <int dim>
  void StageRunner<dim>::choose_planner(const bool is_automatic, const Domain<dim> &domain)
  {
    automatic = is_automatic;
    ContinuationSettings own = settings;
    // Listed stages lead from an initial guess. From a stored solution, only their end counts.
    if (automatic && !settings.stages.empty())
      own.minimum_degree = own.maximum_degree = settings.stages.back().degree;
    planner =
        automatic ? guide->automatic_planner(own, domain) : make_listed_planner(settings.stages);
  }

  template <int dim>
  void StageRunner<dim>::retarget(const bool was_in_stage)
  {
    if (!standing || !was_in_stage)
      standing = {present, iterate, this->state};
    restore_standing();
    choose_planner(true, iterate.mesh->domain());
    next = planner->first(present);
  }

  template <int dim>
  void StageRunner<dim>::restore_standing()
  {
    present = standing->stage;
    iterate = standing->solution;
    this->state = standing->state;
  }

  template <int dim>
  Outcome::Status StageRunner<dim>::solve_stages(Observer &observer)
  {
    if (reports.empty() && !standing)
      guide->improve_initial_guess(present, iterate);
    const auto record_step = [&](const StepReport &step)
    {
      reports.push_back(report(step));
      return observer.iteration_done(reports.back());
    };
    while (in_stage || next)
    {
      if (!in_stage)
        begin_stage(*std::exchange(next, {}));
      const SolveStatus status =
          this->resume(family->equation(present), present.solver, iterate, record_step);
      if (status == SolveStatus::interrupted)
        return Outcome::Status::interrupted;
      const bool has_steps = !this->state.residuals.empty();
      const IterationReport last = has_steps ? reports.back() : report({});
      observer.stage_done(last, end_stage(status));
    }
    return failure.empty() ? Outcome::Status::converged : Outcome::Status::not_converged;
  }

  template <int dim>
  void StageRunner<dim>::begin_stage(const Stage &coming)
  {
    // A checkpoint holds one mesh, which the snapshots must share.
    if (standing && guide->remesh(coming, iterate, this->state))
    {
      standing = {present, iterate, this->state};
      earlier.reset();
    }
    family->transfer(present, coming, iterate);
    present = coming;
    in_stage = true;
    ++n_stages;
    set_degree(iterate, present.degree);
    const auto equation = family->equation(present);
    this->prepare(*equation, present.solver, iterate);
    this->state.cell_weights.array() *= guide->cell_weights(present, iterate).array();
    if (!present.predict || !earlier || !standing)
      return;
    Snapshot<dim> behind = *earlier;
    family->transfer(behind.stage, present, behind.solution);
    predict(std::move(behind), standing->stage.conditions, present.conditions,
            this->pose(equation, present.solver, iterate), iterate);
  }

  template <int dim>
  bool StageRunner<dim>::end_stage(const SolveStatus status)
  {
    in_stage = false;
    const ErrorEstimates estimates = guide->review(present, iterate, drift());
    const Decision decision = planner->review(
        present, {status, this->state.residuals, estimates.error, estimates.wall_error},
        standing ? std::optional(standing->stage) : std::nullopt);
    next = decision.next;
    failure = decision.failure.empty() ? "" : located(decision.failure);
    if (decision.accepted)
    {
      earlier = std::exchange(standing, Snapshot<dim>{present, iterate, this->state});
      guide->accept();
    }
    else if (standing)
      restore_standing();
    return decision.accepted;
  }

  template <int dim>
  double StageRunner<dim>::drift() const
  {
    if (this->state.residuals.size() < 2)
      return 0;
    return std::abs(reports.end()[-2].stanton_number / reports.back().stanton_number - 1);
  }

  template <int dim>
  IterationReport StageRunner<dim>::report(const StepReport &step) const
  {
    return {static_cast<int>(reports.size()) + (step.iteration > 0 ? 1 : 0),
            n_stages,
            present.degree,
            present.conditions,
            step.residual,
            step.step_length,
            step.factorisations,
            step.minimum_jacobian,
            guide->monitor(present, iterate)};
  }

  template <int dim>
  std::string StageRunner<dim>::located(const std::string &complaint) const
  {
    return "in stage " + std::to_string(n_stages) + " (" + guide->describe(present) + ", degree " +
           std::to_string(present.degree) + ") " + complaint;
  }

  template class StageRunner<2>;
  template class StageRunner<3>;
} // namespace mdgice::internal
