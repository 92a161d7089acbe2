#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/problems/blunt_body/resolved/resolving_planner.h>
#include <mdgice/stages/stepping_planner.h>

namespace mdgice::internal
{
  namespace
  {
    // The path. A gas starts as a thick, viscous layer that a fixed mesh resolves. Its shock has
    // formed at the second Reynolds number, and is thin from the third.
    constexpr double starting_mach = 5;
    constexpr double starting_reynolds = 10;
    constexpr double formed_reynolds = 200;
    constexpr double thin_reynolds = 2000;

    /// The lowest degrees that hold the viscous layer, and a shock on a moving mesh. An iteration
    /// at degree 3 costs a third of one at degree 5.
    constexpr int starting_degree = 2;
    constexpr int highest_travelling_degree = 3;

    // The usual steps: the longest after which a few iterations find the path again.
    constexpr double forming_reynolds_factor = 2.8;
    constexpr double thinning_reynolds_factor = 2.6;
    constexpr double thick_shock_mach_factor = 1.6;
    constexpr double thin_shock_mach_factor = 1.26;

    /// The wall's temperature goes with the square of the Mach number, and gets a little more room.
    constexpr double wall_temperature_exponent = 2.5;

    /// Thickening a shock is easier than thinning it.
    constexpr double retreating_reynolds_factor = 4;

    /// A shock's curved cells lock if it moves by about this many of its thicknesses in one step.
    constexpr double farthest_shift = 2000;

    /// A retreat by less than this factor is not worth its stages.
    constexpr double least_retreat = 2;

    /// In thin layers the scaled residual falls with this power of the viscosity.
    constexpr double residual_exponent = 0.35;

    /// The stage that arrives is solved further, since the finish is too stiff to move much.
    constexpr double arrival_fraction = 0.5;

    // When a stage ends. Those on the way need only stay near the path. After a restart the mesh is
    // polished already, and further steps gain little.
    constexpr StoppingRule opening_rule = {30, 0.2, 1};
    constexpr StoppingRule passing_rule = {8, 0.02, 2};
    constexpr StoppingRule passing_rule_after_restart = {7, 0.06, 2};
    constexpr StoppingRule lower_degree_rule = {10, 0.04, 3};
    constexpr StoppingRule finishing_rule = {14, 0.04, 3};
    constexpr StoppingRule finishing_rule_after_restart = {9, 0.12, 2};

    /// The opening damps the state, which keeps the crude guess from the vacuum. With the mesh
    /// fixed, the damping may then fade.
    constexpr double opening_state_weight = 1e-5;
    constexpr double opening_damping = 100;
    constexpr double least_opening_damping = 1;

    /// A mesh that has just been released would leap.
    constexpr double release_damping = 1e3;

    // The rest act on the weights of the settings, so that those still count.

    /// A freer mesh resolves the shock with fewer cells, and high degrees can follow it further.
    constexpr double barrier_divisor = 2;
    constexpr double damping_divisor = 3;
    constexpr int high_degree = 5;
    constexpr double high_degree_damping_factor = 0.3;

    /// The shock would take the boundary layer's cells, and the more so the thinner it is.
    constexpr double forming_wall_factor = 3;
    constexpr double formed_wall_factor = 5;
    constexpr double finishing_wall_factor = 3;

    /// A shock stands this much nearer to a body of revolution.
    constexpr double axisymmetric_reach_factor = 0.4;

    /// Least squares would ease a poorly resolved shock with a streak in the freestream.
    constexpr double passing_freestream_factor = 10;

    /// What leaks in the shock spoils the heating. Stopping it makes the steps harder, so that
    /// waits for the finish.
    constexpr double finishing_conservation_factor = 5;

    /// In viscous lengths. A cell that is thinner than the shock resolves nothing more.
    constexpr double thickness_floor = 0.5;

    /// Leads a gas from a fixed mesh to the Reynolds number at which the shock has formed, then to
    /// the target's Mach number and wall temperature, then to its Reynolds number, and last through
    /// the degrees.
    class ResolvingPlanner : public SteppingPlanner
    {
    public:
      ResolvingPlanner(const ContinuationSettings &settings, const Flow &flow)
          : SteppingPlanner(settings, flow.conditions)
          , flow(flow)
      {
      }

      Decision review(const Stage &solved, const StageResult &result,
                      const std::optional<Stage> &last_accepted) override
      {
        if (last_accepted)
          return SteppingPlanner::review(solved, result, last_accepted);
        Stage released = step_from(solved.conditions, travelling_degree(settings));
        released.solver.initial_damping = release_damping;
        return {true, released, {}};
      }

    private:
      /// The wall keeps its place between the freestream's and the total temperature.
      Stage opening() const override
      {
        Conditions conditions = {std::min(target.mach, starting_mach),
                                 std::min(target.reynolds, starting_reynolds),
                                 target.wall_temperature};
        if (conditions.mach < target.mach && target.wall_temperature > 1)
          conditions.wall_temperature =
              1 + std::pow(conditions.mach / target.mach, 2) * (target.wall_temperature - 1);
        Stage stage = stage_at(conditions, std::min(starting_degree, settings.maximum_degree));
        stage.formulation.outflow_pull = 1;
        SolverSettings &solver = stage.solver;
        solver.move_mesh = false;
        solver.state_weight = std::max(solver.state_weight, opening_state_weight);
        solver.initial_damping = opening_damping;
        solver.minimum_damping = least_opening_damping;
        opening_rule.apply(solver);
        return stage;
      }

