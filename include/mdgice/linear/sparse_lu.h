#pragma once

#include <mdgice/base/resources.h>
#include <mdgice/base/types.h>

#include <memory>

namespace mdgice::internal
{
  /// One rank's entries of a sparse matrix. Those that recur are summed.
  struct SparseEntries
  {
    void add(const Indices &block_rows, const Indices &block_columns, const Matrix &block);

    Indices rows;
    Indices columns;
    std::vector<double> values;
  };

  /// A direct solver for unsymmetric matrices of one pattern, which it analyses once. All ranks
  /// call it together, with whole vectors.
  class SparseLU
  {
  public:
    virtual ~SparseLU() = default;

    /// Returns false if the matrix is singular.
    virtual bool factorize(SparseEntries entries) = 0;
    virtual Vector solve(const Vector &right_hand_side) = 0;
  };

  /// MUMPS. The unknowns come in groups of these sizes, each of which shares one pattern.
  std::unique_ptr<SparseLU> make_mumps_lu(const Indices &group_sizes, const Resources &resources);

  /// UMFPACK, for one rank. Unlike MUMPS it needs no MPI, which takes longer to start than a plane
  /// flow takes to solve, and several may work at once.
  std::unique_ptr<SparseLU> make_umfpack_lu(int n_unknowns);
} // namespace mdgice::internal
