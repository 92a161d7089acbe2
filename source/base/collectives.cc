#include <mdgice/base/collectives.h>

#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <system_error>

namespace mdgice
{
  namespace
  {
    bool has_mpi_started()
    {
      int started = 0;
      MPI_Initialized(&started);
      return started != 0;
    }

    /// Worker threads run beside the one that calls MPI.
    void start_mpi()
    {
      if (has_mpi_started())
        return;
      int level = 0;
      MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &level);
      std::atexit([] { MPI_Finalize(); });
      if (level < MPI_THREAD_FUNNELED)
        throw std::system_error(std::make_error_code(std::errc::not_supported),
                                "threads beside MPI, which needs MPI_THREAD_FUNNELED");
    }

    /// Starting MPI takes half a second, which a process that no launcher has started saves.
    bool has_launcher()
    {
      const std::array names = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_SIZE"};
      return std::any_of(names.begin(), names.end(),
                         [](const char *name) { return std::getenv(name) != nullptr; });
    }

    std::string send_text(std::string text, const int source)
    {
      int length = static_cast<int>(text.size());
      MPI_Bcast(&length, 1, MPI_INT, source, MPI_COMM_WORLD);
      text.resize(length);
      MPI_Bcast(text.data(), length, MPI_CHAR, source, MPI_COMM_WORLD);
      return text;
    }

    /// Every operation begins with this, so a rank that has failed can meet the others wherever
    /// they are. Returns whether one has, and replaces `failure` by the first one's.
    bool has_any_failed(const Ranks &ranks, const bool has_failed, internal::RankFailure &failure)
    {
      int first = has_failed ? ranks.rank() : ranks.size();
      MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
      if (first == ranks.size())
        return false;
      MPI_Bcast(&failure.status, 1, MPI_INT, first, MPI_COMM_WORLD);
      failure.message = send_text(failure.message, first);
      return true;
    }

    /// MPI does not promise that MPI_Allreduce rounds alike on all ranks.
    void reduce(const Ranks &ranks, double *values, const int size, MPI_Op operation)
    {
      if (ranks.size() == 1)
        return;
      internal::barrier(ranks);
      MPI_Reduce(ranks.rank() == 0 ? MPI_IN_PLACE : values, values, size, MPI_DOUBLE, operation, 0,
                 MPI_COMM_WORLD);
      MPI_Bcast(values, size, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    }
  } // namespace

  Ranks Ranks::world()
  {
    Ranks ranks;
    if (!has_launcher() && !has_mpi_started())
      return ranks;
    start_mpi();
    MPI_Comm_size(MPI_COMM_WORLD, &ranks.n_ranks);
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks.own_rank);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &ranks.n_neighbours);
    MPI_Comm_free(&machine);
    return ranks;
  }

  namespace internal
  {
    RankFailure share_failure(const Ranks &ranks, RankFailure own)
    {
      if (ranks.size() > 1)
        has_any_failed(ranks, true, own);
      return own;
    }

    void barrier(const Ranks &ranks)
    {
      if (RankFailure failure; ranks.size() > 1 && has_any_failed(ranks, false, failure))
        throw RankFailure(failure);
    }

    void sum_in_place(const Ranks &ranks, double *values, const std::size_t size)
    {
      reduce(ranks, values, static_cast<int>(size), MPI_SUM);
    }

    double sum(const Ranks &ranks, double value)
    {
      reduce(ranks, &value, 1, MPI_SUM);
      return value;
    }

    double maximum(const Ranks &ranks, double value)
    {
      reduce(ranks, &value, 1, MPI_MAX);
      return value;
    }

    void broadcast(const Ranks &ranks, double *values, const std::size_t size)
    {
      barrier(ranks);
      if (ranks.size() > 1)
        MPI_Bcast(values, static_cast<int>(size), MPI_DOUBLE, 0, MPI_COMM_WORLD);
    }

    std::string broadcast(const Ranks &ranks, std::string text, const int source)
    {
      barrier(ranks);
      return ranks.size() > 1 ? send_text(std::move(text), source) : text;
    }

    int fortran_communicator(const Ranks &ranks)
    {
      start_mpi();
      return MPI_Comm_c2f(ranks.size() > 1 ? MPI_COMM_WORLD : MPI_COMM_SELF);
    }
  } // namespace internal
} // namespace mdgice
