#include <mdgice/base/parallel.h>
#include <mdgice/linear/dense.h>
#include <mdgice/linear/elimination_tree.h>

#include <atomic>
#include <mutex>

namespace mdgice::internal
{
  namespace
  {
    /// Lends out square matrices. Fresh memory would cost a page fault for every 512 numbers.
    class MatrixPool
    {
    public:
      struct Loan
      {
        Eigen::Map<Matrix> matrix() { return {storage.data(), size, size}; }

        Vector storage;
        int size = 0;
      };

      Loan borrow(const int size)
      {
        const Eigen::Index needed = Eigen::Index(size) * size;
        const std::lock_guard<std::mutex> lock(mutex);
        // The latest that fits is the likeliest to be in the cache.
        for (auto spare = spares.rbegin(); spare != spares.rend(); ++spare)
          if (spare->size() >= needed && spare->size() <= 3 * needed + smallest)
          {
            Loan loan = {std::move(*spare), size};
            spares.erase(std::next(spare).base());
            return loan;
          }
        return {Vector(std::max(needed + needed / 4, smallest)), size};
      }

      void give_back(Loan &loan)
      {
        const std::lock_guard<std::mutex> lock(mutex);
        spares.push_back(std::move(loan.storage));
      }

    private:
      static constexpr Eigen::Index smallest = 100000;

      std::vector<Vector> spares;
      std::mutex mutex;
    };

    /// The lower triangle of a front, whose columns are split between the factor's panel and the
    /// rest.
    class FrontView
    {
    public:
      FrontView(Matrix &panel, Eigen::Map<Matrix> rest)
          : columns(panel.rows())
      {
        const Eigen::Index n_pivots = panel.cols();
        for (Eigen::Index column = 0; column < panel.rows(); ++column)
        {
          double *diagonal = column < n_pivots ? &panel(column, column)
                                               : &rest(column - n_pivots, column - n_pivots);
          std::fill_n(diagonal, panel.rows() - column, 0.);
          columns[column] = diagonal;
        }
      }

      /// Adds a symmetric matrix whose rows belong in any `places`.
      void scatter(const Eigen::Map<Matrix> &lower, const Indices &places)
      {
        for (int column = 0; column < lower.cols(); ++column)
          for (int row = column; row < lower.rows(); ++row)
            columns[std::min(places[row], places[column])]
                   [std::abs(places[row] - places[column])] += lower(row, column);
      }

      /// The same for rising places, which come in long runs that end before `run_ends`.
      void extend(const Eigen::Map<Matrix> &lower, const Indices &places, const Indices &run_ends)
      {
        auto first_run = run_ends.begin();
        for (int column = 0; column < lower.cols(); ++column)
        {
          first_run += *first_run == column ? 1 : 0;
          int row = column;
          for (auto end = first_run; end != run_ends.end(); row = *end++)
          {
            double *__restrict to = columns[places[column]] + (places[row] - places[column]);
            const double *__restrict from = lower.col(column).data() + row;
            for (int i = 0, length = *end - row; i < length; ++i)
              to[i] += from[i];
          }
        }
      }

    private:
      /// Each starts on the diagonal.
      std::vector<double *> columns;
    };

    class PatchSolver : public LinearSolver
    {
    public:
      explicit PatchSolver(const BlockPattern &pattern)
          : tree(pattern)
          , fronts(tree.patches.size())
          , block_places(pattern.blocks.size())
      {
        for (std::size_t index = 0; index < fronts.size(); ++index)
        {
          const Patch &patch = tree.patches[index];
          fronts[index].panel.resize(patch.size(), patch.n_pivots);
          for (const int block : patch.blocks)
            block_places[block] = tree.positions(patch, pattern.blocks[block].unknowns);
          for (const int half : patch.halves)
            if (half >= 0)
              connect(half, patch);
        }
      }

      bool factorize(const BlockFunction &matrix) override
      {
        const SerialBlas serial;
        std::atomic<bool> definite = true;
        upwards(root(),
                [&](const int patch)
                {
                  if (definite && !factorize_front(patch, matrix))
                    definite = false;
                });
        return definite;
      }

      Vector solve(const Vector &right_hand_side) override
      {
        Vector solution(right_hand_side.size());
        upwards(root(), [&](const int patch) { reduce(patch, right_hand_side); });
        expand(root(), solution);
        return solution;
      }

    private:
      using Patch = EliminationTree::Patch;

      struct Front
      {
        Matrix panel;
        MatrixPool::Loan complement;
        Vector values;

        /// Where the unknowns that remain stand in the next front.
        Indices places;
        Indices run_ends;
      };

      int root() const { return static_cast<int>(fronts.size()) - 1; }

      void connect(const int half, const Patch &whole)
      {
        const Patch &patch = tree.patches[half];
        Front &front = fronts[half];
        front.places =
            tree.positions(whole, {patch.unknowns.begin() + patch.n_pivots, patch.unknowns.end()});
        for (int end = 1; end <= patch.n_remaining(); ++end)
          if (end == patch.n_remaining() || front.places[end] != front.places[end - 1] + 1)
            front.run_ends.push_back(end);
      }

      void for_halves(const int index, const std::function<void(int)> &work) const
      {
        constexpr int cells_per_task = 6;
        const Patch &patch = tree.patches[index];
        if (patch.n_cells > cells_per_task)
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

      bool factorize_front(const int index, const BlockFunction &matrix)
      {
        const Patch &patch = tree.patches[index];
        Front &front = fronts[index];
        front.complement = pool.borrow(patch.n_remaining());
        FrontView view(front.panel, front.complement.matrix());
        for (const int block : patch.blocks)
        {
          MatrixPool::Loan entries = pool.borrow(static_cast<int>(block_places[block].size()));
          matrix(block, entries.matrix());
          view.scatter(entries.matrix(), block_places[block]);
          pool.give_back(entries);
        }
        for (const int half : patch.halves)
          if (half >= 0)
          {
            Front &part = fronts[half];
            view.extend(part.complement.matrix(), part.places, part.run_ends);
            pool.give_back(part.complement);
          }
        return eliminate(front.panel, front.complement.matrix());
      }

      void reduce(const int index, const Vector &right_hand_side)
      {
        const Patch &patch = tree.patches[index];
        Vector &values = fronts[index].values;
        values.setZero(patch.size());
        for (int pivot = 0; pivot < patch.n_pivots; ++pivot)
          values[pivot] = right_hand_side[patch.unknowns[pivot]];
        for (const int half : patch.halves)
          if (half >= 0)
            for (int i = 0; i < tree.patches[half].n_remaining(); ++i)
              values[fronts[half].places[i]] +=
                  fronts[half].values[tree.patches[half].n_pivots + i];
        substitute_forwards(fronts[index].panel, values);
      }

      void expand(const int index, Vector &solution)
      {
        const Patch &patch = tree.patches[index];
        Vector &values = fronts[index].values;
        for (int place = patch.n_pivots; place < patch.size(); ++place)
          values[place] = solution[patch.unknowns[place]];
        substitute_backwards(fronts[index].panel, values);
        for (int pivot = 0; pivot < patch.n_pivots; ++pivot)
          solution[patch.unknowns[pivot]] = values[pivot];
        for_halves(index, [&](const int half) { expand(half, solution); });
      }

      EliminationTree tree;
      std::vector<Front> fronts;
      std::vector<Indices> block_places;
      MatrixPool pool;
    };
  } // namespace

  std::unique_ptr<LinearSolver> make_patch_solver(const BlockPattern &pattern)
  {
    return std::make_unique<PatchSolver>(pattern);
  }
} // namespace mdgice::internal
