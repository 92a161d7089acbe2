#pragma once

#include <mdgice/nonlinear/continuation.h>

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

  template <int dim>
  class ContinuationSolver : public StagedSolver<dim>
  {
  public:
    explicit ContinuationSolver(Continuation<dim> continuation)
        : continuation(std::move(continuation))
    {
    }

    Outcome run(Observer &observer) override { return continuation.run(observer); }
    const Solution<dim> &solution() const override { return continuation.solution(); }
    const Stage &stage() const override { return continuation.stage(); }
    const std::vector<IterationReport> &history() const override { return continuation.history(); }
    Record save() const override { return continuation.save(); }

  private:
    Continuation<dim> continuation;
  };

  void save_history(const std::vector<IterationReport> &history, Record &record);
  std::vector<IterationReport> load_history(const Record &record);
} // namespace mdgice::internal
