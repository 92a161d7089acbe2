#include <mdgice/base/collectives.h>
#include <mdgice/base/errors.h>
#include <mdgice/linear/mumps.h>

#include <dmumps_c.h>

#include <algorithm>
#include <cstring>
#include <numeric>
#include <random>

namespace mdgice::internal
{
  namespace
  {
    enum Job
    {
      finalize = -2,
      initialize = -1,
      analyze = 1,
      factor = 2,
      substitute = 3
    };

    /// A pivot of zero, or a negative one in the front that all ranks share.
    bool is_indefinite(const int error)
    {
      return error == -10 || error == -40;
    }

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

  class Mumps::Instance
  {
  public:
    explicit Instance(const Resources &resources)
        : ranks(resources.ranks)
    {
      mumps.comm_fortran = fortran_communicator(ranks);
      mumps.par = 1;
      mumps.sym = 1;
      run(initialize);
      for (int stream = 1; stream <= 3; ++stream)
        control(stream) = -1;
      if (resources.scratch_folder.empty())
        return;
      control(22) = 1;
      std::strncpy(mumps.ooc_tmpdir, resources.scratch_folder.c_str(), sizeof mumps.ooc_tmpdir - 1);
    }

    ~Instance()
    {
      // A rank that fails alone must not wait here for the others.
      if (ranks.size() > 1 && std::uncaught_exceptions() > 0)
        return;
      mumps.job = finalize;
      dmumps_c(&mumps);
    }

    Instance(const Instance &) = delete;
    Instance &operator=(const Instance &) = delete;

    /// ICNTL, numbered as in the manual.
    int &control(const int number) { return mumps.icntl[number - 1]; }

    /// Gathers the unknowns that lie in the same blocks, and chooses how to order these groups.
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
      for (int place = 0; place < mumps.n; ++place)
        if (place == 0 || marks[members[place] - 1] != marks[members[place - 1] - 1])
          group_starts.push_back(place + 1);
      group_starts.push_back(mumps.n + 1);

      // PORD gives the smaller factor, but ends the process if it finds no separator.
      constexpr int minimum_fill = 2;
      constexpr int pord = 4;
      control(7) = group_starts.size() < 1000 ? minimum_fill : pord;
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

    /// A row and a column for each entry. MUMPS sums those that recur, on any rank.
    void describe_entries(const std::vector<Indices> &blocks)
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
      if (const int error = mumps.infog[0]; error < 0 && !is_indefinite(error))
        throw SolverError(explain_mumps_error(error));
    }

    Ranks ranks;
    DMUMPS_STRUC_C mumps = {};
    Indices members;
    Indices group_starts;
    Indices rows;
    Indices columns;
    std::vector<std::size_t> starts = {0};
    std::vector<double> values;
  };

  Mumps::Mumps(const int n_unknowns, const std::vector<Indices> &blocks, const Resources &resources)
      : instance(std::make_unique<Instance>(resources))
  {
    std::vector<std::size_t> &starts = instance->starts;
    for (const Indices &block : blocks)
      starts.push_back(starts.back() + block.size() * (block.size() + 1) / 2);
    instance->values.resize(starts.back());
    instance->mumps.n = n_unknowns;
    instance->group_unknowns(blocks);
    if (resources.ranks.size() == 1)
      instance->describe_elements(blocks);
    else
      instance->describe_entries(blocks);
    instance->run(analyze);
  }

  Mumps::~Mumps() = default;

  double *Mumps::entries(const int block)
  {
    return instance->values.data() + instance->starts[block];
  }

  bool Mumps::factorize()
  {
    instance->run(factor);
    const int negative_pivots = instance->mumps.infog[11];
    return !is_indefinite(instance->mumps.infog[0]) && negative_pivots == 0;
  }

  Vector Mumps::solve(Vector right_hand_side)
  {
    instance->mumps.rhs = right_hand_side.data();
    instance->run(substitute);
    broadcast(instance->ranks, right_hand_side.data(), right_hand_side.size());
    return right_hand_side;
  }
} // namespace mdgice::internal
