#include <mdgice/base/parallel.h>
#include <mdgice/linear/dense.h>
#include <mdgice/linear/graph_partition.h>
#include <mdgice/linear/linear_solver.h>
#include <mdgice/linear/mumps.h>

#include <gmock/gmock.h>

#include <numeric>
#include <random>

namespace mdgice::internal
{
  namespace
  {
    /// Random blocks on a ring of cells with chords. An island and an empty front occur too.
    class RandomSystem
    {
    public:
      RandomSystem(const int n_cells, const int per_cell, const unsigned int seed)
          : pattern{n_cells, n_cells * per_cell, {}, {}}
          , generator(seed)
      {
        for (int cell = 0; cell < n_cells; ++cell)
        {
          Indices own(per_cell);
          std::iota(own.begin(), own.end(), cell * per_cell);
          add_block({{cell, -1}}, own);
          for (const int other : {cell + 1, cell + 5})
            if (other < n_cells - 1)
            {
              std::shuffle(own.begin(), own.end(), generator);
              Indices shared(own.begin(), own.begin() + (per_cell + 1) / 2);
              for (int entry = 0; entry < (per_cell + 1) / 2; ++entry)
                shared.push_back(own[entry] + (other - cell) * per_cell);
              add_block({{cell, other}}, shared);
            }
        }
      }

      Vector multiply(const Vector &values) const
      {
        Vector product = Vector::Zero(values.size());
        for (std::size_t block = 0; block < matrices.size(); ++block)
          product(pattern.blocks[block].unknowns) +=
              matrices[block] * Vector(values(pattern.blocks[block].unknowns));
        return product;
      }

      /// The upper triangle is poisoned, since a solver may not read it.
      BlockFunction scaled(const double factor) const
      {
        return [this, factor](const int block, Eigen::Ref<Matrix> lower)
        {
          lower.setConstant(std::nan(""));
          lower.triangularView<Eigen::Lower>() = factor * matrices[block];
        };
      }

      BlockPattern pattern;

    private:
      void add_block(const std::array<int, 2> &cells, const Indices &unknowns)
      {
        std::normal_distribution<double> normal;
        Matrix rows(unknowns.size() + 5, unknowns.size());
        std::generate_n(rows.data(), rows.size(), [&] { return normal(generator); });
        pattern.blocks.push_back({cells, unknowns});
        Matrix lower = Matrix::Zero(rows.cols(), rows.cols());
        gram_matrix(rows, lower);
        matrices.emplace_back(lower.selfadjointView<Eigen::Lower>());
      }

      std::mt19937 generator;
      std::vector<Matrix> matrices;
    };

    TEST(LinearSolvers, RecoverAKnownSolutionAndRefuseAnIndefiniteMatrix)
    {
      for (const std::string &scratch_folder : {std::string(), ::testing::TempDir()})
        for (const auto make : {make_patch_solver, make_mumps_solver})
          for (const auto &[n_cells, per_cell] :
               {std::pair(1, 3), std::pair(2, 1), std::pair(3, 40), std::pair(37, 9),
                std::pair(12, 330)})
          {
            SCOPED_TRACE(n_cells);
            const RandomSystem system(n_cells, per_cell, 7);
            const Vector known = Vector::LinSpaced(system.pattern.n_unknowns, -1, 2);
            const std::unique_ptr<LinearSolver> solver = make(system.pattern, {{}, scratch_folder});
            EXPECT_FALSE(solver->factorize(system.scaled(-1)));
            for (const double factor : {1., 4.})
            {
              ASSERT_TRUE(solver->factorize(system.scaled(factor)));
              EXPECT_TRUE(solver->solve(factor * system.multiply(known)).isApprox(known, 1e-9));
            }
          }
    }

    TEST(GraphPartition, CutsABridgeAndPassesOnARefusal)
    {
      const std::vector<Indices> triangles = {{1, 2}, {0, 2}, {0, 1, 3}, {2, 4, 5}, {3, 5}, {3, 4}};
      const Indices parts = partition_graph(triangles, 2, {8, 30});
      const int first = parts[0];
      EXPECT_EQ(parts, Indices({first, first, first, 1 - first, 1 - first, 1 - first}));
      EXPECT_THROW(partition_graph(triangles, 2, {0, 30}), std::runtime_error);
    }

    TEST(Mumps, BlamesTheMemoryOnlyForErrorsThatAreAboutIt)
    {
      using ::testing::HasSubstr;
      for (const int error : {-9, -13, -17, -20})
        EXPECT_THAT(explain_mumps_error(error), HasSubstr("memory"));
      EXPECT_THAT(explain_mumps_error(-90), HasSubstr("scratch folder"));
      // A matrix without unknowns is error -16.
      EXPECT_THAT([] { Mumps(0, {}, {}); },
                  ::testing::ThrowsMessage<std::runtime_error>(
                      ::testing::AllOf(HasSubstr("INFOG(1)"), Not(HasSubstr("memory")))));
    }

    TEST(PatchSolver, GivesTheSameBitsOnAnyNumberOfThreads)
    {
      const RandomSystem system(60, 30, 8);
      std::vector<Vector> solutions;
      for (const int n_threads : {1, 4})
      {
        const ThreadLimit limit(n_threads);
        const std::unique_ptr<LinearSolver> solver = make_patch_solver(system.pattern, {});
        ASSERT_TRUE(solver->factorize(system.scaled(1)));
        solutions.push_back(solver->solve(Vector::Ones(system.pattern.n_unknowns)));
      }
      EXPECT_TRUE(solutions[0] == solutions[1]);
    }

    TEST(PatchSolver, NamesAScratchFolderThatItCannotUse)
    {
      const RandomSystem system(3, 4, 9);
      EXPECT_THAT(
          [&] {
            make_patch_solver(system.pattern, {{}, "no such folder"});
          },
          ::testing::ThrowsMessage<std::system_error>(::testing::HasSubstr("no such folder")));
    }
  } // namespace
} // namespace mdgice::internal
