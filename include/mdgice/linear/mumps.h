#pragma once

#include <mdgice/linear/linear_solver.h>

namespace mdgice::internal
{
  class MumpsInstance;

  /// MUMPS, for a sum of dense symmetric blocks of which each rank holds its own. All ranks call
  /// the members together. They throw SolverError if MUMPS fails.
  class Mumps
  {
  public:
    /// `blocks` list their unknowns.
    Mumps(int n_unknowns, const std::vector<Indices> &blocks, const Resources &resources);
    ~Mumps();
    Mumps(const Mumps &) = delete;
    Mumps &operator=(const Mumps &) = delete;

    /// Where a block's lower triangle belongs, column after column.
    double *entries(int block);

    /// Returns false if the matrix is not positive definite to working precision.
    bool factorize();

    /// Takes and returns a whole vector.
    Vector solve(Vector right_hand_side);

  private:
    std::unique_ptr<MumpsInstance> instance;

    /// Where the entries of each block begin.
    std::vector<std::size_t> starts = {0};
  };

  /// The cause and the remedy of an error code of MUMPS.
  std::string explain_mumps_error(int error);
} // namespace mdgice::internal
