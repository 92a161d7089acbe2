#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/physics/gas_view.h>
#include <mdgice/problems/general/captured_wall.h>

namespace mdgice::internal
{
  /// What the wall's heating needs of the next mesh, at each vertex of the present one.
  struct WallNeeds
  {
    WallNeeds(const CapturedWall &wall, const Solution<2> &solution, const GasView<2> &gas);

    /// From 1 on the streamlines that reach a wall, it falls with the mass that flows between.
    /// Outer shocks would otherwise take most of the cells.
    Vector influence;

    /// On a wall, the relative error of a heating and a friction that are linear on each face;
    /// elsewhere zero.
    Vector wall_errors;
  };
} // namespace mdgice::internal
