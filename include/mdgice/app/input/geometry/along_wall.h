#pragma once

#include <mdgice/app/input/geometry/geometry.h>
#include <mdgice/app/input/transition.h>

namespace mdgice::internal
{
  /// Lays what varies along a wall on that of a plane geometry, or of the section that a 3D one
  /// revolves or extrudes: its temperature, its blowing, and transition, which it returns. Throws
  /// InputError.
  template <int dim>
  std::optional<Transition> lay_along_wall(Parameters &parameters, Geometry<dim> &geometry,
                                           Freestream &freestream);
} // namespace mdgice::internal
