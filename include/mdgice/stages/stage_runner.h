#pragma once

#include <mdgice/stages/equation_family.h>
#include <mdgice/stages/predictor.h>
#include <mdgice/stages/stage_guide.h>
#include <mdgice/stages/staged_solver.h>

namespace mdgice::internal
{
  /// The loop of a Continuation. It solves the stages that a planner names, predicts each from the
  /// last two, and backs out of those that the planner rejects.
  template <int dim>
  class StageRunner : public StagedSolver<dim>, LevenbergMarquardt<dim>
  {
  public:
    StageRunner(std::shared_ptr<const EquationFamily<dim>> family,
                std::unique_ptr<StageGuide<dim>> guide, ContinuationSettings settings);

    /// Call one of these three first. They are the three constructors of a Continuation.
    void start(const Domain<dim> &domain);
    void load(Solution<dim> stored, const Record &record);
    void take_over(Solution<dim> lifted, const Record &section);

    Outcome run(Observer &observer) override;
    const Solution<dim> &solution() const override { return iterate; }
    const Stage &stage() const override { return present; }
    const std::vector<IterationReport> &history() const override { return reports; }
    Record save() const override;

  private:
    /// The numbers that a restart must share with the stored run to retrace it.
    std::vector<double> goal() const;

    void choose_planner(bool is_automatic, const Domain<dim> &domain);

    /// Heads for a new goal from the last solved stage.
    void retarget(bool was_in_stage);
    void restore_standing();
    Outcome::Status solve_stages(Observer &observer);
    void begin_stage(const Stage &coming);

    /// Returns whether the stage's solution stands.
    bool end_stage(SolveStatus status);
    double drift() const;
    IterationReport report(const StepReport &step) const;
    std::string located(const std::string &complaint) const;

    std::shared_ptr<const EquationFamily<dim>> family;
    std::unique_ptr<StageGuide<dim>> guide;
    ContinuationSettings settings;
    std::unique_ptr<StagePlanner> planner;
    bool automatic = true;

    Solution<dim> iterate;
    Stage present;
    std::vector<IterationReport> reports;

    /// Whether `present` is still being solved. If not, `next` follows, unless the run has ended.
    bool in_stage = false;
    int n_stages = 0;
    std::optional<Stage> next;
    std::string failure;

    /// The last two stages that were accepted.
    std::optional<Snapshot<dim>> standing;
    std::optional<Snapshot<dim>> earlier;
  };
} // namespace mdgice::internal
