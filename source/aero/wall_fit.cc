#include <mdgice/aero/wall_fit.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/mesh/locator.h>

#include <Eigen/Cholesky>

namespace mdgice::internal
{
  template <int dim>
  std::vector<WallFace> fit_wall(const Solution<dim> &solution,
                                 const std::vector<SurfacePoint<dim>> &points,
                                 const Units<dim> &units)
  {
    std::vector<WallFace> wall;
    for (auto first = points.begin(); first != points.end();)
    {
      const auto last = std::find_if(first, points.end(),
                                     [&](const auto &point) { return point.face != first->face; });
      SimplexMap shape = face_map(solution, solution.mesh->faces()[first->face]);
      shape.values = (units.length * shape.values).rowwise() + units.origin.transpose();

      Matrix places(last - first, dim - 1);
      Matrix values(last - first, n_surface_columns);
      for (int row = 0; first != last; ++first, ++row)
      {
        places.row(row) = shape.nearest(first->position);
        values.row(row) = surface_values(*first);
      }

      // The values are not polynomials in the fields, so they get a degree to spare.
      int degree = std::max(solution.degree, shape.degree) + 1;
      while (3 * lattice_size(dim - 1, degree) > 2 * places.rows() && degree > 1)
        --degree;
      const Matrix basis = tabulate(degree, places).values;
      const Matrix gram = basis.transpose().lazyProduct(basis);
      Matrix nodal = basis.transpose().lazyProduct(values);
      gram.llt().solveInPlace(nodal);
      wall.push_back({shape, {dim - 1, degree, nodal}});
    }
    return wall;
  }

  std::optional<Vector> values_near(const std::vector<WallFace> &wall, const Vector &position,
                                    double reach)
  {
    std::optional<Vector> values;
    for (const WallFace &face : wall)
    {
      const Matrix &nodes = face.shape.values;
      const double size = (nodes.colwise().maxCoeff() - nodes.colwise().minCoeff()).norm();
      if ((nodes.colwise().mean().transpose() - position).norm() > size + reach)
        continue;
      const Vector place = face.shape.nearest(position);
      if (const double distance = (face.shape(place) - position).norm(); distance <= reach)
      {
        reach = distance;
        values = face.values(place);
      }
    }
    return values;
  }

  template std::vector<WallFace> fit_wall(const Solution<2> &, const std::vector<SurfacePoint<2>> &,
                                          const Units<2> &);
  template std::vector<WallFace> fit_wall(const Solution<3> &, const std::vector<SurfacePoint<3>> &,
                                          const Units<3> &);
} // namespace mdgice::internal
