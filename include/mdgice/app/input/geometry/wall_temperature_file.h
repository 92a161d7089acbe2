#pragma once

#include <mdgice/app/input/geometry/geometry.h>

namespace mdgice::internal
{
  /// Lays the freestream's table of wall temperatures, if it has one, along the wall of a plane
  /// geometry, or of the section that a 3D one revolves or extrudes. Throws InputError.
  template <int dim>
  void lay_wall_temperatures(const Parameters &parameters, Geometry<dim> &geometry,
                             Freestream &freestream);
} // namespace mdgice::internal
