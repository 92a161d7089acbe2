// Weighs the ways to save memory in three dimensions, on one matrix of a revolved sphere at Mach 5:
// the factor on disk, MUMPS's block low-rank factor, and PETSc's two-level Schwarz method.
// Usage: linear_solvers [REYNOLDS NUMBER] [SCRATCH FOLDER]
#include <mdgice/base/parallel.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/linear/elimination_tree.h>
#include <mdgice/linear/mumps.h>
#include <mdgice/meshing/shock_layer_grid.h>
#include <mdgice/nonlinear/least_squares.h>
#include <mdgice/nonlinear/section.h>
#include <mdgice/nonlinear/step_strategies.h>

#include <petscksp.h>

#include <cstdio>
#include <ctime>

namespace
{
  using namespace mdgice;
  using namespace mdgice::internal;

  constexpr int degree = 3;
  constexpr int n_fields = NavierStokes<3>::n_fields;
  constexpr int most_iterations = 300;

  /// The equations of one Levenberg-Marquardt step.
  struct System
  {
    BlockPattern pattern;
    std::vector<Matrix> blocks;
    Vector right_hand_side;

    Vector times(const Vector &vector) const
    {
      Vector product = Vector::Zero(vector.size());
      for (std::size_t block = 0; block < blocks.size(); ++block)
      {
        const Indices &unknowns = pattern.blocks[block].unknowns;
        product(unknowns) += blocks[block] * Vector(vector(unknowns));
      }
      return product;
    }
  };

  /// The first step in three dimensions, from the axisymmetric solution.
  System first_step(const double reynolds)
  {
    Flow flow;
    flow.conditions = {5, reynolds, 1.308};
    flow.axisymmetric = true;
    ShockLayerGrid grid;
    grid.mach = 5;
    grid.reynolds = reynolds;
    grid.refinement = 0.8;
    ContinuationSettings settings;
    settings.minimum_degree = settings.maximum_degree = degree;
    Continuation<2> section(make_flow_problem<2>(flow), settings,
                            make_shock_layer_grid(make_round_body(true), grid));
    Observer silence;
    section.run(silence);

    ThirdDimension third;
    third.revolves = true;
    third.sector = pi / 6;
    const std::optional<Solution<3>> lifted = lift_flow(section.solution(), third);
    if (!lifted)
      throw std::runtime_error("revolving the section folds its cells; lower the Reynolds number");
    const Solution<3> &solid = *lifted;
    flow.axisymmetric = false;
    const Stage &stage = section.stage();
    SolverState state;
    state.damping = stage.solver.minimum_damping;
    state.stiffness = state.cell_weights = Vector::Ones(solid.mesh->n_cells());
    state.jacobian_targets = 0 * state.stiffness;

    LeastSquares<3> problem(solid, stage.solver);
    problem.pose(make_flow_problem<3>(flow)->equation(stage), stage.solver,
                 with_standard_terms<3>({}, stage.solver, solid.mesh), state.cell_weights);
    problem.linearize(pack(solid));
    problem.regularize(state);
    System system = {normal_pattern(problem.discretization()), {}, -problem.gradient()};
    for (const BlockPattern::Block &block : system.pattern.blocks)
    {
      const auto size = static_cast<Eigen::Index>(block.unknowns.size());
      Matrix lower = Matrix::Zero(size, size);
      problem.fill_block(static_cast<int>(system.blocks.size()), lower);
      system.blocks.emplace_back(lower.selfadjointView<Eigen::Lower>());
    }
    return system;
  }

  void check(const PetscErrorCode code)
  {
    if (code != 0)
      throw std::runtime_error("PETSc failed with error " + std::to_string(code));
  }

  using Operator = std::function<Vector(const Vector &)>;

  void apply(const void *function, Vec in, Vec out)
  {
    PetscInt size = 0;
    const double *source = nullptr;
    double *target = nullptr;
    check(VecGetSize(in, &size));
    check(VecGetArrayRead(in, &source));
    check(VecGetArray(out, &target));
    Vector::Map(target, size) =
        (*static_cast<const Operator *>(function))(Vector::Map(source, size));
    check(VecRestoreArrayRead(in, &source));
    check(VecRestoreArray(out, &target));
  }

  /// A PETSc matrix of the sum of the blocks.
  Mat assemble(const System &system)
  {
    const int size = system.pattern.n_unknowns;
    Indices lengths(size, 0);
    for (const BlockPattern::Block &block : system.pattern.blocks)
      for (const int unknown : block.unknowns)
        lengths[unknown] = std::min<int>(size, lengths[unknown] + int(block.unknowns.size()));
    Mat matrix = nullptr;
    check(MatCreateSeqAIJ(PETSC_COMM_SELF, size, size, 0, lengths.data(), &matrix));
    for (std::size_t block = 0; block < system.blocks.size(); ++block)
    {
      const Indices &own = system.pattern.blocks[block].unknowns;
      const int count = static_cast<int>(own.size());
      check(MatSetValues(matrix, count, own.data(), count, own.data(), system.blocks[block].data(),
                         ADD_VALUES));
    }
    check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
    return matrix;
  }

