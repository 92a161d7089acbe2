#pragma once

#include <mdgice/stages/stage_planner.h>

namespace mdgice::internal
{
  /// When a stage ends. See SolverSettings.
  struct StoppingRule
  {
    void apply(SolverSettings &solver) const;

    int iterations;
    double tolerance;
    int window;
  };

  /// The number of equal factors, none above `factor`, that lead from one value to another.
  double count_steps(double from, double to, double factor);

  /// The value after the first of those steps.
  double first_step(double from, double to, double n_steps);

  /// Automatic stages: natural parameter continuation with an adaptive step. It steps towards the
  /// target, halves a step that fails, lengthens the steps while they are easy, and at the target
  /// raises the degree. A derived class lays out the path.
  class SteppingPlanner : public StagePlanner
  {
  public:
    Stage first(const std::optional<Stage> &last_accepted) override;
    Stage take_over(const Stage &reached, int n_stages) override;
    Decision review(const Stage &solved, const StageResult &result,
                    const std::optional<Stage> &last_accepted) override;
    void save(Record &record) const override;
    void load(const Record &record) override;

  protected:
    SteppingPlanner(ContinuationSettings settings, const Conditions &target);

    /// The stage that is solved from the initial guess.
    virtual Stage opening() const = 0;

    /// A stage on the way to the target, and one at it.
    virtual Stage on_the_way(const Conditions &conditions, int degree) const = 0;
    virtual Stage finishing(int degree) const = 0;

    /// The stage one step on from `here`.
    virtual Stage step_from(const Conditions &here, int degree) const = 0;

    /// The degree at which to go on from a stored solution.
    virtual int restart_degree(const Stage &stored) const = 0;
    virtual bool is_accurate(const StageResult &result) const = 0;

    /// The base stage of the settings, at these conditions.
    Stage base_stage(const Conditions &conditions, int degree) const;

    /// The usual factor of a step, adapted to how the last steps went.
    double adapted(const double factor) const { return std::pow(factor, step_exponent); }

    /// The residual at which a solution is back on the path; zero before the first step.
    double residual_on_path() const;

    /// Whether the mesh has been polished already, for a solution nearby.
    bool is_restart() const { return has_restarted; }

    const ContinuationSettings settings;
    const Conditions target;

  private:
    Decision back_out(const Stage &solved, const Stage &last_accepted);
    void learn_from(const Stage &solved, const StageResult &result, bool was_mach_step);
    Decision raise_degree(const Stage &solved, const StageResult &result);

    double step_exponent = 1;

    /// The residual that the last stages reached, or zero.
    double level = 0;
    int n_repeats = 0;
    bool has_restarted = false;
  };

  /// The target's Reynolds number if there is no viscosity. A checkpoint holds no infinity.
  constexpr double inviscid_reynolds = 1e300;

  /// For equations whose one difficulty is a small viscosity, such as Burgers'.
  std::unique_ptr<StagePlanner> make_viscosity_planner(const ContinuationSettings &settings,
                                                       const Conditions &target);
} // namespace mdgice::internal
