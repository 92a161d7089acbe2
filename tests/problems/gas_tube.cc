#include <mdgice/nonlinear/error_estimate.h>
#include <mdgice/problems/space_time/tube_problem.h>

#include <gtest/gtest.h>

namespace mdgice::internal
{
  namespace
  {
    using Gas = GasTube::Gas;

    /// The two sides of a standing shock at Mach 2.
    constexpr Gas fast = {1, 2, 1 / 1.4};
    constexpr Gas slow = {8. / 3, 0.75, 4.5 / 1.4};
    constexpr double end_time = 0.1;

    /// A jump that stays on a face at x = 1/2: the problem, and that solution of it.
    std::pair<TubeProblem, Solution<2>> standing_jump(const Gas &left, const Gas &right)
    {
      const GasTube tube = {[=](const double x) { return x < 0.5 ? left : right; }, 1.4, end_time};
      const TubeProblem problem(tube, 4);
      Solution<2> solution =
          problem.first_guess(make_tube_domain({{0, 0}, {0.5, 0.5}, {1, 1}}, end_time, 2), 1, {});
      const UnsteadyEuler physics(tube, slow.density, 3);
      for (int column = 0; column < solution.fields.cols(); ++column)
      {
        const double x = solution.cell_nodes(column / solution.nodes_per_cell()).col(0).mean();
        solution.fields.col(column).head(3) = Point<3>(physics.state(tube.initial(x)).data());
      }
      return {problem, solution};
    }

    TEST(GasTube, AdmitsAShock)
    {
      const auto [problem, solution] = standing_jump(fast, slow);
      EXPECT_LT(cell_residuals(problem.equation({}), solution).norm(), 1e-13);
      EXPECT_TRUE(problem.check_entropy(solution, 1e-13).passed());
    }

    TEST(GasTube, ExcludesAnExpansionShock)
    {
      const auto [problem, solution] = standing_jump(slow, fast);
      const double rise = fast.velocity - slow.velocity;
      EXPECT_NEAR(cell_residuals(problem.equation({}), solution).norm(),
                  rise * end_time / std::sqrt(2), 1e-12);
      EXPECT_NEAR(problem.check_entropy(solution, 0.01).value, rise / 3, 1e-12);
    }
  } // namespace
} // namespace mdgice::internal
