#include <mdgice/nonlinear/stage_planner.h>

namespace mdgice::internal
{
  namespace
  {
    /// A gas starts as a thick, viscous layer. By the second Reynolds number its shock has formed.
    constexpr double starting_mach = 5;
    constexpr double starting_reynolds = 10;
    constexpr double shock_reynolds = 200;

    /// The steps that it takes from one value to another, each by `factor` at most.
    double count_steps(const double from, const double to, const double factor)
    {
      return std::ceil(std::abs(std::log(to / from)) / std::log(factor) - 1e-9);
    }

    double first_step(const double from, const double to, const double n_steps)
    {
      return n_steps <= 1 ? to : from * std::pow(to / from, 1 / n_steps);
    }

    /// Leads a gas from a fixed mesh to the Reynolds number at which the shock has formed, then to
    /// the target's Mach number and wall temperature, then to its Reynolds number, and last through
    /// the degrees. Other equations only lose their viscosity.
    class AutomaticPlanner : public StagePlanner
    {
    public:
      AutomaticPlanner(const ContinuationSettings &settings, const Conditions &target,
                       const std::optional<Flow> &flow)
          : settings(settings)
          , target(target)
          , flow(flow)
      {
      }

      Stage first(const std::optional<Stage> &standing) override
      {
        if (!standing)
          return flow ? cold_start()
                      : stage_at(
                            {target.mach, std::min(target.reynolds, 100.), target.wall_temperature},
                            settings.minimum_degree);
        // The error estimate needs a degree below the last.
        const int degree = std::min(standing->degree, std::max(settings.minimum_degree - 1, 1));
        if (same_conditions(standing->conditions, target))
          return finishing(std::min(standing->degree, std::max(settings.maximum_degree - 1, 1)));
        return step_from(standing->conditions, flow ? degree : settings.minimum_degree);
      }

      Decision review(const Stage &solved, const StageResult &result,
                      const std::optional<Stage> &standing) override
      {
        if (flow && !standing)
        {
          Stage stage = step_from(solved.conditions, std::min(3, settings.maximum_degree));
          stage.solver.initial_damping = 1e3;
          return {true, stage, {}};
        }
        if (standing && !same_conditions(solved.conditions, standing->conditions) &&
            has_failed(solved, result))
          return back_out(solved, *standing);
        if (same_conditions(solved.conditions, target))
          return raise_degree(solved, result);
        learn_from(solved, result);
        return {true, step_from(solved.conditions, solved.degree), {}};
      }

      void save(Record &record) const override
      {
        record.numbers["planner"] = {stride, level, double(n_repeats)};
      }

      void load(const Record &record) override
      {
        const std::vector<double> &numbers = record.list("planner", 3);
        stride = numbers[0];
        level = numbers[1];
        n_repeats = static_cast<int>(numbers[2]);
      }

    private:
      /// The wall keeps its place between the freestream's and the total temperature.
      Stage cold_start() const
      {
        Conditions conditions = {std::min(target.mach, starting_mach),
                                 std::min(target.reynolds, starting_reynolds),
                                 target.wall_temperature};
        if (conditions.mach < target.mach && target.wall_temperature > 1)
          conditions.wall_temperature =
              1 + std::pow(conditions.mach / target.mach, 2) * (target.wall_temperature - 1);
        Stage stage = stage_at(conditions, std::min(2, settings.maximum_degree));
        stage.formulation.outflow_pull = 1;
        SolverSettings &solver = stage.solver;
        solver.move_mesh = false;
        solver.state_weight = std::max(solver.state_weight, 1e-5);
        solver.initial_damping = 100;
        solver.minimum_damping = 1;
        solver.iterations = 30;
        solver.tolerance = 0.2;
        solver.window = 1;
        return stage;
      }

      Conditions next_conditions(Conditions here) const
      {
        const bool is_forming = flow && here.reynolds < shock_reynolds * (1 - 1e-9);
        // A thin shock has to move by many thicknesses when the Mach number changes.
        const double mach_factor = here.reynolds > 10 * shock_reynolds ? 1.25 : 1.6;
        const double n_steps =
            std::max(count_steps(here.mach, target.mach, std::pow(mach_factor, stride)),
                     count_steps(here.wall_temperature, target.wall_temperature,
                                 std::pow(mach_factor, 2.5 * stride)));
        if (n_steps > 0 && !(is_forming && here.reynolds < target.reynolds))
          return {first_step(here.mach, target.mach, n_steps), here.reynolds,
                  first_step(here.wall_temperature, target.wall_temperature, n_steps)};

        const double end = is_forming ? std::min(target.reynolds, shock_reynolds) : target.reynolds;
        const double factor = std::pow(!flow ? 2.2 : is_forming ? 2.8 : 2.6, stride);
        here.reynolds = first_step(here.reynolds, end, count_steps(here.reynolds, end, factor));
        return here;
      }

