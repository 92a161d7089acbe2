#pragma once

#include <mdgice/nonlinear/levenberg_marquardt.h>
#include <mdgice/stages/stages.h>

namespace mdgice::internal
{
  struct StageResult
  {
    SolveStatus status = SolveStatus::settled;

    /// After each step.
    std::vector<double> residuals;

    /// Known once two degrees have been solved at the target.
    std::optional<double> error_estimate;

    /// The largest of Outcome::wall_errors, if there are any.
    std::optional<double> wall_error;
  };

  struct Decision
  {
    /// Whether the stage's solution is kept. If not, the last accepted one is restored.
    bool accepted = true;

    /// None at the end.
    std::optional<Stage> next;

    /// At an end short of the target: why, and a remedy.
    std::string failure;
  };

  /// Chooses the stages of a continuation.
  class StagePlanner
  {
  public:
    virtual ~StagePlanner() = default;

    /// The stage to begin with: from an initial guess, or from the solution of `last_accepted`.
    virtual Stage first(const std::optional<Stage> &last_accepted) = 0;

    /// The stage to begin with, from the solution that a section has after `n_stages`, of which
    /// `reached` was the last.
    virtual Stage take_over(const Stage &reached, int n_stages) = 0;

    /// `last_accepted` is the last stage that was accepted, if any.
    virtual Decision review(const Stage &solved, const StageResult &result,
                            const std::optional<Stage> &last_accepted) = 0;

    virtual void save(Record &record) const = 0;
    virtual void load(const Record &record) = 0;
  };

  std::unique_ptr<StagePlanner> make_listed_planner(std::vector<Stage> stages);

  bool same_conditions(const Conditions &first, const Conditions &second);

  void save_stage(const Stage &stage, const std::string &prefix, Record &record);
  Stage load_stage(const std::string &prefix, const Record &record);
} // namespace mdgice::internal
