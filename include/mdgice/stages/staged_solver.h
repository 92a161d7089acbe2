#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/stages/stages.h>

namespace mdgice::internal
{
  /// A solver that works in stages, and can be watched, saved and resumed. The members are those of
  /// a Continuation.
  template <int dim>
  class StagedSolver
  {
  public:
    virtual ~StagedSolver() = default;

    virtual Outcome run(Observer &observer) = 0;
    virtual const Solution<dim> &solution() const = 0;
    virtual const Stage &stage() const = 0;
    virtual const std::vector<IterationReport> &history() const = 0;
    virtual Record save() const = 0;
  };

  void save_history(const std::vector<IterationReport> &history, Record &record);
  std::vector<IterationReport> load_history(const Record &record);
} // namespace mdgice::internal
