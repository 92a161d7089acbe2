#pragma once

#include <mdgice/geometry/body.h>

namespace mdgice
{
  /// What a mesh has to know of the flow that it is made for.
  struct ShockLayerGrid
  {
    double mach = 5;
    double reynolds = 1e5;
    double gamma = 1.4;

    /// The flow's direction from +x towards +y, in radians.
    double angle_of_attack = 0;

    /// Multiplies the number of cells in each direction.
    double refinement = 1;
  };

  /// A domain that holds the body's bow shock, and a mesh of it.
  Domain<2> make_shock_layer_grid(const Body &body, const ShockLayerGrid &grid);
} // namespace mdgice
