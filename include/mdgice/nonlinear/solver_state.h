#pragma once

#include <mdgice/base/record.h>
#include <mdgice/base/types.h>

namespace mdgice::internal
{
  /// All that the Levenberg-Marquardt iteration carries from one step to the next.
  struct SolverState
  {
    /// Writes to and reads from the entries of a record whose names start with `prefix`.
    void save(const std::string &prefix, Record &record) const;
    void load(const std::string &prefix, const Record &record, int n_cells);

    /// Drops the values of all other cells.
    void keep_cells(const Indices &cells);

    /// The global factor on the damping terms.
    double damping = 1;

    /// The Physics::auxiliary_scale() to which the solution's sigma belongs, or zero if unknown.
    double auxiliary_scale = 0;

    /// Steps in a row that were cut very short, and the steps for which the whole mesh is still to
    /// be held stiff because of that.
    int short_steps = 0;
    int stiff_steps = 0;

    /// Per cell: see GridCell, and wall_weights().
    Vector stiffness;
    Vector jacobian_targets;
    Vector cell_weights;

    /// Per cell: the steps since Algorithm 1 last changed its stiffness.
    Vector calm_steps;

    /// After each step of the present solve.
    std::vector<double> residuals;
  };

  /// Where the solver's time goes, in seconds.
  struct SolverWork
  {
    SolverWork &operator+=(const SolverWork &more);

    int factorisations = 0;
    double linearization = 0;
    double regularization = 0;

    /// With the products J^T J, which are formed as they are needed.
    double factorisation = 0;
    double substitution = 0;
    double line_search = 0;
  };
} // namespace mdgice::internal
