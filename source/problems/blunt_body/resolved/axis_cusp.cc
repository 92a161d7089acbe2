#include <mdgice/aero/stagnation_fit.h>
#include <mdgice/aero/wall_error.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/problems/blunt_body/resolved/axis_cusp.h>

namespace mdgice::internal
{
  namespace
  {
    /// Compares the heating at the last point with the paraboloid about it that best fits all.
    double cusp(const std::vector<WallPoint<3>> &points, const Flow &flow)
    {
      const WallPoint<3> &apex = points.back();
      const Point<3> tangent = apex.normal.unitOrthogonal();
      const Vector heating = wall_heating(points, flow);
      Tensor<4> products = Tensor<4>::Zero();
      Point<4> moments = Point<4>::Zero();
      for (int index = 0; index < heating.size(); ++index)
      {
        const Point<3> offset = points[index].position - apex.position;
        const double s = offset.dot(tangent);
        const double t = offset.dot(apex.normal.cross(tangent));
        const Point<4> terms(1, s * s, s * t, t * t);
        products += points[index].area * terms * terms.transpose();
        moments += points[index].area * heating[index] * terms;
      }
      return std::abs(heating[heating.size() - 1] / products.ldlt().solve(moments)[0] - 1);
    }
  } // namespace

  bool is_on_axis(const Solution<3> &solution, const int node)
  {
    std::vector<Point<3>> normals;
    for (const int index : solution.mesh->node_patches(node))
      if (const auto &patch = solution.mesh->domain().patches[index];
          patch.kind == BoundaryKind::symmetry)
        normals.push_back(patch.shape->project(solution.nodes.row(node)).normal);
    constexpr double round_off = 1e-6;
    return normals.size() > 1 && normals[0].cross(normals[1]).norm() > round_off;
  }

  std::vector<double> axis_cusps(const Solution<3> &solution, const GasView<3> &physics)
  {
    const Mesh<3> &mesh = *solution.mesh;
    const std::vector<WallPoint<3>> wall = sample_wall(solution, physics);
    const Matrix places = lattice_points(2, mesh.geometry_degree());
    std::vector<double> cusps(wall.size());
    for (auto first = wall.begin(), last = first; first != wall.end(); first = last)
    {
      const int face = first->face;
      last = std::find_if(first, wall.end(), [&](const auto &point) { return point.face != face; });
      const Indices nodes = mesh.face_nodes(mesh.faces()[face]);
      const auto apex = std::find_if(nodes.begin(), nodes.end(),
                                     [&](const int node) { return is_on_axis(solution, node); });
      if (apex == nodes.end())
        continue;
      std::vector<WallPoint<3>> points(first, last);
      points.push_back(
          sample_wall_face(solution, physics, face, places.row(apex - nodes.begin()))[0]);
      // The estimate is of the values that are written.
      blend_into_stagnation_fit(solution, physics, points);
      std::fill_n(cusps.begin() + (first - wall.begin()), last - first,
                  cusp(points, physics.flow()));
    }
    return cusps;
  }
} // namespace mdgice::internal
