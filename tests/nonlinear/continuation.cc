#include <mdgice/base/errors.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/nonlinear/kinsol.h>
#include <mdgice/nonlinear/stage_planner.h>

#include <gmock/gmock.h>

#include <random>

namespace mdgice::internal
{
  namespace
  {
    TEST(Kinsol, TakesOurStepsAndPassesExceptionsOn)
    {
      double x = 0;
      int n_steps = 0;
      KinsolCallbacks newton;
      newton.function = [&](const Vector &iterate)
      {
        x = iterate[0];
        return n_steps < 4 ? Vector::Constant(1, x * x - 2) : Vector();
      };
      newton.step = [&]
      {
        ++n_steps;
        return Vector::Constant(1, (2 - x * x) / (2 * x)).eval();
      };
      run_kinsol(Vector::Ones(1), newton);
      EXPECT_DOUBLE_EQ(x, 665857. / 470832) << "Heron's fourth approximation.";

      n_steps = 0;
      newton.step = []() -> Vector { throw SolverError("no step"); };
      EXPECT_THROW(run_kinsol(Vector::Ones(1), newton), SolverError);
    }

    Flow flow_at(const Conditions &conditions)
    {
      Flow flow;
      flow.conditions = conditions;
      return flow;
    }

    StageResult settled(const double error_estimate)
    {
      return {SolveStatus::settled, {3e-3, 1e-3}, StagnationMeasures{}, error_estimate};
    }

    TEST(AutomaticPlanner, EndsAtAnyTargetWithoutTheOutflowPull)
    {
      std::mt19937 generator(5);
      const auto draw = [&](const double from, const double to)
      { return std::exp(std::uniform_real_distribution(std::log(from), std::log(to))(generator)); };
      for (int trial = 0; trial < 300; ++trial)
      {
        SCOPED_TRACE(trial);
        const Conditions target = {draw(1.2, 40), draw(1, 1e9), draw(0.3, 50)};
        ContinuationSettings settings;
        settings.maximum_degree = 1 + trial % 6;
        settings.minimum_degree = std::min(settings.maximum_degree, 1 + trial / 6 % 6);
        const auto planner = make_automatic_planner(settings, target, flow_at(target));

        std::optional<Stage> standing;
        if (trial % 5 == 0)
          standing = Stage{5, {draw(2, 30), draw(10, 1e7), draw(1, 9)}, {}, {}};
        std::optional<Stage> next = planner->first(standing);
        for (int count = 0; next; ++count)
        {
          ASSERT_LT(count, 80);
          ASSERT_LE(next->degree, settings.maximum_degree);
          const Stage solved = *next;
          next = planner->review(solved, settled(1e-3), standing).next;
          standing = solved;
        }
        EXPECT_TRUE(same_conditions(standing->conditions, target));
        EXPECT_GE(standing->degree, settings.minimum_degree);
        EXPECT_EQ(standing->formulation.outflow_pull, 0);
        EXPECT_TRUE(standing->solver.move_mesh);
      }
    }

    TEST(AutomaticPlanner, ShortensAFailedStepAndGivesUpInTheEnd)
    {
      const Conditions target = {5, 1e6, 2};
      const auto planner = make_automatic_planner({}, target, flow_at(target));
      const Stage standing = {3, {5, 1e3, 2}, {}, {}};
      Decision decision = {true, planner->first(standing), {}};
      for (int count = 0; decision.next; ++count)
      {
        ASSERT_LT(count, 10);
        const Stage failed = *decision.next;
        decision = planner->review(failed, {SolveStatus::stalled, {}, {}, {}}, standing);
        EXPECT_FALSE(decision.accepted);
        EXPECT_LT(decision.next.value_or(standing).conditions.reynolds, failed.conditions.reynolds);
      }
      EXPECT_THAT(decision.failure, ::testing::HasSubstr("shortest step"));
    }

    TEST(AutomaticPlanner, RaisesTheDegreeUntilTheHeatingIsAccurate)
    {
      const Conditions target = {5, 1e6, 2};
      const auto planner = make_automatic_planner({}, target, flow_at(target));
      const Stage solved = {5, target, {}, {}};
      EXPECT_EQ(planner->review(solved, settled(0.02), solved).next.value().degree, 6);
      EXPECT_FALSE(planner->review(solved, settled(0.005), solved).next);
    }

    class Interrupter : public Observer
    {
      bool iteration_done(const IterationReport & /*report*/) override { return false; }
    };

    TEST(Continuation, ResumedAfterEveryIterationRetracesTheRunExactly)
    {
      const auto problem = make_flow_problem<2>(flow_at({6, 400, 2}));
      ContinuationSettings settings;
      settings.minimum_degree = settings.maximum_degree = 2;
      settings.geometry_degree = 2;
      const Domain<2> domain = make_regular_grid({3, 7, 1.2, 3, 6, true});

      Continuation<2> whole(problem, settings, domain);
      Observer silent;
      const Outcome::Status status = whole.run(silent).status;
      ASSERT_GT(whole.history().size(), 15);

      Continuation<2> broken(problem, settings, domain);
      Interrupter interrupter;
      while (broken.run(interrupter).status == Outcome::Status::interrupted)
        broken = Continuation<2>(problem, settings, broken.solution(), broken.save());
      EXPECT_EQ(broken.run(silent).status, status);
      EXPECT_EQ(broken.history().size(), whole.history().size());
      EXPECT_TRUE(broken.solution().fields == whole.solution().fields);
      EXPECT_TRUE(broken.solution().nodes == whole.solution().nodes);
    }

    TEST(Continuation, TakesTheSameStepsWithEitherLinearSolver)
    {
      using Kind = BoundaryKind;
      const Domain<2> domain = make_rectangle(
          {0, 0}, {1, 1}, 4, 4, {{Kind::inflow, Kind::outflow, Kind::inflow, Kind::outflow}});
      std::vector<Matrix> nodes;
      for (const LinearSolverKind kind : {LinearSolverKind::patches, LinearSolverKind::mumps})
      {
        ContinuationSettings settings;
        settings.stages = {{3, {5, 100, 1}, {}, {}}};
        settings.stages[0].solver.linear_solver = kind;
        settings.stages[0].solver.iterations = 4;
        Continuation<2> continuation(make_burgers_problem(0.01), settings, domain);
        const Matrix start = continuation.solution().nodes;
        Observer silent;
        continuation.run(silent);
        nodes.emplace_back(continuation.solution().nodes - start);
      }
      EXPECT_GT(nodes[0].norm(), 0.01);
      EXPECT_TRUE(nodes[0].isApprox(nodes[1], 1e-6));
    }
  } // namespace
} // namespace mdgice::internal
