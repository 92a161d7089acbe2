#include "wall_grid.h"

#include <mdgice/fe/lattice.h>

namespace mdgice::internal
{
  LagrangeGrid make_lagrange_grid(const std::vector<WallFace> &wall)
  {
    const WallFace &any = wall.at(0);
    const int order = std::max(any.shape.degree, any.values.degree);
    const Matrix places = lattice_points(any.shape.dim, order);
    const Eigen::Index n_points = places.rows() * Eigen::Index(wall.size());
    LagrangeGrid grid{any.shape.dim, order, Matrix(n_points, any.shape.dim + 1),
                      surface_quantities(), Matrix(n_points, n_surface_columns)};
    Eigen::Index point = 0;
    for (const WallFace &face : wall)
      for (int place = 0; place < places.rows(); ++place, ++point)
      {
        grid.points.row(point) = face.shape(places.row(place));
        grid.values.row(point) = face.values(places.row(place));
      }
    return grid;
  }
} // namespace mdgice::internal
