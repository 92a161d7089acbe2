#pragma once

#include <mdgice/base/types.h>

namespace mdgice
{
  /// What the solver's units are in SI. By default, output stays in the solver's units.
  template <int dim>
  struct Units
  {
    /// The nose radius, in m.
    double length = 1;

    /// The freestream's, in kg/m3, m/s and K.
    double density = 1;
    double speed = 1;
    double temperature = 1;

    /// Where the solver's origin lies in the user's coordinates, in m.
    Point<dim> origin = Point<dim>::Zero();

    Point<dim> position(const Point<dim> &point) const { return origin + length * point; }
    double pressure() const { return density * speed * speed; }
    double heat_flux() const { return pressure() * speed; }
  };
} // namespace mdgice
