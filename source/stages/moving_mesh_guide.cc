#include <mdgice/adaptation/edge_collapse.h>
#include <mdgice/base/number_text.h>
#include <mdgice/mesh/degenerate_cells.h>
#include <mdgice/stages/moving_mesh_guide.h>
#include <mdgice/stages/stepping_planner.h>

#include <utility>

namespace mdgice::internal
{
  template <int dim>
  MovingMeshGuide<dim>::MovingMeshGuide(std::shared_ptr<const EquationFamily<dim>> family,
                                        ContinuationSettings settings)
      : LevenbergMarquardt<dim>(settings.resources)
      , family(std::move(family))
      , settings(std::move(settings))
  {
  }

  template <int dim>
  void MovingMeshGuide<dim>::start(const Domain<dim> &domain)
  {
    choose_planner(settings.stages.empty(), domain);
    next = present = planner->first({});
    iterate = family->first_guess(domain, settings.geometry_degree, present);
  }

  template <int dim>
  bool MovingMeshGuide<dim>::load(Solution<dim> stored, const Record &record)
  {
    iterate = std::move(stored);
    present = load_stage("stage.", record);
    this->state.load("solver.", record, iterate.mesh->n_cells());
    last_accepted = Snapshot<dim>::load("standing.", record, iterate);
    if (record.list("goal") != goal())
    {
      retarget(record.integer("in stage") != 0);
      return false;
    }
    choose_planner(record.integer("automatic") != 0, iterate.mesh->domain());
    planner->load(record);
    earlier = Snapshot<dim>::load("earlier.", record, iterate);
    in_stage = record.integer("in stage") != 0;
    if (record.numbers.count("next.degree") != 0)
      next = load_stage("next.", record);
    load_estimates(record);
    return true;
  }

  template <int dim>
  void MovingMeshGuide<dim>::take_over(Solution<dim> lifted, const Record &section)
  {
    iterate = std::move(lifted);
    present = load_stage("stage.", section);
    this->state.auxiliary_scale = section.number("solver.auxiliary scale");
    this->state.damping = section.number("solver.damping");
    // The section's degrees serve the error estimate.
    if (is_at_target())
      load_estimates(section);
    choose_planner(settings.stages.empty(), iterate.mesh->domain());
    this->prepare(*family->equation(present), present.solver, iterate);
    last_accepted = {present, iterate, this->state};
    next = planner->take_over(present, section.integer("stages"));
  }

  template <int dim>
  void MovingMeshGuide<dim>::save(Record &record) const
  {
    record.numbers.insert(
        {{"goal", goal()}, {"automatic", {double(automatic)}}, {"in stage", {double(in_stage)}}});
    save_stage(present, "stage.", record);
    this->state.save("solver.", record);
    planner->save(record);
    if (last_accepted)
      last_accepted->save("standing.", record);
    if (earlier)
      earlier->save("earlier.", record);
    if (next)
      save_stage(*next, "next.", record);
  }

  template <int dim>
  bool MovingMeshGuide<dim>::begin_stage()
  {
    if (!next)
      return false;
    const Stage coming = *std::exchange(next, {});
    if (last_accepted && coming.collapse_bound > 0)
      collapse_cells(coming.collapse_bound);
    family->transfer(present, coming, iterate);
    present = coming;
    in_stage = true;
    set_degree(iterate, present.degree);
    const auto equation = family->equation(present);
    this->prepare(*equation, present.solver, iterate);
    this->state.cell_weights.array() *= cell_weights().array();
    if (!last_accepted)
      improve_initial_guess(iterate);
    else if (present.predict && earlier)
    {
      Snapshot<dim> behind = *earlier;
      family->transfer(behind.stage, present, behind.solution);
      predict(std::move(behind), last_accepted->stage.conditions, present.conditions,
              this->pose(equation, present.solver, iterate), iterate);
    }
    return true;
  }

  template <int dim>
  bool MovingMeshGuide<dim>::solve_stage(const typename Guide<dim>::Monitor &monitor)
  {
    estimate.reset();
    status = this->resume(family->equation(present), present.solver, iterate, monitor);
    return status != SolveStatus::interrupted;
  }

  template <int dim>
  StageReview MovingMeshGuide<dim>::review_stage(const std::vector<IterationReport> &history)
  {
    in_stage = false;
    StageResult result = {status, this->state.residuals, {}, {}};
    const bool is_in_vain = has_raised_degree_in_vain();
    if (!is_in_vain)
      estimate_errors(
          result.residuals.size() < 2
              ? 0
              : std::abs(history.end()[-2].stanton_number / history.back().stanton_number - 1),
          result);
    Decision decision = planner->review(
        present, result, last_accepted ? std::optional(last_accepted->stage) : std::nullopt);
    decision.accepted = decision.accepted && !is_in_vain;
    next = decision.next;
    if (decision.accepted)
    {
      earlier = std::exchange(last_accepted, Snapshot<dim>{present, iterate, this->state});
      accept_estimates();
    }
    else if (last_accepted)
      restore(*last_accepted);
    return {decision.accepted, decision.failure};
  }

