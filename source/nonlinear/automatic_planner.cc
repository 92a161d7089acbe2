#include <mdgice/nonlinear/stage_planner.h>

namespace mdgice::internal
{
  namespace
  {
    /// A gas starts as a thick, viscous layer. Its shock has formed at the second Reynolds number,
    /// and is thin from the third.
    constexpr double starting_mach = 5;
    constexpr double starting_reynolds = 10;
    constexpr double formed_reynolds = 200;
    constexpr double thin_reynolds = 2000;

    /// A stage on the way ends when its residual is within this factor of the level before it.
    constexpr double slack = 1.5;

    /// A stage has failed if its residual ends this many times higher than it should. One that has
    /// settled gets more room, since a thinner shock does raise the level.
    constexpr double unsettled_jump = 4;
    constexpr double settled_jump = 15;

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
      AutomaticPlanner(ContinuationSettings settings, const Conditions &target,
                       const std::optional<Flow> &flow)
          : settings(std::move(settings))
          , target(target)
          , flow(flow)
      {
      }

      Stage first(const std::optional<Stage> &standing) override
      {
        if (!standing)
          return flow ? first_gas_stage() : first_other_stage();
        is_restart = true;
        // The error estimate needs a degree below the last.
        const bool has_arrived = same_conditions(standing->conditions, target);
        const int last = has_arrived ? settings.maximum_degree : settings.minimum_degree;
        const int degree =
            flow ? std::clamp(last - 1, 1, standing->degree) : settings.minimum_degree;
        return has_arrived ? finishing(degree) : step_from(standing->conditions, degree);
      }

      Stage take_over(const Stage &reached, const int /*n_stages*/) override
      {
        if (same_conditions(reached.conditions, target))
          return finishing(
              std::clamp(reached.degree - 1, settings.minimum_degree, settings.maximum_degree));
        Stage stage = stage_at(reached.conditions, reached.degree);
        stage.solver.freestream_weight *= 10;
        return stage;
      }

      Decision review(const Stage &solved, const StageResult &result,
                      const std::optional<Stage> &standing) override
      {
        if (flow && !standing)
          return {true, release_mesh(solved.conditions), {}};
        if (standing && !same_conditions(solved.conditions, standing->conditions) &&
            has_failed(solved, result))
          return back_out(solved, *standing);
        if (same_conditions(solved.conditions, target))
          return raise_degree(solved, result);
        learn_from(solved, result, standing && standing->conditions.mach != solved.conditions.mach);
        return {true, step_from(solved.conditions, solved.degree), {}};
      }

      void save(Record &record) const override
      {
        record.numbers["planner"] = {stride, level, double(n_repeats), double(is_restart)};
      }

      void load(const Record &record) override
      {
        const std::vector<double> &numbers = record.list("planner", 4);
        stride = numbers[0];
        level = numbers[1];
        n_repeats = static_cast<int>(numbers[2]);
        is_restart = numbers[3] != 0;
      }

    private:
      Stage first_other_stage() const
      {
        Conditions conditions = target;
        conditions.reynolds = std::min(target.reynolds, 100.);
        Stage stage = stage_at(conditions, settings.minimum_degree);
        stage.solver.initial_damping = 100;
        return stage;
      }

      /// The wall keeps its place between the freestream's and the total temperature.
      Stage first_gas_stage() const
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

      Stage release_mesh(const Conditions &here) const
      {
        Stage stage = step_from(here, travelling_degree(settings));
        stage.solver.initial_damping = 1e3;
        return stage;
      }

      bool is_forming(const Conditions &here) const
      {
        return flow && here.reynolds < std::min(target.reynolds, formed_reynolds);
      }

      /// The Reynolds number up to which the shock can follow a step in Mach number. It moves in
      /// proportion to its change of density ratio, and its curved cells lock if that is too many
      /// of its thicknesses.
      double reynolds_limit(const double from, const double to) const
      {
        const auto compression = [&](const double mach)
        {
          Flow other = *flow;
          other.conditions.mach = mach;
          return NormalShock(other).density;
        };
        const double shift = std::abs(compression(to) / compression(from) - 1);
        return std::max(thin_reynolds,
                        2000 * std::sqrt(flow->total_temperature()) / std::max(shift, 1e-12));
      }

