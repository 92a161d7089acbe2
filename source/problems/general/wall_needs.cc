#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/problems/general/wall_needs.h>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    std::array<int, 2> ends_of(const Mesh<2> &mesh, const Face &face)
    {
      const auto &cell = mesh.domain().cells[face.cells[0]];
      return {{cell[face.corners[0][0]], cell[face.corners[0][1]]}};
    }

    /// Per radian about an axis.
    double mass_flow(const Solution<2> &solution, const GasView<2> &gas, const Face &face)
    {
      const auto [from, to] = ends_of(*solution.mesh, face);
      const std::vector<Point<2>> &vertices = solution.mesh->domain().vertices;
      const Matrix fields = solution.cell_fields(face.cells[0]);
      const Indices nodes = face_lattice(solution.degree, face.corners[0]);
      Point<2> flux = Point<2>::Zero();
      for (const int node : nodes)
      {
        const LocalGas<2> local = gas.local_gas(&fields(0, node));
        flux += local.density / double(nodes.size()) * local.velocity;
      }
      return cross(flux, Point<2>(vertices[to] - vertices[from])) *
             (gas.flow().axisymmetric ? (vertices[to][1] + vertices[from][1]) / 2 : 1);
    }

    /// It is zero on the walls, and is summed outwards in the order of its size.
    Vector stream_function(const Solution<2> &solution, const GasView<2> &gas)
    {
      const Mesh<2> &mesh = *solution.mesh;
      std::vector<std::map<int, double>> flows(mesh.domain().vertices.size());
      std::multimap<double, std::pair<int, double>> front;
      for (const Face &face : mesh.faces())
      {
        const auto [from, to] = ends_of(mesh, face);
        flows[to][from] = -(flows[from][to] = mass_flow(solution, gas, face));
        if (mesh.is_boundary(face, BoundaryKind::wall))
          front.insert({{0, {from, 0}}, {0, {to, 0}}});
      }
      Vector values = Vector::Constant(Eigen::Index(flows.size()), NAN);
      while (!front.empty())
        if (const auto [vertex, value] = front.extract(front.begin()).mapped();
            std::isnan(values[vertex]))
        {
          values[vertex] = value;
          for (const auto &[other, flow] : flows[vertex])
            front.insert({std::abs(value + flow), {other, value + flow}});
        }
      return values.array().isNaN().select(0, values);
    }

    /// Of the freestream, through the walls' frontal area and that of a thick boundary layer.
    double frontal_flow(const CapturedWall &wall, const std::vector<WallPoint<2>> &points,
                        const bool is_axisymmetric)
    {
      double low = INFINITY;
      double high = -INFINITY;
      for (const WallPoint<2> &point : points)
      {
        low = std::min(low, point.position[1]);
        high = std::max(high, point.position[1] + wall.edge_reach());
      }
      return (high - low) * (is_axisymmetric ? (high + low) / 2 : 1);
    }

    /// An eighth of the change of slope at each vertex, times the faces' length. It is relative to
    /// the local size of the values, or to their `typical` one.
    template <typename Value>
    Vector interpolation_errors(const CapturedWall &wall, const Mesh<2> &mesh,
                                const std::vector<WallPoint<2>> &points, const Value &value_of,
                                const double typical)
    {
      const std::vector<Point<2>> &vertices = mesh.domain().vertices;
      std::map<int, std::vector<WallPoint<2>>> of_faces;
      for (const WallPoint<2> &point : points)
        of_faces[point.face].push_back(point);

      Vector errors = Vector::Zero(Eigen::Index(vertices.size()));
      std::map<int, std::pair<Point<2>, double>> first_sides;
      for (const auto &[face, own] : of_faces)
        for (const int vertex : ends_of(mesh, mesh.faces()[face]))
        {
          const auto distance = [&](const WallPoint<2> &point)
          { return (point.position - vertices[vertex]).norm(); };
          const auto [first, last] = std::minmax_element(own.begin(), own.end(),
                                                         [&](const auto &a, const auto &b)
                                                         { return distance(a) < distance(b); });
          const double length = distance(*last) - distance(*first);
          const Point<2> slope = (value_of(*last) - value_of(*first)) / length;
          if (const auto [other, is_new] = first_sides.try_emplace(vertex, slope, length);
              !is_new && !wall.is_near_edge(vertices[vertex]))
            errors[vertex] = (slope + other->second.first).norm() *
                             (length + other->second.second) /
                             (16 * std::max(value_of(*first).norm(), typical));
        }
      return errors;
    }
  } // namespace

  WallNeeds::WallNeeds(const CapturedWall &wall, const Solution<2> &solution, const GasView<2> &gas)
  {
    // Over the frontal flow: where the influence begins to fall.
    constexpr double reach = 0.3;
    const Flow &flow = gas.flow();
    const std::vector<WallPoint<2>> points = sample_wall(solution, gas);
    // A wall that slips has no boundary layer to favour.
    const Eigen::ArrayXd ratios =
        stream_function(solution, gas) /
        (flow.wall.slips ? INFINITY : reach * frontal_flow(wall, points, flow.axisymmetric));
    influence = (1 + ratios.square()).rsqrt();

    const auto heating = [&](const WallPoint<2> &point)
    { return Point<2>(judged_value(point, flow), 0); };
    const auto friction = [](const WallPoint<2> &point) { return point.traction; };
    const Point<2> typical = typical_values(wall, points, flow);
    wall_errors =
        interpolation_errors(wall, *solution.mesh, points, heating, typical[0])
            .cwiseMax(interpolation_errors(wall, *solution.mesh, points, friction, typical[1]));
  }
} // namespace mdgice::internal
