#include <mdgice/base/errors.h>
#include <mdgice/base/parallel.h>
#include <mdgice/linear/dense.h>
#include <mdgice/linear/linear_solver.h>

#include <dmumps_c.h>
#include <mpi.h>

#include <cstdlib>

namespace mdgice::internal
{
  namespace
  {
    /// MUMPS needs MPI even on one rank. Starting it takes half a second, which other runs save.
    void start_mpi()
    {
      int started = 0;
      MPI_Initialized(&started);
      if (started != 0)
        return;
      int provided = 0;
      MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
      std::atexit([] { MPI_Finalize(); });
    }

    /// Hands the blocks to MUMPS as they are, in its elemental format.
    class MumpsSolver : public LinearSolver
    {
    public:
      explicit MumpsSolver(const BlockPattern &pattern)
      {
        for (const BlockPattern::Block &block : pattern.blocks)
        {
          for (const int unknown : block.unknowns)
            unknowns.push_back(unknown + 1);
          unknown_starts.push_back(static_cast<int>(unknowns.size()) + 1);
          const std::size_t size = block.unknowns.size();
          entry_starts.push_back(entry_starts.back() + size * (size + 1) / 2);
        }
        entries.resize(entry_starts.back());

        start_mpi();
        mumps.comm_fortran = MPI_Comm_c2f(MPI_COMM_SELF);
        mumps.par = 1;
        mumps.sym = 1;
        run(initialize);
        for (int stream = 1; stream <= 3; ++stream)
          control(stream) = -1;
        control(5) = 1; // Elemental input.
        control(7) = 4; // The PORD ordering.
        mumps.n = pattern.n_unknowns;
        mumps.nelt = static_cast<int>(pattern.blocks.size());
        mumps.eltptr = unknown_starts.data();
        mumps.eltvar = unknowns.data();
        mumps.a_elt = entries.data();
        run(analyze);
      }

      ~MumpsSolver() override
      {
        mumps.job = finalize;
        dmumps_c(&mumps);
      }

      MumpsSolver(const MumpsSolver &) = delete;
      MumpsSolver &operator=(const MumpsSolver &) = delete;

      bool factorize(const BlockFunction &matrix) override
      {
        {
          const SerialBlas serial;
          parallel_for(mumps.nelt, [&](const int block) { pack(block, matrix); });
        }
        run(factor);
        const int negative_pivots = mumps.infog[11];
        return mumps.infog[0] != singular && negative_pivots == 0;
      }

      Vector solve(const Vector &right_hand_side) override
      {
        Vector solution = right_hand_side;
        mumps.rhs = solution.data();
        run(substitute);
        return solution;
      }

    private:
      enum Job
      {
        finalize = -2,
        initialize = -1,
        analyze = 1,
        factor = 2,
        substitute = 3
      };
      static constexpr int singular = -10;

      /// ICNTL, numbered as in the manual.
      int &control(const int number) { return mumps.icntl[number - 1]; }

      void run(const Job job)
      {
        mumps.job = job;
        dmumps_c(&mumps);
        if (mumps.infog[0] < 0 && mumps.infog[0] != singular)
          throw SolverError("the linear solver MUMPS stopped with error " +
                            std::to_string(mumps.infog[0]) +
                            ", most likely for lack of memory; use fewer cells or a lower degree");
      }

      void pack(const int block, const BlockFunction &matrix)
      {
        const int size = unknown_starts[block + 1] - unknown_starts[block];
        Matrix lower(size, size);
        matrix(block, lower);
        double *next = &entries[entry_starts[block]];
        for (int column = 0; column < size; ++column)
          next = std::copy_n(&lower(column, column), size - column, next);
      }

      DMUMPS_STRUC_C mumps = {};
      Indices unknown_starts = {1};
      Indices unknowns;
      std::vector<std::size_t> entry_starts = {0};
      std::vector<double> entries;
    };
  } // namespace

  std::unique_ptr<LinearSolver> make_mumps_solver(const BlockPattern &pattern)
  {
    return std::make_unique<MumpsSolver>(pattern);
  }
} // namespace mdgice::internal