  /// From fields of degree 1, and all of the geometry.
  Mat coarse_interpolation(const BlockPattern &pattern)
  {
    const Matrix linear = tabulate(1, lattice_points(3, degree)).values;
    const int n_nodes = static_cast<int>(linear.rows());
    const int fine_fields = pattern.n_cells * n_nodes * n_fields;
    const int dropped = pattern.n_cells * (n_nodes - 4) * n_fields;
    Mat matrix = nullptr;
    check(MatCreateSeqAIJ(PETSC_COMM_SELF, pattern.n_unknowns, pattern.n_unknowns - dropped, 4,
                          nullptr, &matrix));
    for (int row = 0; row < fine_fields; ++row)
      for (int vertex = 0, node = row / n_fields; vertex < 4; ++vertex)
        check(MatSetValue(matrix, row, (node / n_nodes * 4 + vertex) * n_fields + row % n_fields,
                          linear(node % n_nodes, vertex), INSERT_VALUES));
    for (int row = fine_fields; row < pattern.n_unknowns; ++row)
      check(MatSetValue(matrix, row, row - dropped, 1, INSERT_VALUES));
    check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
    return matrix;
  }

  void use_mumps(KSP solver)
  {
    PC factor = nullptr;
    check(KSPSetType(solver, KSPPREONLY));
    check(KSPGetPC(solver, &factor));
    check(PCSetType(factor, PCCHOLESKY));
    check(PCFactorSetMatSolverType(factor, MATSOLVERMUMPS));
  }

  /// Additive Schwarz on each cell's fields and nodes, which overlap in the nodes. Returns the
  /// numbers in their factors.
  double set_subdomains(PC schwarz, const BlockPattern &pattern)
  {
    std::vector<IS> subdomains(pattern.n_cells);
    double size = 0;
    for (int cell = 0; cell < pattern.n_cells; ++cell)
    {
      const Indices &own = pattern.blocks[cell].unknowns;
      check(ISCreateGeneral(PETSC_COMM_SELF, int(own.size()), own.data(), PETSC_COPY_VALUES,
                            &subdomains[cell]));
      size += std::pow(own.size(), 2) / 2;
    }
    check(PCASMSetType(schwarz, PC_ASM_BASIC));
    check(PCASMSetOverlap(schwarz, 0));
    check(PCASMSetLocalSubdomains(schwarz, pattern.n_cells, subdomains.data(), nullptr));
    check(PCASMSetSubMatType(schwarz, MATDENSE));
    check(PetscOptionsSetValue(nullptr, "-sub_0_sub_pc_type", "cholesky"));
    return size;
  }

  class Comparison
  {
  public:
    explicit Comparison(const double reynolds)
        : system(first_step(reynolds))
        , matrix(assemble(system))
    {
      std::printf("Re %g: %d cells of degree %d, %d unknowns\n\n"
                  "| Solver | Factors in memory, MB | Iterations | Error | CPU seconds |\n"
                  "|---|---|---|---|---|\n",
                  reynolds, system.pattern.n_cells, degree, system.pattern.n_unknowns);
    }

    /// The first of these gives the solution against which all are measured.
    void direct(const char *name, decltype(make_patch_solver) &make, const Resources &resources,
                const double size)
    {
      start = std::clock();
      const std::unique_ptr<LinearSolver> solver = make(system.pattern, resources);
      if (!solver->factorize([&](const int block, Eigen::Ref<Matrix> lower)
                             { lower = system.blocks[block]; }))
        throw std::runtime_error("the matrix is not positive definite");
      const Vector solution = solver->solve(system.right_hand_side);
      if (exact.size() == 0)
        exact = solution;
      print(name, size, 0, solution);
    }

    void low_rank(const double tolerance)
    {
      start = std::clock();
      std::vector<Indices> lists;
      for (const BlockPattern::Block &block : system.pattern.blocks)
        lists.push_back(block.unknowns);
      Mumps mumps(system.pattern.n_unknowns, lists, {}, tolerance);

      // The tolerance is absolute, so the matrix is scaled to a unit diagonal.
      Vector scale = Vector::Zero(system.pattern.n_unknowns);
      for (std::size_t block = 0; block < lists.size(); ++block)
        scale(lists[block]) += system.blocks[block].diagonal();
      scale = scale.cwiseSqrt().cwiseInverse();
      for (int block = 0; block < static_cast<int>(lists.size()); ++block)
      {
        const Vector own = scale(lists[block]);
        const Matrix scaled = own.asDiagonal() * system.blocks[block] * own.asDiagonal();
        double *next = mumps.entries(block);
        for (Eigen::Index column = 0; column < own.size(); ++column)
          next = std::copy_n(&scaled(column, column), own.size() - column, next);
      }

      std::array<char, 60> name = {};
      std::snprintf(name.data(), name.size(), "MUMPS, low rank to %.0e", tolerance);
      if (!mumps.factorize())
        std::printf("| %s | %.0f | not positive definite | | |\n", name.data(),
                    8e-6 * mumps.factor_size());
      else
        precondition_by(name.data(), mumps.factor_size(),
                        [&](const Vector &vector) -> Vector
                        { return scale.cwiseProduct(mumps.solve(scale.cwiseProduct(vector))); });
    }

