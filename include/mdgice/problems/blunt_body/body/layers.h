#pragma once

#include <mdgice/mesh/domain.h>

namespace mdgice::internal
{
  /// The layers of cells between the nose of a body in a flow along `direction` and one nose radius
  /// from its wall, or the inflow if that is nearer. The boundary layer, the shock and the gas
  /// between them all lie within these. It is -1 without a wall.
  template <int dim>
  int count_layers(const Domain<dim> &domain, const Point<dim> &direction);

  /// Brings that count up to `wanted`, by halving the layers nearest the walls. Every new
  /// cell is part of an old one. It stops short rather than multiply the cells many times over.
  Domain<2> add_layers(Domain<2> domain, const Point<2> &direction, int wanted);

  /// The same for tetrahedra, by inserting thin prisms along the walls, which adds far fewer cells
  /// than refining would. A domain that has no room for them stays as it is.
  Domain<3> add_layers(Domain<3> domain, const Point<3> &direction, int wanted);
} // namespace mdgice::internal
