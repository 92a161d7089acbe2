#include <mdgice/aero/wall_error.h>
#include <mdgice/mesh/evaluation.h>

namespace mdgice
{
  namespace
  {
    template <int dim>
    void fill_in_flow(const GasView<dim> &physics, const Vector &fields, WallPoint<dim> &point)
    {
      const LocalGas<dim> gas = physics.local_gas(fields.data());
      point.pressure = gas.pressure;
      point.temperature = gas.temperature;
      point.heat_flux = gas.conduction.dot(point.normal);
      point.diffusive_heat_flux = gas.diffused_heat;
      point.traction = gas.stress * point.normal;
    }

    template <int dim>
    void append_samples(const Solution<dim> &solution, const GasView<dim> &physics, const int face,
                        const internal::Quadrature &rule, std::vector<WallPoint<dim>> &points)
    {
      const internal::FaceValues values =
          internal::evaluate_on_face(solution, solution.mesh->faces()[face], rule);
      for (int q = 0; q < rule.weights.size(); ++q)
      {
        WallPoint<dim> &point = points.emplace_back();
        point.face = face;
        point.position = values.positions.row(q);
        point.normal = -values.normals.row(q);
        point.area =
            values.areas[q] * (physics.flow().axisymmetric ? 2 * pi * point.position[1] : 1);
        fill_in_flow(physics, values.fields.col(q), point);
      }
    }
  } // namespace

  template <int dim>
  std::vector<WallPoint<dim>> sample_wall(const Solution<dim> &solution,
                                          const GasView<dim> &physics)
  {
    const Mesh<dim> &mesh = *solution.mesh;
    // 12 points on an edge, and 25 on a triangle.
    constexpr int exactness = dim == 2 ? 23 : 10;
    const internal::Quadrature rule = internal::simplex_quadrature(dim - 1, exactness);
    std::vector<WallPoint<dim>> points;
    for (int face = 0; face < static_cast<int>(mesh.faces().size()); ++face)
      if (mesh.is_boundary(mesh.faces()[face], BoundaryKind::wall))
        append_samples(solution, physics, face, rule, points);
    return points;
  }

  template <int dim>
  std::vector<WallPoint<dim>> internal::sample_wall_face(const Solution<dim> &solution,
                                                         const GasView<dim> &physics,
                                                         const int face, const Matrix &points)
  {
    std::vector<WallPoint<dim>> samples;
    append_samples(solution, physics, face, {points, Vector::Zero(points.rows())}, samples);
    return samples;
  }

  template std::vector<WallPoint<2>> sample_wall(const Solution<2> &, const GasView<2> &);
  template std::vector<WallPoint<3>> sample_wall(const Solution<3> &, const GasView<3> &);
  template std::vector<WallPoint<2>>
  internal::sample_wall_face(const Solution<2> &, const GasView<2> &, int, const Matrix &);
  template std::vector<WallPoint<3>>
  internal::sample_wall_face(const Solution<3> &, const GasView<3> &, int, const Matrix &);
} // namespace mdgice
