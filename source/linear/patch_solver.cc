#include <mdgice/base/collectives.h>
#include <mdgice/base/parallel.h>
#include <mdgice/linear/elimination_tree.h>
#include <mdgice/linear/front.h>
#include <mdgice/linear/mumps.h>
#include <mdgice/linear/storage.h>

#include <atomic>
#include <optional>

namespace mdgice::internal
{
  namespace
  {
    using Patch = EliminationTree::Patch;

    /// Eliminates all unknowns of a rank but those that it shares.
    class Elimination
    {
    public:
      Elimination(const BlockPattern &pattern, const std::string &scratch_folder)
          : tree(pattern)
          , fronts(tree.patches.size())
          , block_positions(pattern.blocks.size())
      {
        std::ptrdiff_t size = 0;
        for (std::size_t index = 0; index < fronts.size(); ++index)
        {
          const Patch &patch = tree.patches[index];
          fronts[index].offset = size;
          size += patch.shape().factor_size();
          for (const int block : patch.blocks)
            block_positions[block] = tree.positions(patch, pattern.blocks[block].unknowns);
          for (const int half : patch.halves)
            if (half >= 0)
              fronts[half].contribution =
                  Contribution(tree.positions(patch, tree.patches[half].remaining()));
        }
        if (scratch_folder.empty())
          factor = make_buffer(size);
        else
          file.emplace(scratch_folder, size);
      }

      Indices remaining() const { return tree.patches.back().remaining(); }

      /// Writes the lower triangle of the Schur complement of the remaining unknowns to `packed`.
      bool factorize(const BlockFunction &matrix, double *packed)
      {
        std::atomic<bool> definite = true;
        upwards(root(),
                [&](const int patch)
                {
                  if (definite && !factorize_front(patch, matrix))
                    definite = false;
                });
        const int size = definite ? tree.patches.back().n_remaining() : 0;
        const Trapezoid complement = {fronts.back().complement.data(), n_tiles(size)};
        for (int column = 0; column < size; ++column)
          packed = std::copy_n(complement.column(column) + column, size - column, packed);
        fronts.back().complement.resize(0);
        return definite;
      }

      /// Forward substitution. Returns what it adds to the remaining unknowns' right-hand side.
      Vector reduce(const Vector &right_hand_side)
      {
        upwards(root(), [&](const int patch) { reduce(patch, right_hand_side); });
        const Patch &whole = tree.patches.back();
        return fronts.back().values.segment(whole.position(whole.n_pivots), whole.n_remaining());
      }

      /// Back substitution, given the remaining unknowns' part of the solution.
      void expand(Vector &solution) { expand(root(), solution); }

    private:
      struct Front
      {
        /// Where its columns of the factor begin.
        std::ptrdiff_t offset = 0;
        Vector complement;
        Contribution contribution;
        Vector values;
      };

      int root() const { return static_cast<int>(fronts.size()) - 1; }

      void for_halves(const int index, const std::function<void(int)> &work) const
      {
        // Large fronts keep all threads busy by themselves, and several at once take more memory.
        constexpr int cells_per_task = 6;
        constexpr int large = 5000;
        const Patch &patch = tree.patches[index];
        if (patch.n_cells > cells_per_task && (patch.size() < large || !file))
          parallel_for(2, [&](const int half) { work(patch.halves[half]); });
        else if (patch.n_cells > 1)
          for (const int half : patch.halves)
            work(half);
      }

      void upwards(const int patch, const std::function<void(int)> &work) const
      {
        for_halves(patch, [&](const int half) { upwards(half, work); });
        work(patch);
      }

      /// Calls `work` with a front's columns of the factor, wherever they are kept.
      void with_factor(const int index, const bool writes,
                       const std::function<void(double *)> &work)
      {
        const std::ptrdiff_t offset = fronts[index].offset;
        if (!file)
          return work(factor.data() + offset);
        const std::ptrdiff_t size = tree.patches[index].shape().factor_size();
        Vector columns = make_buffer(size);
        if (!writes)
          file->read(offset, columns.data(), size);
        work(columns.data());
        if (writes)
          file->write(offset, columns.data(), size);
      }

