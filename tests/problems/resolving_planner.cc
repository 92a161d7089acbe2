#include <mdgice/problems/blunt_body/resolved/resolving_planner.h>

#include <gmock/gmock.h>

#include <random>

namespace mdgice::internal
{
  namespace
  {
    Flow flow_at(const Conditions &conditions)
    {
      Flow flow;
      flow.conditions = conditions;
      return flow;
    }

    StageResult settled(const double error_estimate)
    {
      return {SolveStatus::settled, {3e-3, 1e-3}, error_estimate, {}};
    }

    TEST(ResolvingPlanner, EndsAtAnyTargetWithoutTheOutflowPull)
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
        const auto planner = make_resolving_planner(settings, flow_at(target));

        std::optional<Stage> last_accepted;
        if (trial % 5 == 0)
          last_accepted = Stage{5, {draw(2, 30), draw(10, 1e7), draw(1, 9)}, {}, {}};
        std::optional<Stage> next = planner->first(last_accepted);
        for (int count = 0; next; ++count)
        {
          ASSERT_LT(count, 80);
          ASSERT_LE(next->degree, settings.maximum_degree);
          const Stage solved = *next;
          next = planner->review(solved, settled(1e-3), last_accepted).next;
          last_accepted = solved;
        }
        EXPECT_TRUE(same_conditions(last_accepted->conditions, target));
        EXPECT_GE(last_accepted->degree, settings.minimum_degree);
        EXPECT_EQ(last_accepted->formulation.outflow_pull, 0);
        EXPECT_TRUE(last_accepted->solver.move_mesh);
      }
    }

    TEST(ResolvingPlanner, ShortensAFailedStepAndGivesUpInTheEnd)
    {
      const Conditions target = {5, 1e6, 2};
      const auto planner = make_resolving_planner({}, flow_at(target));
      const Stage last_accepted = {3, {5, 1e3, 2}, {}, {}};
      Decision decision = {true, planner->first(last_accepted), {}};
      for (int count = 0; decision.next; ++count)
      {
        ASSERT_LT(count, 10);
        const Stage failed = *decision.next;
        decision = planner->review(failed, {SolveStatus::stalled, {}, {}, {}}, last_accepted);
        EXPECT_FALSE(decision.accepted);
        EXPECT_LT(decision.next.value_or(last_accepted).conditions.reynolds,
                  failed.conditions.reynolds);
      }
      EXPECT_THAT(decision.failure, ::testing::HasSubstr("shortest step"));
    }

    TEST(ResolvingPlanner, RaisesTheDegreeUntilTheHeatingIsAccurate)
    {
      const Conditions target = {5, 1e6, 2};
      const auto planner = make_resolving_planner({}, flow_at(target));
      const Stage solved = {5, target, {}, {}};
      EXPECT_EQ(planner->review(solved, settled(0.02), solved).next.value().degree, 6);
      EXPECT_FALSE(planner->review(solved, settled(0.005), solved).next);
    }
  } // namespace
} // namespace mdgice::internal
