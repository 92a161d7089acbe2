#include <mdgice/stages/stepping_planner.h>

namespace mdgice::internal
{
  namespace
  {
    /// A coarse, uniform mesh still resolves the solution at this inverse viscosity.
    constexpr double starting_reynolds = 100;

    /// The first steps from a crude guess are kept short.
    constexpr double starting_damping = 100;

    /// The mesh can follow a front that thins by this factor in one stage.
    constexpr double reynolds_factor = 2.2;

    /// With no positive density to keep, the mesh may move more freely than the defaults allow.
    constexpr double barrier_divisor = 3;
    constexpr double damping_divisor = 300;

    /// The equations are cheap, so every stage is solved well, and the last to the end.
    constexpr StoppingRule passing_rule = {30, 1e-3, 5};
    constexpr StoppingRule final_rule = {300, 1e-3, 5};

    /// Lowers the viscosity at the lowest degree that may end the run.
    class ViscosityPlanner : public SteppingPlanner
    {
    public:
      ViscosityPlanner(const ContinuationSettings &settings, const Conditions &target)
          : SteppingPlanner(settings, target)
      {
      }

    private:
      Stage opening() const override
      {
        Conditions conditions = target;
        // Equations without viscosity have no easier neighbour.
        if (target.reynolds < inviscid_reynolds)
          conditions.reynolds = std::min(target.reynolds, starting_reynolds);
        Stage stage = on_the_way(conditions, settings.minimum_degree);
        stage.solver.initial_damping = starting_damping;
        return stage;
      }

      Stage on_the_way(const Conditions &conditions, const int degree) const override
      {
        Stage stage = base_stage(conditions, degree);
        stage.solver.barrier_weight /= barrier_divisor;
        stage.solver.minimum_damping /= damping_divisor;
        (same_conditions(conditions, target) ? final_rule : passing_rule).apply(stage.solver);
        return stage;
      }

      Stage finishing(const int degree) const override { return on_the_way(target, degree); }

      Stage step_from(const Conditions &here, const int degree) const override
      {
        Conditions next = here;
        next.reynolds =
            first_step(here.reynolds, target.reynolds,
                       count_steps(here.reynolds, target.reynolds, adapted(reynolds_factor)));
        return on_the_way(next, degree);
      }

      int restart_degree(const Stage & /*stored*/) const override
      {
        return settings.minimum_degree;
      }

      bool is_accurate(const StageResult &result) const override
      {
        return result.error_estimate && *result.error_estimate <= settings.accuracy;
      }
    };
  } // namespace

  std::unique_ptr<StagePlanner> make_viscosity_planner(const ContinuationSettings &settings,
                                                       const Conditions &target)
  {
    return std::make_unique<ViscosityPlanner>(settings, target);
  }
} // namespace mdgice::internal
