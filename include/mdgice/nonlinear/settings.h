#pragma once

#include <mdgice/operators/residual_block.h>
#include <mdgice/physics/navier_stokes.h>

#include <functional>
#include <string>
#include <vector>

namespace mdgice
{
  enum class StepStrategy
  {
    gain,
    rollback
  };

  enum class LinearSolverKind
  {
    patches,
    mumps
  };

  enum class LaplacianKind
  {
    anisotropic,
    isotropic,
    inverse_volume
  };

  /// The controls of one Levenberg-Marquardt solve. The manual's page on parameters explains each.
  struct SolverSettings
  {
    StepStrategy strategy = StepStrategy::gain;
    TestSpace test_space = TestSpace::least_squares;
    LinearSolverKind linear_solver = LinearSolverKind::patches;

    /// The solve ends after `iterations`, or once the residual has fallen by less than `tolerance`
    /// per iteration over the last `window`.
    int iterations = 30;
    double tolerance = 5e-3;
    int window = 3;

    /// It also ends once the residual is below this.
    double sufficient_residual = 0;

    bool move_mesh = true;
    bool slide_on_walls = false;

    /// The weights of the regularisation terms, each relative to the residual's norm.
    double state_weight = 1e-9;
    double identity_weight = 1e-7;
    double laplacian_weight = 1e-5;
    double curvature_weight = 0;
    double penalty_weight = 0;
    double barrier_weight = 3;

    /// Lower bounds on that norm, and on the identity's weight times it. In a uniform flow nothing
    /// else may hold a node.
    double residual_floor = 0;
    double identity_floor = 1e-14;

    LaplacianKind laplacian = LaplacianKind::anisotropic;
    double laplacian_exponent = 1;
    double curvature_exponent = 3;

    /// The Jacobian determinant below which the penalty acts, and a step is rolled back.
    double jacobian_bound = 1e-10;

    /// Whether such a step is found again with its cells stiffened, or only shortened.
    bool elementwise_stiffening = true;

    /// In viscous lengths.
    double thickness_floor = 0;

    /// The global factor on the damping terms starts at no less than `initial_damping`, and never
    /// falls below `minimum_damping`.
    double initial_damping = 1;
    double minimum_damping = 30;

    /// The largest relative change of density and pressure in one step.
    double change_limit = 2;
    bool geodesic_acceleration = true;

    /// How often, at most, a trial step is corrected for the residual's nonlinearity.
    int step_corrections = 0;

    /// The weight of the conservation laws' means over each cell and face.
    double conservation_weight = 1;

    /// The weight of the rows of cells in which the flow is uniform.
    double freestream_weight = 1;

    /// The weight of the rows of cells within about `wall_reach` of a wall.
    double wall_weight = 1;
    double wall_reach = 0.2;
  };

  /// One solve of a continuation.
  struct Stage
  {
    int degree = 2;
    Conditions conditions;
    Formulation formulation;
    SolverSettings solver;

    /// Whether to start from an extrapolation of the last two stages' solutions.
    bool predict = true;

    /// If not zero, a first stage starts from a conventional DG solution of this degree.
    int dg_start_degree = 0;

    /// Cells whose Jacobian determinant is below this are collapsed before the stage.
    double collapse_bound = 0;
  };

  /// The defaults of all options under one strategy. Those of `rollback` are the paper's.
  Stage default_stage(StepStrategy strategy);

  namespace internal
  {
    /// One entry of the case file's Solver subsection, which a listed stage may also set.
    struct StageOption
    {
      std::string name;
      std::string description;

      /// The accepted words, or none for a number from `minimum` to `maximum`.
      std::vector<std::string> choices;
      double minimum = 0;
      double maximum = 0;
      bool is_integer = false;

      /// The value as text, with all its digits. `set` takes a valid text only.
      std::function<std::string(const Stage &)> get;
      std::function<void(Stage &, const std::string &)> set;
    };

    /// The options for Stage::formulation and Stage::solver.
    std::vector<StageOption> stage_options();
  } // namespace internal
} // namespace mdgice
