// Each patch of the boundary may have its own inflow or wall, in both forms.
#include <mdgice/galerkin/galerkin_system.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/operators/discretization.h>

#include <gtest/gtest.h>

namespace mdgice::internal
{
  namespace
  {
    /// The norms of both forms' residuals for a uniform gas in a square of one kind of boundary.
    Point<2> residuals(const Flow &flow, const BoundaryKind kind, const Primitive<2> &gas)
    {
      const NavierStokes<2> physics(flow);
      Vector fields = Vector::Zero(NavierStokes<2>::n_fields);
      physics.set_state(gas, fields.data());
      Solution<2> solution =
          make_solution<2>(make_rectangle({0, 0}, {1, 1}, 2, 2, {{kind, kind, kind, kind}}), 2, 1,
                           [&](const Point<2> &) { return fields; });
      Discretization<2> least_squares(solution.mesh, 2, NavierStokes<2>::n_fields,
                                      TestSpace::least_squares);
      least_squares.set_equation(make_equation(physics), Vector::Ones(solution.mesh->n_cells()));
      const double first = least_squares.residual(pack(solution)).norm();

      const WeakForm<2> form(flow, 2);
      solution.fields = form.to_unknowns(solution.fields.topRows(NavierStokes<2>::n_states));
      return {first, GalerkinSystem<2>(solution, form, {}).residual().norm()};
    }

    /// The gas is a solution once all four sides have the `condition`, and not before.
    void expect_each_side_to_count(const PatchCondition &condition, const BoundaryKind kind,
                                   const Primitive<2> &gas)
    {
      Flow flow;
      for (const char *side : {"left", "right", "bottom", "top"})
      {
        EXPECT_GT(residuals(flow, kind, gas).minCoeff(), 1e-6) << side;
        flow.patches[side] = condition;
      }
      EXPECT_LT(residuals(flow, kind, gas).maxCoeff(), 1e-13);
    }

    TEST(Patches, HaveTheirOwnInflow)
    {
      expect_each_side_to_count({{}, Inflow{2, {{0.1, -0.05, 0}}, 1.5}}, BoundaryKind::inflow,
                                {2, {{0.1, -0.05}}, 1.5 * Flow().freestream_energy()});
    }

    TEST(Patches, HaveTheirOwnWall)
    {
      const Primitive<2> hot = {1, {}, 3 * Flow().freestream_energy()};
      expect_each_side_to_count({WallCondition::adiabatic()}, BoundaryKind::wall, hot);
      WallCondition heated;
      heated.temperature_variation = [](const auto &) { return WallValue{3}; };
      expect_each_side_to_count({heated}, BoundaryKind::wall, hot);
    }
  } // namespace
} // namespace mdgice::internal
