#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/stages/stages.h>

namespace mdgice::internal
{
  template <int dim>
  class Guide;

  /// The one loop of every run: begin a stage, solve it, review it. It keeps the history.
  template <int dim>
  class StageLoop
  {
  public:
    explicit StageLoop(std::shared_ptr<Guide<dim>> started);

    /// Resumes from what solution() and save() gave.
    StageLoop(std::shared_ptr<Guide<dim>> unstarted, Solution<dim> stored, const Record &record);

    Outcome run(Observer &observer);

    /// The last valid state, and the stage whose equations it belongs to.
    const Solution<dim> &solution() const;
    const Stage &stage() const;

    /// Every iteration towards the present target, those before a restart included.
    const std::vector<IterationReport> &history() const { return reports; }

    /// All that resuming needs, beside the solution.
    Record save() const;

  private:
    Outcome::Status solve_stages(Observer &observer);

    /// Such as "in stage 3 (Mach 5, Re 200, degree 3) ".
    std::string location() const;

    std::shared_ptr<Guide<dim>> guide;
    std::vector<IterationReport> reports;
    int n_stages = 0;
    std::string failure;
  };
} // namespace mdgice::internal
