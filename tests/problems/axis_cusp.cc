#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/grids/third_dimension.h>
#include <mdgice/physics/navier_stokes.h>
#include <mdgice/problems/blunt_body/resolved/degree_study.h>

#include <gtest/gtest.h>

namespace mdgice::internal
{
  namespace
  {
    /// The largest estimated error on a sector of a sphere whose heating is the same at two
    /// degrees, and falls by `depth` over the last tenth of a radius to the axis.
    double estimated_error(const double depth)
    {
      const NavierStokes<3> physics{Flow()};
      const auto fields = [&](const Point<3> &point)
      {
        const Point<3> normal = point.normalized();
        Primitive<3> gas = physics.freestream();
        gas.density = 0.1 + normal[0] * normal[0];
        Vector result = Vector::Zero(physics.n_fields);
        physics.set_state(gas, result.data());
        result.tail<3>() =
            (0.1 - normal[0]) * (1 - depth * std::exp(-10 * normal.tail<2>().norm())) * normal;
        return result;
      };
      const Domain<3> sector =
          make_solid(make_regular_grid({5, 1, 1, 2, 2, true}), {true, 1, pi / 6});
      Solution<3> solution = make_solution<3>(sector, 4, 4, fields);
      DegreeStudy study;
      study.add(solution, physics, 0);
      set_degree(solution, 5);
      study.add(solution, physics, 0);
      return *std::max_element(study.wall_errors().begin(), study.wall_errors().end());
    }

    TEST(DegreeStudy, SeesADipOnTheAxisThatBothDegreesHave)
    {
      EXPECT_LT(estimated_error(0), 0.005);
      // A paraboloid follows a part of the dip.
      EXPECT_GT(estimated_error(0.1), 0.05);
      EXPECT_LT(estimated_error(0.1), 0.11);
    }
  } // namespace
} // namespace mdgice::internal
