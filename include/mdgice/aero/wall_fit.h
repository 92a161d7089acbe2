#pragma once

#include <mdgice/aero/surface_columns.h>
#include <mdgice/fe/simplex_map.h>

namespace mdgice::internal
{
  /// A wall face in the user's coordinates, with polynomials fitted to its points' values.
  struct WallFace
  {
    SimplexMap shape;
    SimplexMap values;
  };

  /// The points of one face must follow one another.
  template <int dim>
  std::vector<WallFace> fit_wall(const Solution<dim> &solution,
                                 const std::vector<SurfacePoint<dim>> &points,
                                 const Units<dim> &units);

  /// The values at the wall's nearest point, if one lies within `reach`.
  std::optional<Vector> values_near(const std::vector<WallFace> &wall, const Vector &position,
                                    double reach);
} // namespace mdgice::internal
