// Times one factorisation of the regular cylinder's matrix at degree 5: by patches of cells, and by
// MUMPS on the whole matrix. Usage: factorisation [THREADS]
#include <mdgice/aero/problem.h>
#include <mdgice/base/parallel.h>
#include <mdgice/base/stopwatch.h>
#include <mdgice/linear/elimination_tree.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/nonlinear/least_squares.h>
#include <mdgice/operators/identity_term.h>

#include <cblas.h>

#include <cstdio>

namespace
{
  using namespace mdgice;
  using namespace mdgice::internal;

  double shortest_time(const std::function<void()> &work)
  {
    std::array<double, 4> times = {};
    for (double &time : times)
    {
      const Stopwatch stopwatch(time);
      work();
    }
    return *std::min_element(times.begin(), times.end());
  }

  double dgemm_rate()
  {
    constexpr int size = 2000;
    const Matrix factor = Matrix::Ones(size, size);
    Matrix product(size, size);
    return 2 * std::pow(size, 3) /
           shortest_time(
               [&]
               {
                 cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, size, size, size, 1,
                             factor.data(), size, factor.data(), size, 0, product.data(), size);
               });
  }

  /// Neither solver pivots, so the matrix of the initial guess costs what any other does.
  BlockPattern assemble(std::vector<Matrix> &blocks)
  {
    const auto problem = make_flow_problem<2>({});
    Stage stage;
    stage.degree = 5;
    stage.solver.state_weight = 1e-4;
    const Solution<2> solution = problem->first_guess(make_regular_grid({}), 4, stage);
    SolverState state;
    state.stiffness = state.cell_weights = Vector::Ones(solution.mesh->n_cells());
    state.jacobian_targets = 0 * state.stiffness;

    LeastSquares<2> system(solution, stage.solver);
    system.pose(problem->equation(stage), stage.solver,
                {std::make_shared<IdentityTerm<2>>(solution.mesh, 1e-3, 0)}, state.cell_weights);
    system.linearize(pack(solution));
    system.regularize(state);
    BlockPattern pattern = normal_pattern(system.discretization());
    for (const BlockPattern::Block &block : pattern.blocks)
    {
      blocks.emplace_back(Matrix::Zero(block.unknowns.size(), block.unknowns.size()));
      system.fill_block(static_cast<int>(blocks.size()) - 1, blocks.back());
    }
    return pattern;
  }
} // namespace

int main(const int argc, char **argv)
{
  const int n_threads = argc > 1 ? std::max(1, std::atoi(argv[1])) : 2;
  const ThreadLimit limit(n_threads);
  openblas_set_num_threads(n_threads);

  std::vector<Matrix> blocks;
  const BlockPattern pattern = assemble(blocks);
  const BlockFunction matrix = [&](const int block, Eigen::Ref<Matrix> lower)
  { lower.triangularView<Eigen::Lower>() = blocks[block]; };

  std::vector<double> seconds;
  std::vector<Vector> solutions;
  bool is_definite = true;
  for (const auto make : {make_patch_solver, make_mumps_solver})
  {
    const std::unique_ptr<LinearSolver> solver = make(pattern, {});
    seconds.push_back(
        shortest_time([&] { is_definite = solver->factorize(matrix) && is_definite; }));
    solutions.push_back(solver->solve(Vector::Ones(pattern.n_unknowns)));
  }

  const double rate = EliminationTree(pattern).n_operations() / seconds[0];
  const double peak = dgemm_rate();
  const double difference = (solutions[0] - solutions[1]).norm() / solutions[1].norm();
  std::printf("%d unknowns, %d threads\n", pattern.n_unknowns, n_threads);
  std::printf("patches: %.3f s, %.0f Gflop/s, %.0f%% of dgemm's %.0f\n", seconds[0], rate / 1e9,
              100 * rate / peak, peak / 1e9);
  std::printf("MUMPS:   %.3f s, which is %.1f times as long\n", seconds[1],
              seconds[1] / seconds[0]);
  std::printf("Their solutions differ by %.0e.\n", difference);
  return is_definite && difference < 1e-4 ? 0 : 1;
}