      void assemble(const Patch &patch, const BlockFunction &matrix, FrontAssembler front)
      {
        std::vector<const Contribution *> contributions;
        for (const int half : patch.halves)
          if (half >= 0)
            contributions.push_back(&fronts[half].contribution);
        front.start(contributions, patch.n_pivots);
        for (const int half : patch.halves)
          if (half >= 0)
            fronts[half].complement.resize(0);

        for (const int block : patch.blocks)
        {
          const auto size = static_cast<Eigen::Index>(block_positions[block].size());
          Matrix lower(size, size);
          matrix(block, lower);
          front.add(lower, block_positions[block]);
        }
      }

      bool factorize_front(const int index, const BlockFunction &matrix)
      {
        const FrontShape shape = tree.patches[index].shape();
        Front &front = fronts[index];
        Vector panel = make_buffer(shape.panel_size());
        front.complement = make_buffer(shape.rest_size());
        double *rest = front.contribution.lower.data = front.complement.data();
        assemble(tree.patches[index], matrix, {shape, panel.data(), rest});
        bool definite = true;
        with_factor(index, true,
                    [&](double *columns)
                    { definite = eliminate(shape, panel.data(), rest, columns); });
        return definite;
      }

      void reduce(const int index, const Vector &right_hand_side)
      {
        const Patch &patch = tree.patches[index];
        Vector &values = fronts[index].values;
        values.setZero(Eigen::Index(tile) * patch.shape().height());
        for (int pivot = 0; pivot < patch.n_pivots; ++pivot)
          values[pivot] = right_hand_side[patch.unknowns[pivot]];
        for (const int half : patch.halves)
          if (half >= 0)
          {
            const Patch &part = tree.patches[half];
            values(fronts[half].contribution.positions) +=
                fronts[half].values.segment(part.position(part.n_pivots), part.n_remaining());
          }
        with_factor(index, false,
                    [&](double *columns) { substitute_forwards(patch.shape(), columns, values); });
      }

      void expand(const int index, Vector &solution)
      {
        const Patch &patch = tree.patches[index];
        Vector &values = fronts[index].values;
        for (int entry = patch.n_pivots; entry < patch.size(); ++entry)
          values[patch.position(entry)] = solution[patch.unknowns[entry]];
        with_factor(index, false,
                    [&](double *columns) { substitute_backwards(patch.shape(), columns, values); });
        for (int pivot = 0; pivot < patch.n_pivots; ++pivot)
          solution[patch.unknowns[pivot]] = values[pivot];
        for_halves(index, [&](const int half) { expand(half, solution); });
      }

      EliminationTree tree;
      std::vector<Front> fronts;
      std::vector<Indices> block_positions;
      Vector factor;
      std::optional<ScratchFile> file;
    };

    class PatchSolver : public LinearSolver
    {
    public:
      PatchSolver(const BlockPattern &pattern, const Resources &resources)
          : ranks(resources.ranks)
          , elimination(pattern, resources.scratch_folder)
          , shared(pattern.shared)
      {
        for (const int unknown : elimination.remaining())
          positions.push_back(static_cast<int>(
              std::lower_bound(shared.begin(), shared.end(), unknown) - shared.begin()));
        if (!shared.empty())
          interface.emplace(static_cast<int>(shared.size()), std::vector<Indices>{positions},
                            resources);
      }

      bool factorize(const BlockFunction &matrix) override
      {
        const bool definite =
            elimination.factorize(matrix, interface ? interface->entries(0) : nullptr);
        return maximum(ranks, definite ? 0 : 1) == 0 && (!interface || interface->factorize());
      }

      Vector solve(const Vector &right_hand_side) override
      {
        Vector solution = Vector::Zero(right_hand_side.size());
        Vector between = Vector::Zero(static_cast<Eigen::Index>(shared.size()));
        between(positions) = elimination.reduce(right_hand_side);
        if (interface)
        {
          sum_in_place(ranks, between.data(), between.size());
          between = interface->solve(between + right_hand_side(shared));
        }
        solution(shared) = between;
        elimination.expand(solution);
        sum_in_place(ranks, solution.data(), solution.size());
        solution(shared) = between;
        return solution;
      }

    private:
      Ranks ranks;
      Elimination elimination;

      /// The unknowns between the ranks, this rank's positions among them, and their system.
      Indices shared;
      Indices positions;
      std::optional<Mumps> interface;
    };
  } // namespace

  std::unique_ptr<LinearSolver> make_patch_solver(const BlockPattern &pattern,
                                                  const Resources &resources)
  {
    return std::make_unique<PatchSolver>(pattern, resources);
  }
} // namespace mdgice::internal
