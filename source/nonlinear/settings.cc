#include <mdgice/nonlinear/settings.h>

#include <algorithm>
#include <charconv>

namespace mdgice::internal
{
  namespace
  {
    /// The member of a stage, or of its part that has members of this class.
    template <typename StageType, typename Value, typename Part>
    auto &select(StageType &stage, Value Part::*member)
    {
      if constexpr (std::is_same_v<Part, SolverSettings>)
        return stage.solver.*member;
      else if constexpr (std::is_same_v<Part, Formulation>)
        return stage.formulation.*member;
      else
        return stage.*member;
    }

    template <typename Value, typename Part>
    StageOption number(const char *name, Value Part::*member, const double minimum,
                       const double maximum, const char *description)
    {
      const auto get = [member](const Stage &stage)
      {
        std::array<char, 32> digits{};
        return std::string(digits.data(),
                           std::to_chars(digits.begin(), digits.end(), select(stage, member)).ptr);
      };
      const auto set = [member](Stage &stage, const std::string &text)
      { select(stage, member) = static_cast<Value>(std::stod(text)); };
      return {name, description, {}, minimum, maximum, std::is_integral_v<Value>, get, set};
    }

    /// `words` are in the order of the values.
    template <typename Value, typename Part>
    StageOption choice(const char *name, Value Part::*member, const std::vector<std::string> &words,
                       const char *description)
    {
      const auto get = [member, words](const Stage &stage)
      { return words[static_cast<std::size_t>(select(stage, member))]; };
      const auto set = [member, words](Stage &stage, const std::string &text)
      {
        select(stage, member) =
            static_cast<Value>(std::find(words.begin(), words.end(), text) - words.begin());
      };
      return {name, description, words, 0, 0, false, get, set};
    }

    template <typename Part>
    StageOption flag(const char *name, bool Part::*member, const char *description)
    {
      return choice(name, member, {"false", "true"}, description);
    }

    using Solver = SolverSettings;

    std::vector<StageOption> iteration_options()
    {
      return {
          choice("Strategy", &Solver::strategy, {"gain", "rollback"},
                 "How a step is found: by gain-controlled damping, or by the paper's Algorithm 1. "
                 "It sets the defaults of the other entries."),
          choice(
              "Linear solver", &Solver::linear_solver, {"patches", "mumps"},
              "Dense elimination of ever larger patches of cells, or MUMPS on the whole matrix."),
          number("Iterations", &Solver::iterations, 1, 1e6,
                 "The most iterations of a listed stage."),
          number("Tolerance", &Solver::tolerance, 0, 1,
                 "A listed stage ends once the residual falls by less than this fraction per "
                 "iteration."),
          number("Window", &Solver::window, 1, 1000,
                 "The number of iterations over which that fall is measured."),
          number("Sufficient residual", &Solver::sufficient_residual, 0, 1e9,
                 "A listed stage also ends once the residual is below this."),
          number("Change limit", &Solver::change_limit, 1e-6, 1e6,
                 "The largest relative change of density and pressure in one step."),
          flag("Geodesic acceleration", &Solver::geodesic_acceleration,
               "Whether a step follows the curvature of the residual."),
          number(
              "Step corrections", &Solver::step_corrections, 0, 10,
              "How often, at most, a trial step is corrected for the curvature that it met, with "
              "the same factor."),
          flag("Predictor", &Stage::predict,
               "Whether a stage starts from an extrapolation of the two before it."),
          flag("Elementwise stiffening", &Solver::elementwise_stiffening,
               "Whether Algorithm 1 rolls back a step that spoils a cell, and stiffens that cell. "
               "If not, it shortens the step."),
          flag("Move mesh", &Solver::move_mesh, "Whether the mesh is an unknown."),
          flag("Slide on walls", &Solver::slide_on_walls, "Whether nodes may move along walls."),
          number("DG start degree", &Stage::dg_start_degree, 0, 6,
                 "If not 0, a gas flow starts from a conventional DG solution of this degree, with "
                 "artificial viscosity, at the conditions of the first stage."),
          number("Collapse bound", &Stage::collapse_bound, 0, 1,
                 "Before any stage but the first, a triangle whose Jacobian determinant is below "
                 "this loses its shortest edge.")};
    }

