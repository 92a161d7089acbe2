#include <mdgice/fe/lattice.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/operators/wall_error.h>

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

    /// Samples faces at the points of a quadrature rule.
    template <int dim>
    class FaceSampler
    {
    public:
      FaceSampler(const Solution<dim> &solution, const NavierStokes<dim> &physics,
                  const internal::Quadrature &rule)
          : solution(solution)
          , physics(physics)
          , weights(rule.weights)
          , geometry(internal::tabulate(solution.mesh->geometry_degree(), rule.points))
          , shapes(internal::tabulate(solution.degree, rule.points).values.transpose())
      {
      }

      void append(const int index, std::vector<WallPoint<dim>> &points) const
      {
        const Face &face = solution.mesh->faces()[index];
        const Matrix nodes = solution.nodes(solution.mesh->face_nodes(face), Eigen::all);
        const Matrix fields = solution.cell_fields(face.cells[0])(
            Eigen::all, internal::face_lattice(solution.degree, face.corners[0]));
        for (int q = 0; q < weights.size(); ++q)
        {
          WallPoint<dim> &point = points.emplace_back();
          const Point<dim> normal = scaled_normal<dim>(geometry, q, nodes);
          point.face = index;
          point.position = geometry.values.row(q).lazyProduct(nodes);
          point.normal = -normal.normalized();
          point.area = weights[q] * normal.norm() *
                       (physics.flow().axisymmetric ? 2 * pi * point.position[1] : 1);
          fill_in_flow(physics, fields.lazyProduct(shapes.col(q)), point);
        }
      }

    private:
      const Solution<dim> &solution;
      const NavierStokes<dim> &physics;
      Vector weights;
      internal::ShapeTable geometry;
      Matrix shapes;
    };
  } // namespace

  template <int dim>
  std::vector<WallPoint<dim>> sample_wall(const Solution<dim> &solution,
                                          const NavierStokes<dim> &physics)
  {
    const Mesh<dim> &mesh = *solution.mesh;
    const FaceSampler<dim> sampler(solution, physics,
                                   internal::simplex_quadrature(dim - 1, dim == 2 ? 23 : 10));
    std::vector<WallPoint<dim>> points;
    for (int face = 0; face < static_cast<int>(mesh.faces().size()); ++face)
      if (mesh.is_boundary(mesh.faces()[face], BoundaryKind::wall))
        sampler.append(face, points);
    return points;
  }

  template <int dim>
  std::vector<WallPoint<dim>> internal::sample_wall_face(const Solution<dim> &solution,
                                                         const NavierStokes<dim> &physics,
                                                         const int face, const Matrix &points)
  {
    std::vector<WallPoint<dim>> samples;
    FaceSampler<dim>(solution, physics, {points, Vector::Zero(points.rows())})
        .append(face, samples);
    return samples;
  }

  template std::vector<WallPoint<2>> sample_wall(const Solution<2> &, const NavierStokes<2> &);
  template std::vector<WallPoint<3>> sample_wall(const Solution<3> &, const NavierStokes<3> &);
  template std::vector<WallPoint<2>>
  internal::sample_wall_face(const Solution<2> &, const NavierStokes<2> &, int, const Matrix &);
  template std::vector<WallPoint<3>>
  internal::sample_wall_face(const Solution<3> &, const NavierStokes<3> &, int, const Matrix &);
} // namespace mdgice
