#pragma once

#include "lagrange_grid.h"

#include <mdgice/aero/wall_fit.h>

namespace mdgice::internal
{
  LagrangeGrid make_lagrange_grid(const std::vector<WallFace> &wall);
} // namespace mdgice::internal
