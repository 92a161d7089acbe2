#pragma once

#include <mdgice/base/resources.h>
#include <mdgice/base/types.h>

#include <dmumps_c.h>

namespace mdgice::internal
{
  /// Owns one instance of MUMPS. All ranks call the members together.
  class MumpsInstance
  {
  public:
    enum Job
    {
      finalize = -2,
      initialize = -1,
      analyze = 1,
      factor = 2,
      substitute = 3
    };

    MumpsInstance(int n_unknowns, bool is_positive_definite, const Resources &resources);
    ~MumpsInstance();
    MumpsInstance(const MumpsInstance &) = delete;
    MumpsInstance &operator=(const MumpsInstance &) = delete;

    /// ICNTL, numbered as in the manual.
    int &control(const int number) { return mumps.icntl[number - 1]; }

    /// Chooses how to order the groups of unknowns.
    void choose_ordering();

    /// Hands over this rank's entries and the groups. MUMPS sums entries that recur, on any rank.
    void describe_entries();

    /// Throws SolverError, unless MUMPS succeeds or finds the matrix singular.
    void run(Job job);
    bool is_singular() const;

    /// Takes and returns a whole vector.
    Vector solve(Vector right_hand_side);

    Ranks ranks;
    DMUMPS_STRUC_C mumps = {};

    /// The unknowns, in groups that share one pattern. All indices count from 1.
    Indices members;
    Indices group_starts;

    Indices rows;
    Indices columns;
    std::vector<double> values;
  };
} // namespace mdgice::internal
