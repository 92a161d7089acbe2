#include <mdgice/base/parallel.h>
#include <mdgice/linear/mumps.h>

namespace mdgice::internal
{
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
          : mumps(pattern.n_unknowns, unknowns_of(pattern), resources)
      {
        for (const BlockPattern::Block &block : pattern.blocks)
          sizes.push_back(static_cast<int>(block.unknowns.size()));
      }

      bool factorize(const BlockFunction &matrix) override
      {
        parallel_for(static_cast<int>(sizes.size()), [&](const int block) { pack(block, matrix); });
        return mumps.factorize();
      }

      Vector solve(const Vector &right_hand_side) override { return mumps.solve(right_hand_side); }

    private:
      void pack(const int block, const BlockFunction &matrix)
      {
        const int size = sizes[block];
        if (size == 0)
          return;
        Matrix lower(size, size);
        matrix(block, lower);
        double *next = mumps.entries(block);
        for (int column = 0; column < size; ++column)
          next = std::copy_n(&lower(column, column), size - column, next);
      }

      Mumps mumps;
      Indices sizes;
    };
  } // namespace

  std::unique_ptr<LinearSolver> make_mumps_solver(const BlockPattern &pattern,
                                                  const Resources &resources)
  {
    return std::make_unique<MumpsSolver>(pattern, resources);
  }
} // namespace mdgice::internal