      /// A stage on the way only has to bring the residual back to the level of those before it.
      Stage step_from(const Conditions &here, const int degree) const
      {
        Stage stage = stage_at(next_conditions(here), degree);
        if (!flow)
          return stage;
        if (same_conditions(stage.conditions, target) && degree >= settings.minimum_degree - 1 &&
            (degree > 3 || degree == settings.maximum_degree))
          return finishing(degree);
        if (here.reynolds < shock_reynolds * (1 - 1e-9) &&
            stage.conditions.reynolds < target.reynolds)
          stage.formulation.outflow_pull = 1;
        // In thin layers the scaled residual falls with the viscosity.
        const double fall = here.reynolds > 10 * shock_reynolds
                                ? std::pow(here.reynolds / stage.conditions.reynolds, 0.35)
                                : 1;
        stage.solver.sufficient_residual = 1.5 * level * fall;
        if (same_conditions(stage.conditions, target))
          stage.solver.sufficient_residual *= 0.5;
        return stage;
      }

      Stage stage_at(const Conditions &conditions, const int degree) const
      {
        Stage stage = settings.base;
        stage.conditions = conditions;
        stage.degree = degree;
        SolverSettings &solver = stage.solver;
        if (!flow)
        {
          solver.iterations = same_conditions(conditions, target) ? 300 : 30;
          solver.tolerance = 1e-3;
          solver.window = 5;
          solver.minimum_damping /= 100;
          return stage;
        }
        const bool is_formed = conditions.reynolds > shock_reynolds * (1 + 1e-9);
        solver.iterations = 8;
        solver.tolerance = 0.02;
        solver.window = 2;
        solver.barrier_weight = 1.5;
        solver.minimum_damping = 10;
        stage.formulation.temperature_jump_weight = 0.1;
        solver.thickness_floor = is_formed ? 0.5 : 0;
        solver.wall_weight *= is_formed ? 5 : 3;
        solver.wall_reach *= flow->axisymmetric ? 0.4 : 1;
        return stage;
      }

      Stage finishing(const int degree) const
      {
        Stage stage = stage_at(target, degree);
        if (!flow)
          return stage;
        SolverSettings &solver = stage.solver;
        solver.wall_weight *= 3;
        solver.conservation_weight *= 5;
        solver.iterations = degree < settings.minimum_degree ? 10 : 14;
        solver.tolerance = 0.04;
        if (degree > 4)
          solver.minimum_damping *= 0.3;
        return stage;
      }

      static bool has_failed(const Stage &solved, const StageResult &result)
      {
        const double wanted = solved.solver.sufficient_residual;
        return result.residuals.empty() || (result.status != SolveStatus::settled && wanted > 0 &&
                                            result.residuals.back() > 4 * wanted);
      }

      Decision back_out(const Stage &solved, const Stage &standing)
      {
        stride /= 2;
        if (stride < 0.05)
          return {false,
                  {},
                  "even the shortest step failed; give the mesh more cells between the wall and "
                  "the shock, or a domain that holds the shock"};
        return {false, step_from(standing.conditions, solved.degree), {}};
      }

      /// Easy stages lengthen the steps. The level may creep up by a fifth from stage to stage.
      void learn_from(const Stage &solved, const StageResult &result)
      {
        if (result.residuals.empty())
          return;
        const double reached = result.residuals.back();
        const double expected = solved.solver.sufficient_residual / 1.5;
        level = expected == 0 || reached > solved.solver.sufficient_residual
                    ? reached
                    : std::min(reached, 1.2 * expected);
        if (result.residuals.size() <= (stride < 1 ? 5 : 2))
          stride = std::min(1.25 * stride, 1.15);
      }

      Decision raise_degree(const Stage &solved, const StageResult &result)
      {
        const bool is_accurate = !result.stagnation || (result.error_estimate &&
                                                        *result.error_estimate < settings.accuracy);
        if (solved.degree >= settings.minimum_degree && is_accurate)
          return {};
        if (solved.degree < settings.maximum_degree)
          return {true, finishing(solved.degree + 1), {}};
        if (result.status != SolveStatus::iteration_limit)
          return {};
        constexpr int most_repeats = 4;
        if (n_repeats++ < most_repeats)
          return {true, finishing(solved.degree), {}};
        return {true, {}, "the residual was still falling; give the mesh more cells"};
      }

      ContinuationSettings settings;
      Conditions target;
      std::optional<Flow> flow;

      /// The exponent on the usual factor of a step.
      double stride = 1;

      /// The residual that the last stages reached, or zero.
      double level = 0;
      int n_repeats = 0;
    };
  } // namespace

  std::unique_ptr<StagePlanner> make_automatic_planner(const ContinuationSettings &settings,
                                                       const Conditions &target,
                                                       const std::optional<Flow> &flow)
  {
    return std::make_unique<AutomaticPlanner>(settings, target, flow);
  }
} // namespace mdgice::internal
