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
    status = this->resume(family->equation(present), present.solver, iterate, monitor);
    return status != SolveStatus::interrupted;
  }

  template <int dim>
  StageReview MovingMeshGuide<dim>::review_stage(const std::vector<IterationReport> &history)
  {
    in_stage = false;
    StageResult result = {status, this->state.residuals, {}, {}};
    estimate_errors(
        result.residuals.size() < 2
            ? 0
            : std::abs(history.end()[-2].stanton_number / history.back().stanton_number - 1),
        result);
    const Decision decision = planner->review(
        present, result, last_accepted ? std::optional(last_accepted->stage) : std::nullopt);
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
