#include <mdgice/stages/stepping_planner.h>

namespace mdgice::internal
{
  namespace
  {
    /// A stage on the way ends when its residual is within this factor of the level before it.
    constexpr double slack = 1.5;

    /// A stage that ends early lets that level rise by no more than this, or it would creep up.
    constexpr double largest_creep = 1.2;

    /// A stage has failed if its residual ends this many times higher than it should. One that has
    /// settled gets more room, since a thinner shock does raise the level.
    constexpr double unsettled_jump = 4;
    constexpr double settled_jump = 15;

    /// A continuation step multiplies a condition by its usual factor to the power of an exponent.
    /// Five halvings take that below the least; the mesh is then at fault, and not the step.
    constexpr double least_exponent = 0.05;
    constexpr double exponent_growth = 1.25;

    /// Steps in Mach number are always easy, and so are no reason to lengthen the next one.
    constexpr double greatest_exponent = 1.15;
    constexpr double greatest_exponent_after_mach_step = 1;

    /// A stage of so few iterations was easy. A step that was shortened grows again more readily.
    constexpr std::size_t easy_iterations = 2;
    constexpr std::size_t easy_iterations_after_cut = 5;

    /// How often the last stage is repeated while its residual still falls.
    constexpr int most_repeats = 4;

    bool has_failed(const Stage &solved, const StageResult &result)
    {
      const double wanted = solved.solver.sufficient_residual;
      const double most = result.status == SolveStatus::settled ? settled_jump : unsettled_jump;
      return result.residuals.empty() || (wanted > 0 && result.residuals.back() > most * wanted);
    }
  } // namespace

  void StoppingRule::apply(SolverSettings &solver) const
  {
    solver.iterations = iterations;
    solver.tolerance = tolerance;
    solver.window = window;
  }

  double count_steps(const double from, const double to, const double factor)
  {
    constexpr double round_off = 1e-9;
    return std::ceil(std::abs(std::log(to / from)) / std::log(factor) - round_off);
  }

  double first_step(const double from, const double to, const double n_steps)
  {
    return n_steps <= 1 ? to : from * std::pow(to / from, 1 / n_steps);
  }

  SteppingPlanner::SteppingPlanner(ContinuationSettings settings, const Conditions &target)
      : settings(std::move(settings))
      , target(target)
  {
  }

  Stage SteppingPlanner::first(const std::optional<Stage> &last_accepted)
  {
    if (!last_accepted)
      return opening();
    has_restarted = true;
    const int degree = restart_degree(*last_accepted);
    return same_conditions(last_accepted->conditions, target)
               ? finishing(degree)
               : step_from(last_accepted->conditions, degree);
  }

  Stage SteppingPlanner::take_over(const Stage &reached, const int /*n_stages*/)
  {
    if (same_conditions(reached.conditions, target))
      return finishing(
          std::clamp(reached.degree - 1, settings.minimum_degree, settings.maximum_degree));
    return on_the_way(reached.conditions, reached.degree);
  }

  Decision SteppingPlanner::review(const Stage &solved, const StageResult &result,
                                   const std::optional<Stage> &last_accepted)
  {
    if (last_accepted && !same_conditions(solved.conditions, last_accepted->conditions) &&
        has_failed(solved, result))
      return back_out(solved, *last_accepted);
    if (same_conditions(solved.conditions, target))
      return raise_degree(solved, result);
    learn_from(solved, result,
               last_accepted && last_accepted->conditions.mach != solved.conditions.mach);
    return {true, step_from(solved.conditions, solved.degree), {}};
  }

  void SteppingPlanner::save(Record &record) const
  {
    record.numbers["planner"] = {step_exponent, level, double(n_repeats), double(has_restarted)};
  }

  void SteppingPlanner::load(const Record &record)
  {
    const std::vector<double> &numbers = record.list("planner", 4);
    step_exponent = numbers[0];
    level = numbers[1];
    n_repeats = static_cast<int>(numbers[2]);
    has_restarted = numbers[3] != 0;
  }

  Stage SteppingPlanner::base_stage(const Conditions &conditions, const int degree) const
  {
    Stage stage = settings.base;
    stage.conditions = conditions;
    stage.degree = degree;
    return stage;
  }

  double SteppingPlanner::residual_on_path() const
  {
    return slack * level;
  }

  Decision SteppingPlanner::back_out(const Stage &solved, const Stage &last_accepted)
  {
    step_exponent /= 2;
    if (step_exponent > least_exponent)
      return {false, step_from(last_accepted.conditions, solved.degree), {}};
    return {false,
            {},
            "even the shortest step failed; give the mesh more cells between the wall and the "
            "shock, or a domain that holds the shock"};
  }

  void SteppingPlanner::learn_from(const Stage &solved, const StageResult &result,
                                   const bool was_mach_step)
  {
    if (result.residuals.empty())
      return;
    const double wanted = solved.solver.sufficient_residual;
    level = result.residuals.back();
    if (level < wanted)
      level = std::min(level, largest_creep * wanted / slack);
    if (result.residuals.size() <=
        (step_exponent < 1 ? easy_iterations_after_cut : easy_iterations))
      step_exponent =
          std::min(exponent_growth * step_exponent,
                   was_mach_step ? greatest_exponent_after_mach_step : greatest_exponent);
  }

  Decision SteppingPlanner::raise_degree(const Stage &solved, const StageResult &result)
  {
    if (solved.degree >= settings.minimum_degree && is_accurate(result))
      return {};
    if (solved.degree < settings.maximum_degree)
      return {true, finishing(solved.degree + 1), {}};
    if (result.status != SolveStatus::iteration_limit)
      return {};
    if (n_repeats++ < most_repeats)
      return {true, finishing(solved.degree), {}};
    return {true, {}, "the residual was still falling; give the mesh more cells"};
  }
} // namespace mdgice::internal
