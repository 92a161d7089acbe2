#include <mdgice/base/collectives.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/parallel.h>
#include <mdgice/linear/mumps.h>
#include <mdgice/linear/sparse_lu.h>

#include <dmumps_c.h>

#include <algorithm>
#include <cstring>
#include <numeric>
#include <random>
#include <utility>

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

  /// Owns one instance of MUMPS. All ranks call the members together. MUMPS counts from 1.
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

    MumpsInstance(const int n_unknowns, const bool is_positive_definite, const Resources &resources)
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

    ~MumpsInstance()
    {
      // A rank that fails alone must not wait here for the others.
      if (ranks.size() > 1 && std::uncaught_exceptions() > 0)
        return;
      mumps.job = finalize;
      dmumps_c(&mumps);
    }

    MumpsInstance(const MumpsInstance &) = delete;
    MumpsInstance &operator=(const MumpsInstance &) = delete;

    /// ICNTL, numbered as in the manual.
    int &control(const int number) { return mumps.icntl[number - 1]; }

    /// PORD gives the smaller factor, but ends the process if it finds no separator.
    void choose_ordering()
    {
      constexpr int minimum_fill = 2;
      constexpr int pord = 4;
      control(7) = group_starts.size() < 1000 ? minimum_fill : pord;
    }

    /// Hands over this rank's entries and the groups. MUMPS sums entries that recur, on any rank.
    void describe_entries()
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

    /// Throws SolverError, unless MUMPS succeeds or finds the matrix singular.
    void run(const Job job)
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
    bool is_singular() const { return mumps.infog[0] == -10 || mumps.infog[0] == -40; }

    Vector solve(Vector right_hand_side)
    {
      mumps.rhs = right_hand_side.data();
      run(substitute);
      broadcast(ranks, right_hand_side.data(), right_hand_side.size());
      return right_hand_side;
    }

    /// Gathers the unknowns that lie in the same blocks.
    void group_unknowns(const std::vector<Indices> &blocks)
    {
      // Each block adds a random whole number to its unknowns. Sums that agree by chance do no
      // harm.
      std::mt19937 generator(ranks.rank());
      Vector marks = Vector::Zero(mumps.n);
      for (const Indices &block : blocks)
        marks(block).array() += static_cast<double>(generator());
      sum_in_place(ranks, marks.data(), marks.size());

      members.resize(mumps.n);
      std::iota(members.begin(), members.end(), 1);
      std::stable_sort(members.begin(), members.end(),
                       [&](const int a, const int b) { return marks[a - 1] < marks[b - 1]; });
      for (int index = 0; index < mumps.n; ++index)
        if (index == 0 || marks[members[index] - 1] != marks[members[index - 1] - 1])
          group_starts.push_back(index + 1);
      group_starts.push_back(mumps.n + 1);
    }

    /// The blocks as they are. This is the smaller form, but it must lie on one rank.
    void describe_elements(const std::vector<Indices> &blocks)
    {
      columns = {1};
      for (const Indices &block : blocks)
      {
        for (const int unknown : block)
          rows.push_back(unknown + 1);
        columns.push_back(static_cast<int>(rows.size()) + 1);
      }
      control(5) = 1;
      mumps.nelt = static_cast<int>(blocks.size());
      mumps.eltptr = columns.data();
      mumps.eltvar = rows.data();
      mumps.a_elt = values.data();
    }

    /// A row and a column for each entry.
    void describe_blocks(const std::vector<Indices> &blocks)
    {
      rows.reserve(values.size());
      columns.reserve(values.size());
      for (const Indices &block : blocks)
        for (auto column = block.begin(); column != block.end(); ++column)
          for (auto row = column; row != block.end(); ++row)
          {
            rows.push_back(*row + 1);
            columns.push_back(*column + 1);
          }
      describe_entries();
    }

    Ranks ranks;
    DMUMPS_STRUC_C mumps = {};

    /// The unknowns, in groups that have the same pattern.
    Indices members;
    Indices group_starts;

    Indices rows;
    Indices columns;
    std::vector<double> values;
  };

  Mumps::Mumps(const int n_unknowns, const std::vector<Indices> &blocks, const Resources &resources)
      : instance(std::make_unique<MumpsInstance>(n_unknowns, true, resources))
  {
    for (const Indices &block : blocks)
      starts.push_back(starts.back() + block.size() * (block.size() + 1) / 2);
    instance->values.resize(starts.back());
    instance->group_unknowns(blocks);
    instance->choose_ordering();
    if (resources.ranks.size() == 1)
      instance->describe_elements(blocks);
    else
      instance->describe_blocks(blocks);
    instance->run(MumpsInstance::analyze);
  }

  Mumps::~Mumps() = default;

  double *Mumps::entries(const int block)
  {
    return instance->values.data() + starts[block];
  }

  bool Mumps::factorize()
  {
    instance->run(MumpsInstance::factor);
    const int negative_pivots = instance->mumps.infog[11];
    return !instance->is_singular() && negative_pivots == 0;
  }

  Vector Mumps::solve(Vector right_hand_side)
  {
    return instance->solve(std::move(right_hand_side));
  }

  namespace
  {
    std::vector<Indices> unknowns_of(const BlockPattern &pattern)
    {
      std::vector<Indices> lists;
      for (const BlockPattern::Block &block : pattern.blocks)
        lists.push_back(block.unknowns);
      return lists;
    }

    class MumpsSolver : public LinearSolver
    {
    public:
      MumpsSolver(const BlockPattern &pattern, const Resources &resources)
          : blocks(unknowns_of(pattern))
          , mumps(pattern.n_unknowns, blocks, resources)
      {
      }

      bool factorize(const BlockFunction &matrix) override
      {
        const auto pack = [&](const int block)
        {
          const int size = static_cast<int>(blocks[block].size());
          Matrix lower(size, size);
          if (size > 0)
            matrix(block, lower);
          double *next = mumps.entries(block);
          for (int column = 0; column < size; ++column)
            next = std::copy_n(&lower(column, column), size - column, next);
        };
        parallel_for(static_cast<int>(blocks.size()), pack);
        return mumps.factorize();
      }

      Vector solve(const Vector &right_hand_side) override { return mumps.solve(right_hand_side); }

    private:
      std::vector<Indices> blocks;
      Mumps mumps;
    };

    class MumpsLU : public SparseLU
    {
    public:
      MumpsLU(const Indices &group_sizes, const Resources &resources)
          : instance(std::reduce(group_sizes.begin(), group_sizes.end()), false, resources)
      {
        instance.members.resize(instance.mumps.n);
        std::iota(instance.members.begin(), instance.members.end(), 1);
        instance.group_starts = {1};
        for (const int size : group_sizes)
          instance.group_starts.push_back(instance.group_starts.back() + size);
        instance.choose_ordering();
      }

      bool factorize(SparseEntries entries) override
      {
        instance.rows = std::move(entries.rows);
        instance.columns = std::move(entries.columns);
        instance.values = std::move(entries.values);
        for (Indices *indices : {&instance.rows, &instance.columns})
          for (int &index : *indices)
            ++index;
        instance.describe_entries();
        if (!std::exchange(is_analysed, true))
          instance.run(MumpsInstance::analyze);
        instance.run(MumpsInstance::factor);
        return !instance.is_singular();
      }

      Vector solve(const Vector &right_hand_side) override
      {
        return instance.solve(right_hand_side);
      }

    private:
      MumpsInstance instance;
      bool is_analysed = false;
    };
  } // namespace

  std::unique_ptr<LinearSolver> make_mumps_solver(const BlockPattern &pattern,
                                                  const Resources &resources)
  {
    return std::make_unique<MumpsSolver>(pattern, resources);
  }

  std::unique_ptr<SparseLU> make_mumps_lu(const Indices &group_sizes, const Resources &resources)
  {
    return std::make_unique<MumpsLU>(group_sizes, resources);
  }
} // namespace mdgice::internal
