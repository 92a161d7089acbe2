#pragma once

#include <mdgice/nonlinear/error_estimate.h>
#include <mdgice/stages/equation_family.h>
#include <mdgice/stages/guide.h>
#include <mdgice/stages/predictor.h>
#include <mdgice/stages/stage_planner.h>

namespace mdgice::internal
{
  /// Stages of MDG-ICE. It solves those that a planner names, predicts each from the last two, and
  /// backs out of those that the planner rejects. By itself it suits equations whose one difficulty
  /// is a small viscosity; for others, override the protected members.
  template <int dim>
  class MovingMeshGuide : public Guide<dim>, LevenbergMarquardt<dim>
  {
  public:
    MovingMeshGuide(std::shared_ptr<const EquationFamily<dim>> family,
                    ContinuationSettings settings);

    /// Call one of these three first. They are the three constructors of a Continuation.
    void start(const Domain<dim> &domain);
    bool load(Solution<dim> stored, const Record &record) override;
    void take_over(Solution<dim> lifted, const Record &section);

    const Solution<dim> &solution() const override { return iterate; }
    const Stage &stage() const override { return present; }
    bool is_in_stage() const override { return in_stage; }
    bool begin_stage() override;
    bool solve_stage(const typename Guide<dim>::Monitor &monitor) override;
    StageReview review_stage(const std::vector<IterationReport> &history) override;
    void conclude(Outcome &outcome) override;
    std::string describe_conditions() const override;
    double stanton_number() const override { return NAN; }
    void save(Record &record) const override;

  protected:
    virtual std::unique_ptr<StagePlanner> automatic_planner(const ContinuationSettings &own,
                                                            const Domain<dim> &domain) const;
    virtual void improve_initial_guess(Solution<dim> & /*guess*/) const {}

    /// Further factors on each cell's rows during the present stage.
    virtual Vector cell_weights() const { return Vector::Ones(iterate.mesh->n_cells()); }

    /// Adds the error estimates of the present solution to `result`. They count from
    /// accept_estimates() on. `drift` is the relative change of the Stanton number in the last
    /// step. By default the estimate is that of estimate_error(), which suits any equation.
    virtual void estimate_errors(double drift, StageResult &result);
    virtual void report_estimates(Outcome &outcome);
    virtual void accept_estimates() {}
    virtual void load_estimates(const Record & /*record*/) {}

    bool is_at_target() const { return same_conditions(present.conditions, family->target()); }

  private:
    /// The numbers that a restart must share with the stored run to retrace it.
    std::vector<double> goal() const;
    void choose_planner(bool is_automatic, const Domain<dim> &domain);

    /// Heads for a new goal from the last solved stage.
    void retarget(bool was_in_stage);
    void restore(const Snapshot<dim> &snapshot);
    void collapse_cells(double bound);
    Vector present_residuals(const Solution<dim> &solution);
    bool has_raised_degree_in_vain();
    const ErrorEstimate &present_estimate();

    std::shared_ptr<const EquationFamily<dim>> family;
    ContinuationSettings settings;
    std::unique_ptr<StagePlanner> planner;
    bool automatic = true;
    Solution<dim> iterate;
    Stage present;
    SolveStatus status = SolveStatus::settled;

    /// That of the iterate, if it is known.
    std::optional<ErrorEstimate> estimate;

    /// Whether `present` is still being solved. If not, `next` follows, unless the run has ended.
    bool in_stage = false;
    std::optional<Stage> next;

    /// The last two stages that were accepted.
    std::optional<Snapshot<dim>> last_accepted;
    std::optional<Snapshot<dim>> earlier;
  };
} // namespace mdgice::internal
