#pragma once

#include <mdgice/meshing/spine_grid.h>
#include <mdgice/operators/local_frames.h>
#include <mdgice/physics/flow.h>

namespace mdgice::internal
{
  /// Frames for the fields of NavierStokes<2> that follow the wall at the foot of each spine.
  LocalFrames make_wall_frames(const SpineGrid &grid, const Mesh<2> &mesh, const Flow &flow);

  /// LocalFrames::weights for a `solution` in those frames. They make each equation's residual a
  /// relative error, whatever the cell's size and the speed of its gas.
  Matrix equation_weights(const SpineGrid &grid, const Solution<2> &solution, const Flow &flow);
} // namespace mdgice::internal