    std::vector<StageOption> formulation_options()
    {
      return {
          choice("Test space", &Solver::test_space, {"least squares", "orthonormal", "nodal"},
                 "The residual at every quadrature point, or the standard form: its moments "
                 "against an orthonormal or the Lagrange basis."),
          choice("Unknowns", &Formulation::conservative_unknowns, {"logarithmic", "conservative"},
                 "The state of a gas: (ln rho, v, ln e), or (rho, rho v, rho E)."),
          flag("Scaled auxiliary variable", &Formulation::scaled_auxiliary,
               "Whether sigma is the viscous flux over the root of the freestream viscosity."),
          number("Temperature jump weight", &Formulation::temperature_jump_weight, 0, 1e6,
                 "The weight of the jump in energy on faces, which curbs undershoots ahead of a "
                 "shock."),
          number("Outflow pull", &Formulation::outflow_pull, 0, 1e6,
                 "The weight of a pull of the outflow towards the freestream pressure, for stages "
                 "that do not yet resolve the shock. It must be 0 in the last."),
          number("Conservation weight", &Solver::conservation_weight, 1, 1e6,
                 "The weight of each cell's and face's balance of mass, momentum and energy, "
                 "relative to the rest of its residual."),
          number("Freestream weight", &Solver::freestream_weight, 1, 1e6,
                 "The weight of the residual in cells of uniform density."),
          number("Wall weight", &Solver::wall_weight, 1e-3, 1e6,
                 "The weight of the residual in cells near a wall."),
          number("Wall reach", &Solver::wall_reach, 1e-6, 1e6,
                 "How near that is, in nose radii: about half the shock's stand-off.")};
    }

    std::vector<StageOption> regularization_options()
    {
      return {
          number("State weight", &Solver::state_weight, 0, 1e9,
                 "The damping of the state, which keeps a crude guess from the vacuum. Like all "
                 "weights of the regularisation, it is relative to the residual's norm."),
          number("Identity weight", &Solver::identity_weight, 0, 1e9,
                 "The damping of each node's motion: lambda_u."),
          number("Identity floor", &Solver::identity_floor, 0, 1e9,
                 "The least value of lambda_u times the residual's norm."),
          number("Residual floor", &Solver::residual_floor, 0, 1e9,
                 "The weights stop following the residual's norm once it is below this."),
          choice("Laplacian", &Solver::laplacian, {"anisotropic", "isotropic", "inverse volume"},
                 "What the damping of the motion's gradient goes with: the cell's length in each "
                 "direction, nothing, or the inverse of the cell's volume."),
          number("Laplacian weight", &Solver::laplacian_weight, 0, 1e9,
                 "The damping of the gradient of the motion: lambda_Laplacian."),
          number("Laplacian exponent", &Solver::laplacian_exponent, -10, 10,
                 "The anisotropic Laplacian weighs a direction by the cell's length along it, to "
                 "the power of minus this: alpha."),
          number("Curvature weight", &Solver::curvature_weight, 0, 1e9,
                 "The weight of a cell's departure from a straight one: lambda_1."),
          number("Curvature exponent", &Solver::curvature_exponent, 0, 10,
                 "That weight goes with the cell's thickness to this power: beta."),
          number("Penalty weight", &Solver::penalty_weight, 0, 1e20,
                 "The weight of the penalty on small Jacobian determinants: lambda_b."),
          number("Jacobian bound", &Solver::jacobian_bound, 0, 1,
                 "The determinant below which that penalty acts and Algorithm 1 rolls a step "
                 "back: J_b."),
          number("Barrier weight", &Solver::barrier_weight, 0, 1e9,
                 "The weight of the barrier against distorted cells."),
          number("Thickness floor", &Solver::thickness_floor, 0, 1e6,
                 "The barrier and the penalty hold cells thicker than this over the Reynolds "
                 "number. It harms "
                 "below a Reynolds number of 200."),
          number("Initial damping", &Solver::initial_damping, 1e-9, 1e9,
                 "A stage starts with at least this factor on all damping."),
          number("Minimum damping", &Solver::minimum_damping, 1e-9, 1e9,
                 "That factor never falls below this.")};
    }
  } // namespace

  std::vector<StageOption> stage_options()
  {
    std::vector<StageOption> options;
    for (const auto &group : {iteration_options(), formulation_options(), regularization_options()})
      options.insert(options.end(), group.begin(), group.end());
    return options;
  }
} // namespace mdgice::internal

namespace mdgice
{
  Stage default_stage(const StepStrategy strategy)
  {
    Stage stage;
    SolverSettings &solver = stage.solver;
    solver.strategy = strategy;
    if (strategy == StepStrategy::gain)
      return stage;

    // The paper's Table 1.
    solver.identity_weight = 1e-7;
    solver.laplacian_weight = 1e-5;
    solver.curvature_weight = 1e-3;
    solver.penalty_weight = 1e2;
    solver.jacobian_bound = 1e-10;
    solver.laplacian_exponent = -1;
    solver.curvature_exponent = 3;

    // Its text.
    solver.identity_floor = 1e-7;
    solver.change_limit = 0.1;
    solver.test_space = TestSpace::nodal;
    solver.slide_on_walls = true;
    stage.formulation.conservative_unknowns = true;
    stage.formulation.scaled_auxiliary = false;

    // None of our additions.
    solver.state_weight = 0;
    solver.barrier_weight = 0;
    solver.minimum_damping = 1;
    solver.geodesic_acceleration = false;
    stage.formulation.temperature_jump_weight = 0;
    stage.predict = false;

    // A few short steps in a row do not mean that the iteration has ended.
    solver.iterations = 100;
    solver.tolerance = 1e-3;
    solver.window = 10;
    return stage;
  }
} // namespace mdgice
