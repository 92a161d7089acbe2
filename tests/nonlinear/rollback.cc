// Algorithm 1, one step at a time.
#include <mdgice/app/continuation.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/nonlinear/levenberg_marquardt.h>
#include <mdgice/nonlinear/step_strategies.h>

#include <gtest/gtest.h>

namespace
{
  using namespace mdgice;
  using namespace mdgice::internal;

  /// Counts how often each cell's terms are evaluated.
  struct Counter : GridTerm<2>
  {
    Matrix jacobian(const GridCell<2> &cell) const override
    {
      ++counts[cell.index];
      return Matrix::Zero(1, cell.nodes.size());
    }

    mutable Vector counts;
  };

  /// Burgers' equation on a coarse mesh that is damped too weakly to stay valid by itself.
  class RollbackTest : public testing::Test, protected LevenbergMarquardt<2>
  {
  protected:
    RollbackTest()
    {
      stage.degree = 3;
      stage.conditions.reynolds = 1000;
      stage.solver.iterations = 40;
      stage.solver.tolerance = 0;
      constexpr BoundaryKind in = BoundaryKind::inflow;
      constexpr BoundaryKind out = BoundaryKind::outflow;
      solution =
          family->first_guess(make_rectangle({0, 0}, {1, 1}, 5, 5, {{in, out, in, out}}), 2, stage);
    }

    /// Solves, and hands `check` each step's report and the solver's state before the step.
    void follow(const std::function<void(const StepReport &, const SolverState &)> &check)
    {
      const auto equation = family->equation(stage);
      prepare(*equation, stage.solver, solution);
      SolverState before = state;
      resume(equation, stage.solver, solution,
             [&](const StepReport &report)
             {
               check(report, before);
               before = state;
               return true;
             });
    }

    double proved_minimum() const
    {
      const ValidityTest validity(2, solution.mesh->geometry_degree());
      double least = HUGE_VAL;
      for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
        least = std::min(least, validity.minimum(solution.cell_nodes(cell)));
      return least;
    }

    std::shared_ptr<const Problem<2>> family = make_burgers_problem(1e-3);
    Stage stage = default_stage(StepStrategy::rollback);
    Solution<2> solution;
  };

  TEST_F(RollbackTest, EveryStepLowersTheResidualAndKeepsTheBound)
  {
    stage.solver.jacobian_bound = 1e-3;
    int rollbacks = 0;
    follow(
        [&](const StepReport &report, const SolverState &before)
        {
          rollbacks += report.factorisations - 1;
          EXPECT_GT(proved_minimum(), 0.98e-3);
          EXPECT_LT(report.residual, before.residuals.empty() ? HUGE_VAL : before.residuals.back());
        });
    EXPECT_GT(rollbacks, 0);
    EXPECT_LT(state.residuals.back(), state.residuals.front() / 5);
  }

  TEST_F(RollbackTest, OnlyStiffenedCellsAreEvaluatedAgainAndTheyRelaxLater)
  {
    const auto counter = std::make_shared<Counter>();
    counter->counts.setZero(solution.mesh->n_cells());
    add_term(counter);
    stage.solver.jacobian_bound = 1e-3;
    int stiffened = 0;
    int relaxed = 0;
    follow(
        [&](const StepReport & /*report*/, const SolverState &before)
        {
          for (int cell = 0; cell < counter->counts.size(); ++cell)
          {
            const double growth = state.stiffness[cell] / before.stiffness[cell];
            stiffened += growth > 1 ? 1 : 0;
            relaxed += growth < 1 ? 1 : 0;
            EXPECT_TRUE(growth >= 1 || state.jacobian_targets[cell] == 0);
            EXPECT_TRUE(growth <= 1 || counter->counts[cell] > 1);
            EXPECT_TRUE(growth > 1 || before.jacobian_targets[cell] > 0 ||
                        counter->counts[cell] == 1);
          }
          counter->counts.setZero();
        });
    EXPECT_GT(stiffened, 0);
    EXPECT_GT(relaxed, 0);
  }

  TEST_F(RollbackTest, WithoutStiffeningStepsAreShortenedInstead)
  {
    stage.solver.elementwise_stiffening = false;
    follow(
        [&](const StepReport & /*report*/, const SolverState & /*before*/)
        {
          EXPECT_GT(proved_minimum(), 0);
          EXPECT_EQ(state.stiffness.maxCoeff(), 1);
        });
    EXPECT_FALSE(state.residuals.empty());
  }

  TEST_F(RollbackTest, CellsThatStartBelowTheBoundDoNotStopTheSolve)
  {
    stage.solver.jacobian_bound = 0.01;
    for (auto node : solution.nodes.rowwise())
      node[1] = node[1] < 0.21 ? node[1] / 5 : 0.04 + (node[1] - 0.2) * 1.2;
    ASSERT_LT(proved_minimum(), 0.009);
    follow([](const StepReport &, const SolverState &) {});
    EXPECT_GT(proved_minimum(), 0.009);
  }

  TEST_F(RollbackTest, ShortStepsWithARollbackStiffenTheWholeMeshForThirtySteps)
  {
    // The change limit keeps the steps of a gas short, and the bound makes every shrinking cell
    // fail.
    family = make_flow_problem<2>({});
    stage.conditions = {};
    stage.degree = 1;
    stage.solver.change_limit = 1e-3;
    solution =
        family->first_guess(make_rectangle({0, 0}, {1, 1}, 2, 2,
                                           {{BoundaryKind::inflow, BoundaryKind::wall,
                                             BoundaryKind::symmetry, BoundaryKind::outflow}}),
                            1, stage);
    stage.solver.jacobian_bound = 0.2499;
    std::vector<double> damping;
    follow([&](const StepReport & /*report*/, const SolverState & /*before*/)
           { damping.push_back(state.damping); });
    const auto first = std::find(damping.begin(), damping.end(), 100);
    ASSERT_GE(damping.end() - first, 31);
    EXPECT_GE(first - damping.begin(), 2);
    EXPECT_EQ(std::count(first, first + 30, 100), 30);
  }

  TEST_F(RollbackTest, DensityAndPressureChangeByNoMoreThanTheLimit)
  {
    family = make_flow_problem<2>({});
    stage.conditions = {};
    stage.degree = 1;
    stage.solver.iterations = 5;
    solution = family->first_guess(make_regular_grid({4, 4}), 2, stage);
    const NavierStokes<2> gas({}, stage.formulation);
    Matrix last = solution.fields;
    double largest = 0;
    follow(
        [&](const StepReport & /*report*/, const SolverState & /*before*/)
        {
          for (int node = 0; node < last.cols(); ++node)
          {
            const Primitive<2> from = gas.primitive(&last(0, node));
            const Primitive<2> to = gas.primitive(&solution.fields(0, node));
            largest = std::max({largest, std::abs(to.density / from.density - 1),
                                std::abs(gas.pressure(to) / gas.pressure(from) - 1)});
          }
          last = solution.fields;
        });
    EXPECT_LE(largest, 0.1);
    EXPECT_GT(largest, 0.05);
  }
} // namespace
