// The conventional DG method from which MDG-ICE can start.
#include <mdgice/aero/wall.h>
#include <mdgice/galerkin/galerkin_system.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/problems/blunt_body/resolved/dg_start.h>

#include <gtest/gtest.h>

namespace
{
  using namespace mdgice;
  using namespace mdgice::internal;

  Solution<2> uniform_flow(const Domain<2> &domain, const int degree,
                           const NavierStokes<2> &physics, const int n_fields)
  {
    Vector fields = Vector::Zero(n_fields);
    physics.set_state(physics.freestream(), fields.data());
    return make_solution<2>(domain, degree, 2, [&](const Point<2> &) { return fields; });
  }

  TEST(DgStart, UniformFlowSolvesTheEquationsOnCurvedCells)
  {
    const NavierStokes<2> physics{Flow()};
    Domain<2> domain = make_regular_grid({4, 2});
    domain.patches[0].kind = BoundaryKind::inflow;
    const WeakForm<2> form(physics.flow(), 2, 0);
    Solution<2> solution = uniform_flow(domain, 2, physics, 4);
    solution.fields = form.to_unknowns(solution.fields);
    GalerkinSystem<2> system(solution, form, {});
    system.set_artificial_viscosity(Vector::Ones(Eigen::Index(domain.vertices.size())));
    EXPECT_LT(system.residual().norm(), 1e-11);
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