  template <int dim>
  void MovingMeshGuide<dim>::conclude(Outcome &outcome)
  {
    outcome.work = std::exchange(this->work, {});
    if (this->state.cell_weights.size() > 0)
      outcome.cell_residuals = present_residuals(iterate);
    report_estimates(outcome);
  }

  template <int dim>
  Vector MovingMeshGuide<dim>::present_residuals(const Solution<dim> &solution)
  {
    const Discretization<dim> &blocks =
        this->pose(family->equation(present), present.solver, solution).discretization();
    return blocks.cell_norms(blocks.residual(pack(solution)));
  }

  /// A higher degree usually removes most of the residual. If it has removed hardly any, the
  /// solution is still that of the lower degree. Comparing the two would then show no error,
  /// however large that is.
  template <int dim>
  bool MovingMeshGuide<dim>::has_raised_degree_in_vain()
  {
    if (!last_accepted || last_accepted->stage.degree >= present.degree || !is_at_target() ||
        !same_conditions(last_accepted->stage.conditions, present.conditions) ||
        status == SolveStatus::converged)
      return false;
    Solution<dim> start = last_accepted->solution;
    set_degree(start, present.degree);
    double before = present_residuals(start).norm();
    // What the mesh and sigma have removed by themselves does not count.
    if (start.mesh == iterate.mesh)
    {
      const int n_states = family->equation(present)->n_states();
      Solution<dim> old_state = iterate;
      old_state.fields.topRows(n_states) = start.fields.topRows(n_states);
      before = std::min(before, present_residuals(old_state).norm());
    }
    constexpr double least_fall = 0.1;
    return this->state.residuals.empty() ||
           this->state.residuals.back() > (1 - least_fall) * before;
  }

  template <int dim>
  const ErrorEstimate &MovingMeshGuide<dim>::present_estimate()
  {
    if (!estimate)
      estimate = estimate_error(family->equation(present), iterate, settings.resources);
    return *estimate;
  }

  template <int dim>
  void MovingMeshGuide<dim>::estimate_errors(const double /*drift*/, StageResult &result)
  {
    if (automatic && is_at_target())
      result.error_estimate = present_estimate().error;
  }

  template <int dim>
  void MovingMeshGuide<dim>::report_estimates(Outcome &outcome)
  {
    if (outcome.status != Outcome::Status::converged)
      return;
    outcome.error_estimate = present_estimate().error;
    outcome.cell_errors = present_estimate().cell_errors;
    if (*outcome.error_estimate <= settings.accuracy)
      return;
    outcome.status = Outcome::Status::untrustworthy;
    outcome.reason = "The estimated error is " + rounded_text(*outcome.error_estimate, 3) +
                     ", and must be at most " + rounded_text(settings.accuracy, 3) + '.';
  }

  template <int dim>
  std::string MovingMeshGuide<dim>::describe_conditions() const
  {
    return "viscosity " + rounded_text(1 / present.conditions.reynolds);
  }

  template <int dim>
  std::unique_ptr<StagePlanner>
  MovingMeshGuide<dim>::automatic_planner(const ContinuationSettings &own,
                                          const Domain<dim> & /*domain*/) const
  {
    return make_viscosity_planner(own, family->target());
  }

  template <int dim>
  std::vector<double> MovingMeshGuide<dim>::goal() const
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
  void MovingMeshGuide<dim>::choose_planner(const bool is_automatic, const Domain<dim> &domain)
  {
    automatic = is_automatic;
    ContinuationSettings own = settings;
    // Listed stages lead from an initial guess. From a stored solution, only their end counts.
    if (automatic && !settings.stages.empty())
      own.minimum_degree = own.maximum_degree = settings.stages.back().degree;
    planner = automatic ? automatic_planner(own, domain) : make_listed_planner(settings.stages);
  }

  template <int dim>
  void MovingMeshGuide<dim>::retarget(const bool was_in_stage)
  {
    if (!last_accepted || !was_in_stage)
      last_accepted = {present, iterate, this->state};
    restore(*last_accepted);
    choose_planner(true, iterate.mesh->domain());
    next = planner->first(present);
  }

  template <int dim>
  void MovingMeshGuide<dim>::restore(const Snapshot<dim> &snapshot)
  {
    present = snapshot.stage;
    iterate = snapshot.solution;
    this->state = snapshot.state;
    estimate.reset();
  }

  /// The collapsed solution has a mesh of its own. A checkpoint holds only one, so the snapshots
  /// start anew from it.
  template <int dim>
  void MovingMeshGuide<dim>::collapse_cells(const double bound)
  {
    Snapshot<dim> collapsed = {present, iterate, this->state};
    const Indices kept = collapse_edges(collapsed.solution, degenerate_cells(iterate, bound));
    if (collapsed.solution.mesh == iterate.mesh)
      return;
    collapsed.state.keep_cells(kept);
    restore(last_accepted.emplace(std::move(collapsed)));
    earlier.reset();
  }

  template class MovingMeshGuide<2>;
  template class MovingMeshGuide<3>;
} // namespace mdgice::internal
