// The conventional DG method from which MDG-ICE can start.
#include <mdgice/aero/wall.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/paper/dg_operator.h>
#include <mdgice/paper/dg_start.h>
#include <mdgice/paper/positivity_limiter.h>
#include <mdgice/physics/gas/gas_dynamics.h>

#include <gtest/gtest.h>

#include <random>

namespace
{
  using namespace mdgice;
  using namespace mdgice::internal;

  constexpr double no_time_step = HUGE_VAL;

  Solution<2> uniform_flow(const Domain<2> &domain, const int degree,
                           const NavierStokes<2> &physics, const int n_fields)
  {
    Vector fields = Vector::Zero(n_fields);
    physics.set_state(physics.freestream(), fields.data());
    return make_solution<2>(domain, degree, 2, [&](const Point<2> &) { return fields; });
  }

  Vector residual(const DgOperator<2> &weak_form, const Matrix &states, const Vector &viscosities)
  {
    Vector sum = Vector::Zero(states.size());
    for (const auto &block : weak_form.linearize(states, viscosities, no_time_step))
      sum(block.unknowns) += block.residual;
    return sum;
  }

  TEST(DgStart, UniformFlowSolvesTheEquationsOnCurvedCellsWithoutViscosity)
  {
    const Flow flow;
    Domain<2> domain = make_regular_grid({4, 2});
    domain.patches[0].kind = BoundaryKind::inflow;
    const Solution<2> solution = uniform_flow(domain, 2, DgFlux<2>(flow).physics(), 4);
    const DgOperator<2> weak_form(solution, flow);
    EXPECT_LT(weak_form.viscosities(solution.fields).maxCoeff(), 1e-6);
    EXPECT_LT(residual(weak_form, solution.fields, Vector::Ones(16)).norm(), 1e-11);
  }

  TEST(DgStart, JacobianMatchesDifferencesOfTheResidual)
  {
    Flow flow;
    flow.conditions.mach = 1.5;
    flow.axisymmetric = true;
    Solution<2> solution =
        uniform_flow(make_regular_grid({3, 2, 1, 3, 6, true}), 2, DgFlux<2>(flow).physics(), 4);
    std::mt19937 random(1);
    std::uniform_real_distribution<double> noise(-0.05, 0.05);
    Vector direction(solution.fields.size());
    for (int entry = 0; entry < direction.size(); ++entry)
    {
      solution.fields(entry) += noise(random);
      direction[entry] = noise(random);
    }

    const DgOperator<2> weak_form(solution, flow);
    const Vector viscosities = weak_form.viscosities(solution.fields);
    Vector product = 0 * direction;
    for (const auto &block : weak_form.linearize(solution.fields, viscosities, no_time_step))
      product(block.unknowns) += block.jacobian.lazyProduct(Vector(direction(block.unknowns)));
    const Matrix shift = 1e-6 * direction.reshaped(4, solution.fields.cols());
    const Vector difference = (residual(weak_form, solution.fields + shift, viscosities) -
                               residual(weak_form, solution.fields - shift, viscosities)) /
                              2e-6;
    EXPECT_LT((product - difference).norm(), 1e-4 * difference.norm());
  }

  TEST(DgStart, LimiterRestoresPositivityAndKeepsTheMean)
  {
    std::mt19937 random(2);
    std::normal_distribution<double> noise;
    const Matrix shapes = tabulate(2, lattice_points(2, 5)).values;
    const Vector mean = Eigen::Vector4d(1, 0.8, 0.1, 1);
    for (const double amplitude : {0.01, 0.3, 1., 30.})
    {
      Matrix states(4, 6);
      for (double &entry : states.reshaped())
        entry = amplitude * noise(random);
      states.colwise() += Vector(mean - states.rowwise().mean());
      const Matrix before = states;
      limit_positivity(states, mean, shapes, {0.1, 0.1});
      EXPECT_GT(density_and_energy(states.lazyProduct(shapes.transpose())).minCoeff(), 0.1 - 1e-12);
      EXPECT_LT((states.rowwise().mean() - mean).norm(), 1e-12);
      EXPECT_EQ(states == before, amplitude == 0.01);
    }
  }

  TEST(DgStart, CapturesTheBowShockOfACylinderAndOfASphere)
  {
    for (const bool axisymmetric : {false, true})
    {
      Flow flow;
      flow.conditions = {3, 500, 2};
      flow.axisymmetric = axisymmetric;
      const NavierStokes<2> physics(flow);
      Solution<2> solution =
          uniform_flow(make_regular_grid({6, 10, 1.2, 2.5, 5, true}), 3, physics, physics.n_fields);
      EXPECT_LE(start_with_dg(solution, physics, 2).residual_ratio, 1e-3);
      ASSERT_TRUE(solution.fields.allFinite());
      // On so coarse a mesh the artificial viscosity costs a few percent of the pitot pressure.
      EXPECT_NEAR(measure_stagnation(solution, physics)->pressure_coefficient /
                      NormalShock(physics.flow()).pitot_pressure_coefficient,
                  1, 0.06);
      EXPECT_GT(measure_stagnation(solution, physics)->stanton_number, 0);
    }
  }
} // namespace
