#include "fixtures.h"

#include <mdgice/physics/navier_stokes.h>
#include <mdgice/problems/blunt_body/resolved/finishing_weights.h>

namespace mdgice::testing
{
  TEST(FinishingWeights, RaiseOnlyTheColdCellsAndTheEndsOfTheWall)
  {
    const Point<2> centre(-1.8, 0);
    const NavierStokes<2> physics((Flow()));
    const auto fields = [&](const Point<2> &point)
    {
      Primitive<2> gas = physics.freestream();
      gas.energy *= 1 - 0.4 * std::exp(-8 * (point - centre).squaredNorm());
      Vector result = Vector::Zero(NavierStokes<2>::n_fields);
      physics.set_state(gas, result.data());
      return result;
    };
    const Solution<2> solution = make_solution<2>(make_shell<2>({}), 5, 4, fields);
    const Vector weights = internal::finishing_weights(solution, physics);
    for (int cell = 0; cell < weights.size(); ++cell)
    {
      const auto distance = [&](const Point<2> &point) {
        return (solution.cell_nodes(cell).rowwise() - point.transpose())
            .rowwise()
            .norm()
            .minCoeff();
      };
      if (distance(centre) < 0.3 || std::min(distance({0, 1}), distance({0, -1})) < 1e-9)
        EXPECT_GT(weights[cell], 2);
      else if (distance(centre) > 0.7)
      {
        EXPECT_EQ(weights[cell], 1);
      }
    }
  }
} // namespace mdgice::testing
