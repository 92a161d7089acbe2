#include <mdgice/nonlinear/stage_planner.h>

namespace mdgice::internal
{
  namespace
  {
    /// Leads a gas flow from a thick, viscous layer on a fixed mesh to the target: first to a
    /// Reynolds number at which the shock has formed, then to the Mach number, then to the Reynolds
    /// number, and last through the degrees. Other equations only lose their viscosity.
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
        if (standing)
          return towards_target(*standing);
        if (!flow)
          return travelling(
              {target.mach, std::min(target.reynolds, 100.), target.wall_temperature});
        Stage stage = travelling(at_mach(std::min(target.mach, 5), std::min(target.reynolds, 10)));
        stage.degree = 2;
        stage.solver.move_mesh = false;
        stage.solver.state_weight = 1e-5;
        stage.solver.initial_damping = 100;
        stage.solver.minimum_damping = 1;
        stage.solver.iterations = 30;
        stage.solver.tolerance = 0.2;
        stage.solver.window = 1;
        return stage;
      }

      Decision review(const Stage &solved, const StageResult &result,
                      const std::optional<Stage> & /*standing*/) override
      {
        if (!same_conditions(solved.conditions, target) || !solved.solver.move_mesh)
        {
          Stage next = towards_target(solved);
          if (solved.solver.move_mesh)
          {
            const double r = result.residuals.back();
            level = level == 0 ? r : std::min(r, level * 1.2);
            if (solved.conditions.reynolds > 2e3)
              level *= std::pow(solved.conditions.reynolds / next.conditions.reynolds, 0.35);
            next.solver.sufficient_residual = 2 * level;
          }
          if (same_conditions(next.conditions, target))
            next.solver.sufficient_residual *= 0;
          return {true, next, {}};
        }
        const bool accurate = result.error_estimate && *result.error_estimate < settings.accuracy;
        if (solved.degree >= settings.maximum_degree ||
            (solved.degree >= settings.minimum_degree && (accurate || !result.stagnation) &&
             solved.solver.wall_weight > 3))
          return {};
        return {true, finishing(solved.degree + 1), {}};
      }

      void save(Record &record) const override { record.numbers["stride"] = {stride}; }
      void load(const Record &record) override { stride = record.number("stride"); }

    private:
      double shock_reynolds() const { return 200; }

      /// The wall keeps its place between the freestream's and the total temperature.
      Conditions at_mach(const double mach, const double reynolds) const
      {
        const double share = std::pow(mach / target.mach, 2);
        const double wall = target.wall_temperature;
        return {mach, reynolds, wall > 1 && mach != target.mach ? 1 + share * (wall - 1) : wall};
      }

      static double approach(const double from, const double to, const double factor)
      {
        const double n_steps = std::ceil(std::abs(std::log(to / from)) / std::log(factor) - 1e-6);
        return n_steps <= 1 ? to : from * std::pow(to / from, 1 / n_steps);
      }

      Stage towards_target(const Stage &from) const
      {
        const Conditions &here = from.conditions;
        const double formed = std::min(target.reynolds, shock_reynolds());
        Stage stage;
        if (flow && here.reynolds < formed * 0.999)
        {
          stage =
              travelling({here.mach, approach(here.reynolds, formed, 2.8), here.wall_temperature});
          stage.solver.iterations = 8;
        }
        else if (here.mach != target.mach)
        {
          stage = travelling(at_mach(approach(here.mach, target.mach, 1.55), here.reynolds));
          stage.formulation.outflow_pull = 0;
          stage.solver.iterations = 4;
        }
        else
        {
          stage = travelling(at_mach(here.mach, approach(here.reynolds, target.reynolds, 2.6)));
          stage.formulation.outflow_pull = 0;
          stage.solver.iterations = 10;
        }
        if (!from.solver.move_mesh)
          stage.solver.initial_damping = 1e3;
        return stage;
      }

      Stage travelling(const Conditions &conditions) const
      {
        Stage stage = settings.base;
        stage.conditions = conditions;
        stage.degree = 3;
        stage.solver.tolerance = 5e-3;
        stage.solver.window = 3;
        stage.solver.minimum_damping = 30;
        stage.solver.barrier_weight = 3;
        stage.solver.laplacian_exponent = 1;
        stage.solver.slide_on_walls = 0;
        stage.predict = 1;
        const bool formed = conditions.reynolds > shock_reynolds() * 1.001;
        stage.formulation.outflow_pull = formed ? 0 : 1;
        stage.solver.thickness_floor = formed ? 0.5 : 0;
        stage.solver.wall_weight = formed ? 3 : 1;
        stage.solver.wall_reach = flow && flow->axisymmetric ? 0.08 : 0.2;
        return stage;
      }

      Stage finishing(const int degree) const
      {
        Stage stage = travelling(target);
        stage.degree = degree;
        stage.formulation.outflow_pull = 0;
        stage.solver.wall_weight = 10;
        stage.solver.iterations = 12;
        if (degree > 4)
        {
          stage.solver.minimum_damping = 3;
          stage.solver.tolerance = 2e-3;
        }
        return stage;
      }

      ContinuationSettings settings;
      Conditions target;
      std::optional<Flow> flow;
      double stride = 1;
      double level = 0;
    };
  } // namespace

  std::unique_ptr<StagePlanner> make_automatic_planner(const ContinuationSettings &settings,
                                                       const Conditions &target,
                                                       const std::optional<Flow> &flow)
  {
    return std::make_unique<AutomaticPlanner>(settings, target, flow);
  }
} // namespace mdgice::internal
