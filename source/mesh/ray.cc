#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/mesh/locator.h>
#include <mdgice/mesh/ray.h>

#include <Eigen/LU>

#include <numeric>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    Point<dim + 1> with_first(const Point<dim> &rest, const double sum)
    {
      return (Point<dim + 1>() << sum - rest.sum(), rest).finished();
    }
  } // namespace

  template <int dim>
  RayTracer<dim>::RayTracer(const Solution<dim> &solution)
      : solution(solution)
      , neighbours(solution.mesh->n_cells())
  {
    for (const Face &face : solution.mesh->faces())
      for (int side = 0; side < (face.at_boundary() ? 1 : 2); ++side)
      {
        const Indices &corners = face.corners[side];
        const int opposite =
            dim * (dim + 1) / 2 - std::accumulate(corners.begin(), corners.end(), 0);
        neighbours[face.cells[side]][opposite] = face.cells[1 - side];
      }
  }

  template <int dim>
  void RayTracer<dim>::trace(const int face, const Point<dim> &point, const Point<dim> &direction,
                             const double step, const Visitor &visit) const
  {
    // A ray through a vertex could go round it for ever.
    constexpr int most_steps = 10000;
    const Mesh<dim> &mesh = *solution.mesh;
    const Face &start = mesh.faces()[face];
    int cell = start.cells[0];
    Point<dim + 1> place = with_first<dim>(
        face_to_cell(face_map(solution, start).nearest(point).transpose(), start.corners[0]).row(0),
        1);
    Matrix nodes = solution.cell_nodes(cell).rowwise() - point.transpose();
    for (int count = 0; count < most_steps; ++count)
    {
      const Matrix reference = place.template tail<dim>().transpose();
      const ShapeTable shapes = tabulate(mesh.geometry_degree(), reference);
      const Matrix values = solution.degree == mesh.geometry_degree()
                                ? shapes.values
                                : tabulate(solution.degree, reference).values;
      const Point<dim> offset = shapes.values.row(0).lazyProduct(nodes);
      if (!visit(offset.dot(direction), solution.cell_fields(cell).lazyProduct(values.transpose())))
        return;

      Tensor<dim> jacobian;
      for (int d = 0; d < dim; ++d)
        jacobian.col(d) = shapes.derivatives[d].row(0).lazyProduct(nodes);
      const Point<dim + 1> rates = with_first<dim>(jacobian.inverse() * direction, 0);
      double length = step / rates.cwiseAbs().maxCoeff();
      int exit = -1;
      for (int corner = 0; corner <= dim; ++corner)
        if (rates[corner] < 0 && place[corner] + length * rates[corner] < 0)
          std::tie(length, exit) = std::pair(-place[corner] / rates[corner], corner);
      place += length * rates;
      if (exit < 0)
        continue;

      const int next = neighbours[cell][exit];
      if (next < 0)
        return;
      const auto &from = mesh.domain().cells[cell];
      const auto &to = mesh.domain().cells[next];
      const Point<dim + 1> before = std::exchange(place, Point<dim + 1>::Zero());
      for (int corner = 0; corner <= dim; ++corner)
        if (corner != exit)
          place[std::find(to.begin(), to.end(), from[corner]) - to.begin()] = before[corner];
      cell = next;
      nodes = solution.cell_nodes(cell).rowwise() - point.transpose();
    }
  }

  template class RayTracer<2>;
  template class RayTracer<3>;
} // namespace mdgice::internal
