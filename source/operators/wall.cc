#include <mdgice/fe/lattice.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/operators/wall.h>

#include <Eigen/Geometry>

namespace mdgice
{
  namespace
  {
    /// The normal out of the gas at one point of a face, scaled by the face's area.
    template <int dim>
    Point<dim> scaled_normal(const internal::ShapeTable &geometry, const int point,
                             const Matrix &nodes)
    {
      const Point<dim> first = geometry.derivatives[0].row(point).lazyProduct(nodes);
      if constexpr (dim == 2)
        return {first[1], -first[0]};
      else
        return first.cross(Point<dim>(geometry.derivatives[1].row(point).lazyProduct(nodes)));
    }

    template <int dim>
    void fill_in_flow(const NavierStokes<dim> &physics, const Vector &fields, WallPoint<dim> &point)
    {
      const Primitive<dim> gas = physics.primitive(fields.data());
      point.pressure = physics.pressure(gas);
      point.temperature = physics.temperature(gas);
      point.heat_flux = 0;
      point.traction.setZero();
      for (int j = 0; j < dim; ++j)
      {
        point.heat_flux += physics.conduction(fields.data(), j) * point.normal[j];
        for (int i = 0; i < dim; ++i)
          point.traction[i] += physics.stress(fields.data(), i, j) * point.normal[j];
      }
    }
  } // namespace

  template <int dim>
  std::vector<WallPoint<dim>> sample_wall(const Solution<dim> &solution,
                                          const NavierStokes<dim> &physics)
  {
    const Mesh<dim> &mesh = *solution.mesh;
    const internal::Quadrature rule = internal::simplex_quadrature(dim - 1, dim == 2 ? 23 : 10);
    const internal::ShapeTable geometry = internal::tabulate(mesh.geometry_degree(), rule.points);
    const Matrix shapes = internal::tabulate(solution.degree, rule.points).values.transpose();

    std::vector<WallPoint<dim>> points;
    for (std::size_t index = 0; index < mesh.faces().size(); ++index)
    {
      const Face &face = mesh.faces()[index];
      if (!mesh.is_boundary(face, BoundaryKind::wall))
        continue;
      const Matrix nodes = solution.nodes(mesh.face_nodes(face), Eigen::all);
      const Matrix fields = solution.cell_fields(face.cells[0])(
          Eigen::all, internal::face_lattice(solution.degree, face.corners[0]));
      for (int q = 0; q < rule.weights.size(); ++q)
      {
        WallPoint<dim> &point = points.emplace_back();
        const Point<dim> normal = scaled_normal<dim>(geometry, q, nodes);
        point.face = static_cast<int>(index);
        point.position = geometry.values.row(q).lazyProduct(nodes);
        point.normal = -normal.normalized();
        point.area = rule.weights[q] * normal.norm() *
                     (physics.flow().axisymmetric ? 2 * pi * point.position[1] : 1);
        fill_in_flow(physics, fields.lazyProduct(shapes.col(q)), point);
      }
    }
    return points;
  }

  template std::vector<WallPoint<2>> sample_wall(const Solution<2> &, const NavierStokes<2> &);
  template std::vector<WallPoint<3>> sample_wall(const Solution<3> &, const NavierStokes<3> &);
} // namespace mdgice
