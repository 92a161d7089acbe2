#include "mumps_instance.h"

#include <mdgice/base/collectives.h>
#include <mdgice/base/errors.h>
#include <mdgice/linear/mumps.h>

#include <cstring>

namespace mdgice::internal
{
  namespace
  {
    /// Its estimate of the work space can fall short when ranks share the fronts.
    bool asks_for_more_space(const int error)
    {
      return error == -8 || error == -9 || error == -14 || error == -17 || error == -20;
    }

    bool is_out_of_memory(const int error)
    {
      return error == -5 || error == -7 || error == -13 || error == -19;
    }
  } // namespace

  std::string explain_mumps_error(const int error)
  {
    constexpr int disk = -90;
    const std::string text = "the linear solver MUMPS stopped with error " + std::to_string(error);
    if (error == disk)
      return text + ": it cannot write to the scratch folder; make room, or choose another";
    if (asks_for_more_space(error) || is_out_of_memory(error))
      return text + ": it lacks memory; use fewer cells, a lower degree or more machines";
    return text + ", which its manual explains under INFOG(1); please report this, with the case";
  }

  MumpsInstance::MumpsInstance(const int n_unknowns, const bool is_positive_definite,
                               const Resources &resources)
      : ranks(resources.ranks)
  {
    mumps.comm_fortran = fortran_communicator(ranks);
    mumps.par = 1;
    mumps.sym = is_positive_definite ? 1 : 0;
    run(initialize);
    mumps.n = n_unknowns;
    for (int stream = 1; stream <= 3; ++stream)
      control(stream) = -1;
    if (resources.scratch_folder.empty())
      return;
    control(22) = 1;
    std::strncpy(mumps.ooc_tmpdir, resources.scratch_folder.c_str(), sizeof mumps.ooc_tmpdir - 1);
  }

  MumpsInstance::~MumpsInstance()
  {
    // A rank that fails alone must not wait here for the others.
    if (ranks.size() > 1 && std::uncaught_exceptions() > 0)
      return;
    mumps.job = finalize;
    dmumps_c(&mumps);
  }

  /// PORD gives the smaller factor, but ends the process if it finds no separator.
  void MumpsInstance::choose_ordering()
  {
    constexpr int minimum_fill = 2;
    constexpr int pord = 4;
    control(7) = group_starts.size() < 1000 ? minimum_fill : pord;
  }

  void MumpsInstance::describe_entries()
  {
    // Analysing the groups spares the first rank the graph of all entries.
    control(15) = 1;
    mumps.nblk = static_cast<int>(group_starts.size()) - 1;
    mumps.blkptr = group_starts.data();
    mumps.blkvar = members.data();

    control(18) = 3;
    mumps.nnz_loc = static_cast<MUMPS_INT8>(values.size());
    mumps.irn_loc = rows.data();
    mumps.jcn_loc = columns.data();
    mumps.a_loc = values.data();
  }

  void MumpsInstance::run(const Job job)
  {
    // ICNTL(14) is the work space beyond the estimate, in percent.
    constexpr int most_extra_space = 500;
    barrier(ranks);
    mumps.job = job;
    dmumps_c(&mumps);
    while (job == factor && asks_for_more_space(mumps.infog[0]) && control(14) < most_extra_space)
    {
      control(14) *= 2;
      dmumps_c(&mumps);
    }
    if (const int error = mumps.infog[0]; error < 0 && !is_singular())
      throw SolverError(explain_mumps_error(error));
  }

  /// A pivot of zero, or a negative one in the front of a definite matrix that all ranks share.
  bool MumpsInstance::is_singular() const
  {
    return mumps.infog[0] == -10 || mumps.infog[0] == -40;
  }

  Vector MumpsInstance::solve(Vector right_hand_side)
  {
    mumps.rhs = right_hand_side.data();
    run(substitute);
    broadcast(ranks, right_hand_side.data(), right_hand_side.size());
    return right_hand_side;
  }
} // namespace mdgice::internal