      Stage on_the_way(const Conditions &conditions, const int degree) const override
      {
        Stage stage = stage_at(conditions, degree);
        stage.solver.freestream_weight *= passing_freestream_factor;
        return stage;
      }

      Stage finishing(const int degree) const override
      {
        Stage stage = stage_at(target, degree);
        SolverSettings &solver = stage.solver;
        solver.wall_weight *= finishing_wall_factor;
        solver.conservation_weight *= finishing_conservation_factor;
        if (is_restart())
          finishing_rule_after_restart.apply(solver);
        else
          (degree < settings.minimum_degree ? lower_degree_rule : finishing_rule).apply(solver);
        if (degree >= high_degree)
          solver.minimum_damping *= high_degree_damping_factor;
        return stage;
      }

      Stage step_from(const Conditions &here, const int degree) const override
      {
        Stage stage = on_the_way(next_conditions(here), degree);
        const bool arrives = same_conditions(stage.conditions, target);
        if (is_forming(here) && !arrives)
          stage.formulation.outflow_pull = 1;
        const double fall =
            here.reynolds > thin_reynolds
                ? std::pow(here.reynolds / stage.conditions.reynolds, residual_exponent)
                : 1;
        stage.solver.sufficient_residual =
            (arrives ? arrival_fraction : 1) * residual_on_path() * fall;
        return stage;
      }

      /// The error estimate needs a degree below the last.
      int restart_degree(const Stage &stored) const override
      {
        const bool has_arrived = same_conditions(stored.conditions, target);
        const int last = has_arrived ? settings.maximum_degree : settings.minimum_degree;
        return std::clamp(last - 1, 1, stored.degree);
      }

      /// A flow with no stagnation point has no estimate, and gets the highest degree.
      bool is_accurate(const StageResult &result) const override
      {
        return result.error_estimate && *result.error_estimate < settings.accuracy &&
               result.wall_error.value_or(0) < settings.wall_accuracy;
      }

      Stage stage_at(const Conditions &conditions, const int degree) const
      {
        Stage stage = base_stage(conditions, degree);
        SolverSettings &solver = stage.solver;
        solver.barrier_weight /= barrier_divisor;
        solver.minimum_damping /= damping_divisor;
        (is_restart() ? passing_rule_after_restart : passing_rule).apply(solver);
        const bool is_formed = conditions.reynolds > formed_reynolds;
        solver.thickness_floor = is_formed ? thickness_floor : 0;
        solver.wall_weight *= is_formed ? formed_wall_factor : forming_wall_factor;
        solver.wall_reach *= flow.axisymmetric ? axisymmetric_reach_factor : 1;
        return stage;
      }

      bool is_forming(const Conditions &here) const
      {
        return here.reynolds < std::min(target.reynolds, formed_reynolds);
      }

      Conditions next_conditions(const Conditions &here) const
      {
        if (is_forming(here))
          return towards_reynolds(here, std::min(target.reynolds, formed_reynolds),
                                  forming_reynolds_factor);
        const double factor = adapted(here.reynolds > thin_reynolds ? thin_shock_mach_factor
                                                                    : thick_shock_mach_factor);
        const double n_steps = std::max(count_steps(here.mach, target.mach, factor),
                                        count_steps(here.wall_temperature, target.wall_temperature,
                                                    std::pow(factor, wall_temperature_exponent)));
        if (n_steps <= 0)
          return towards_reynolds(here, target.reynolds, thinning_reynolds_factor);

        const double mach = first_step(here.mach, target.mach, n_steps);
        if (const double limit = reynolds_limit(here.mach, mach);
            here.reynolds >= least_retreat * limit)
          return towards_reynolds(here, limit, retreating_reynolds_factor);
        return {mach, here.reynolds,
                first_step(here.wall_temperature, target.wall_temperature, n_steps)};
      }

      Conditions towards_reynolds(Conditions here, const double end, const double factor) const
      {
        here.reynolds =
            first_step(here.reynolds, end, count_steps(here.reynolds, end, adapted(factor)));
        return here;
      }

      /// The Reynolds number up to which the shock can follow a step in Mach number. It moves in
      /// proportion to its change of density ratio, and its thickness goes with sqrt(T) / Re.
      double reynolds_limit(const double from, const double to) const
      {
        const auto compression = [&](const double mach)
        {
          Flow other = flow;
          other.conditions.mach = mach;
          return NormalShock(other).density;
        };
        constexpr double no_shift = 1e-12;
        const double shift = std::max(std::abs(compression(to) / compression(from) - 1), no_shift);
        return std::max(thin_reynolds,
                        farthest_shift * std::sqrt(flow.total_temperature()) / shift);
      }

      Flow flow;
    };
  } // namespace

  int travelling_degree(const ContinuationSettings &settings)
  {
    return std::clamp(settings.maximum_degree - 1, 1, highest_travelling_degree);
  }

  std::unique_ptr<StagePlanner> make_resolving_planner(const ContinuationSettings &settings,
                                                       const Flow &flow)
  {
    return std::make_unique<ResolvingPlanner>(settings, flow);
  }
} // namespace mdgice::internal
