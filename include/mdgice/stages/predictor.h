#pragma once

#include <mdgice/nonlinear/least_squares.h>

#include <optional>

namespace mdgice::internal
{
  /// A solved stage, with what it takes to go on from it.
  template <int dim>
  struct Snapshot
  {
    void save(const std::string &prefix, Record &record) const;

    /// `like` gives the mesh and the number of fields.
    static std::optional<Snapshot> load(const std::string &prefix, const Record &record,
                                        const Solution<dim> &like);

    Stage stage;
    Solution<dim> solution;
    SolverState state;
  };

  /// Moves `solution`, which belongs to the `last` conditions, along the secant from `earlier`
  /// towards the `next`, as far as that lowers the residual of their `problem`.
  template <int dim>
  void predict(Snapshot<dim> earlier, const Conditions &last, const Conditions &next,
               LeastSquares<dim> &problem, Solution<dim> &solution);
} // namespace mdgice::internal