    void schwarz()
    {
      start = std::clock();
      PC sum = nullptr;
      PC part = nullptr;
      KSP solver = make_solver(sum);
      check(PCSetType(sum, PCCOMPOSITE));
      check(PCCompositeAddPCType(sum, PCASM));
      check(PCCompositeAddPCType(sum, PCGALERKIN));
      check(PCCompositeGetPC(sum, 0, &part));
      const double local_size = set_subdomains(part, system.pattern);

      Mat interpolation = coarse_interpolation(system.pattern);
      Mat coarse = nullptr;
      KSP coarse_solver = nullptr;
      check(MatPtAP(matrix, interpolation, MAT_INITIAL_MATRIX, PETSC_DEFAULT, &coarse));
      check(MatSetOption(coarse, MAT_SPD, PETSC_TRUE));
      check(PCCompositeGetPC(sum, 1, &part));
      check(PCGalerkinSetInterpolation(part, interpolation));
      check(PCGalerkinGetKSP(part, &coarse_solver));
      check(KSPSetOperators(coarse_solver, coarse, coarse));
      use_mumps(coarse_solver);
      check(KSPSetUp(coarse_solver));

      Mat factor = nullptr;
      MatInfo information = {};
      check(KSPGetPC(coarse_solver, &part));
      check(PCFactorGetMatrix(part, &factor));
      check(MatGetInfo(factor, MAT_LOCAL, &information));
      iterate("Schwarz on cells, and degree 1", local_size + information.nz_used, solver);
    }

    const System system;

  private:
    KSP make_solver(PC &preconditioner) const
    {
      KSP solver = nullptr;
      check(KSPCreate(PETSC_COMM_SELF, &solver));
      check(KSPSetOperators(solver, matrix, matrix));
      check(KSPSetType(solver, KSPCG));
      check(KSPSetNormType(solver, KSP_NORM_NATURAL));
      check(KSPSetTolerances(solver, 1e-4, 0, 1e100, most_iterations));
      check(KSPGetPC(solver, &preconditioner));
      return solver;
    }

    void precondition_by(const char *name, const double size, Operator function)
    {
      PC shell = nullptr;
      KSP solver = make_solver(shell);
      check(PCSetType(shell, PCSHELL));
      check(PCShellSetContext(shell, &function));
      check(PCShellSetApply(shell,
                            [](PC own, Vec in, Vec out)
                            {
                              void *context = nullptr;
                              const PetscErrorCode code = PCShellGetContext(own, &context);
                              apply(context, in, out);
                              return code;
                            }));
      iterate(name, size, solver);
    }

    void iterate(const char *name, const double size, KSP solver)
    {
      const int n_unknowns = system.pattern.n_unknowns;
      Vector solution = Vector::Zero(n_unknowns);
      Vec in = nullptr;
      Vec out = nullptr;
      int iterations = 0;
      check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, n_unknowns, system.right_hand_side.data(),
                                  &in));
      check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, n_unknowns, solution.data(), &out));
      check(KSPSolve(solver, in, out));
      check(KSPGetIterationNumber(solver, &iterations));
      print(name, size, iterations, solution);
      check(KSPDestroy(&solver));
    }

    /// The error is relative, in the matrix's own norm. Its square is the share of the step's gain
    /// that is lost.
    void print(const char *name, const double size, const int iterations,
               const Vector &solution) const
    {
      const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
      const Vector error = solution - exact;
      std::printf("| %s | %.0f | %d | %.0e | %.1f |\n", name, 8e-6 * size, iterations,
                  std::sqrt(error.dot(system.times(error)) / exact.dot(system.right_hand_side)),
                  seconds);
      std::fflush(stdout);
    }

    Mat matrix;
    Vector exact;
    std::clock_t start = 0;
  };
} // namespace

int main(const int argc, char **argv)
try
{
  check(PetscInitializeNoArguments());
  {
    const ThreadLimit one_thread(1);
    Comparison comparison(argc > 1 ? std::stod(argv[1]) : 1000);
    const Resources on_disk = {{}, argc > 2 ? argv[2] : "."};
    comparison.direct("Patches", make_patch_solver, {},
                      EliminationTree(comparison.system.pattern).factor_size());
    comparison.direct("Patches, on disk", make_patch_solver, on_disk, 0);
    comparison.direct("MUMPS, on disk", make_mumps_solver, on_disk, 0);
    comparison.schwarz();
    for (const double tolerance : {1e-8, 1e-5, 1e-3})
      comparison.low_rank(tolerance);
  }
  return PetscFinalize();
}
catch (const std::exception &error)
{
  std::fprintf(stderr, "Error: %s\n", error.what());
  return 1;
}
