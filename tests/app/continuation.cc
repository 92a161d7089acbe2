#include <mdgice/app/continuation.h>
#include <mdgice/meshing/bodies.h>

#include <gtest/gtest.h>

namespace mdgice::internal
{
  namespace
  {
    class Interrupter : public Observer
    {
      bool iteration_done(const IterationReport & /*report*/) override { return false; }
    };

    TEST(Continuation, ResumedAfterEveryIterationRetracesTheRunExactly)
    {
      Flow flow;
      flow.conditions = {6, 400, 2};
      const auto problem = make_flow_problem<2>(flow);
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

    TEST(Continuation, IsUntrustworthyOnAMeshThatCannotHoldTheSolution)
    {
      using Kind = BoundaryKind;
      const Domain<2> domain = make_rectangle(
          {0, 0}, {1, 1}, 8, 8, {{Kind::inflow, Kind::outflow, Kind::inflow, Kind::outflow}});
      ContinuationSettings settings;
      settings.minimum_degree = settings.maximum_degree = 3;
      settings.base.solver.move_mesh = false;
      Observer silent;
      EXPECT_EQ(Continuation<2>(make_burgers_problem(0.01), settings, domain).run(silent).status,
                Outcome::Status::converged);
      const Outcome thin =
          Continuation<2>(make_burgers_problem(1e-3), settings, domain).run(silent);
      EXPECT_EQ(thin.status, Outcome::Status::untrustworthy);
      EXPECT_GT(thin.error_estimate, 0.05);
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