      Conditions next_conditions(Conditions here) const
      {
        const double mach_factor = std::pow(here.reynolds > thin_reynolds ? 1.26 : 1.6, stride);
        const double n_steps = std::max(count_steps(here.mach, target.mach, mach_factor),
                                        count_steps(here.wall_temperature, target.wall_temperature,
                                                    std::pow(mach_factor, 2.5)));
        if (flow && n_steps > 0 && !is_forming(here))
        {
          const double mach = first_step(here.mach, target.mach, n_steps);
          const double limit = reynolds_limit(here.mach, mach);
          if (here.reynolds < 2 * limit)
            return {mach, here.reynolds,
                    first_step(here.wall_temperature, target.wall_temperature, n_steps)};
          here.reynolds = first_step(here.reynolds, limit,
                                     count_steps(here.reynolds, limit, std::pow(4, stride)));
          return here;
        }

        const double end =
            is_forming(here) ? std::min(target.reynolds, formed_reynolds) : target.reynolds;
        const double factor = std::pow(!flow ? 2.2 : is_forming(here) ? 2.8 : 2.6, stride);
        here.reynolds = first_step(here.reynolds, end, count_steps(here.reynolds, end, factor));
        return here;
      }

      Stage step_from(const Conditions &here, const int degree) const
      {
        Stage stage = stage_at(next_conditions(here), degree);
        const bool arrives = same_conditions(stage.conditions, target);
        if (!flow)
          return stage;
        if (is_forming(here) && !arrives)
          stage.formulation.outflow_pull = 1;
        stage.solver.freestream_weight *= 10;
        // In thin layers the scaled residual falls with the viscosity.
        const double fall = here.reynolds > thin_reynolds
                                ? std::pow(here.reynolds / stage.conditions.reynolds, 0.35)
                                : 1;
        stage.solver.sufficient_residual = (arrives ? 0.5 : 1) * slack * level * fall;
        return stage;
      }

      /// The settings' weights are multiplied, so that they still count.
      Stage stage_at(const Conditions &conditions, const int degree) const
      {
        Stage stage = settings.base;
        stage.conditions = conditions;
        stage.degree = degree;
        SolverSettings &solver = stage.solver;
        solver.barrier_weight /= flow ? 2 : 3;
        solver.minimum_damping /= flow ? 3 : 300;
        if (!flow)
        {
          solver.iterations = same_conditions(conditions, target) ? 300 : 30;
          solver.tolerance = 1e-3;
          solver.window = 5;
          return stage;
        }
        solver.iterations = is_restart ? 7 : 8;
        solver.tolerance = is_restart ? 0.06 : 0.02;
        solver.window = 2;
        const bool is_formed = conditions.reynolds > formed_reynolds;
        solver.thickness_floor = is_formed ? 0.5 : 0;
        solver.wall_weight *= is_formed ? 5 : 3;
        // A shock stands this much nearer to a body of revolution.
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
        solver.iterations = is_restart ? 9 : degree < settings.minimum_degree ? 10 : 14;
        solver.window = is_restart ? 2 : 3;
        solver.tolerance = is_restart ? 0.12 : 0.04;
        if (degree > 4)
          solver.minimum_damping *= 0.3;
        return stage;
      }

      static bool has_failed(const Stage &solved, const StageResult &result)
      {
        const double wanted = solved.solver.sufficient_residual;
        const double most = result.status == SolveStatus::settled ? settled_jump : unsettled_jump;
        return result.residuals.empty() || (wanted > 0 && result.residuals.back() > most * wanted);
      }

      Decision back_out(const Stage &solved, const Stage &standing)
      {
        constexpr double shortest = 0.05;
        stride /= 2;
        if (stride > shortest)
          return {false, step_from(standing.conditions, solved.degree), {}};
        return {false,
                {},
                "even the shortest step failed; give the mesh more cells between the wall and the "
                "shock, or a domain that holds the shock"};
      }

      /// A stage that ends early lets the level creep up only a little, and lengthens the steps.
      /// Steps in Mach number are always the easier ones.
      void learn_from(const Stage &solved, const StageResult &result, const bool was_mach_step)
      {
        if (result.residuals.empty())
          return;
        const double wanted = solved.solver.sufficient_residual;
        level = result.residuals.back();
        if (level < wanted)
          level = std::min(level, 1.2 * wanted / slack);
        if (result.residuals.size() <= (stride < 1 ? 5 : 2))
          stride = std::min(1.25 * stride, was_mach_step ? 1 : 1.15);
      }

      Decision raise_degree(const Stage &solved, const StageResult &result)
      {
        // A gas with no stagnation point has no estimate, and gets the highest degree.
        const bool is_accurate =
            !flow || (result.error_estimate && *result.error_estimate < settings.accuracy &&
                      result.wall_error.value_or(0) < settings.wall_accuracy);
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

      /// Whether the mesh has been polished already, for a flow nearby.
      bool is_restart = false;
    };
  } // namespace

  int travelling_degree(const ContinuationSettings &settings)
  {
    return std::clamp(settings.maximum_degree - 1, 1, 3);
  }

  std::unique_ptr<StagePlanner> make_automatic_planner(const ContinuationSettings &settings,
                                                       const Conditions &target,
                                                       const std::optional<Flow> &flow)
  {
    return std::make_unique<AutomaticPlanner>(settings, target, flow);
  }
} // namespace mdgice::internal
