#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/problems/general/region.h>

#include <Eigen/Geometry>

namespace mdgice::internal
{
  /// Mass is conserved across the shock, and the velocity along it.
  IncidentShock::IncidentShock(const Flow &flow, const double angle, Point<2> point)
      : point(std::move(point))
  {
    const Point<2> wind(flow.direction.data());
    const double sine = std::abs(std::sin(angle));
    normal = sine * wind - std::copysign(std::cos(angle), angle) * Point<2>(-wind[1], wind[0]);
    const GasState<> gas = behind_shock(flow, sine);
    const Point<2> velocity = wind - sine * (1 - 1 / gas.density) * normal;
    behind = {gas.density, {{velocity[0], velocity[1], 0}}, gas.energy / flow.freestream_energy()};
    mach_behind = velocity.norm() / GasModel(flow).sound_speed(gas.density, gas.energy);
  }

  Solution<2> Region::lay_out(const TriangleMesh &mesh, const Indices &cells,
                              const int geometry_degree) const
  {
    TriangleMesh part;
    for (const int cell : cells)
      part.cells.push_back(mesh.cells[cell]);
    std::map<int, int> numbers;
    for (const std::array<int, 3> &cell : part.cells)
      for (const int vertex : cell)
        numbers[vertex];

    Domain<2> domain;
    for (auto &[vertex, number] : numbers)
    {
      number = static_cast<int>(domain.vertices.size());
      domain.vertices.push_back(position(mesh.vertices[vertex]));
    }
    for (const auto &[first, second, third] : part.cells)
      domain.cells.push_back({{numbers[first], numbers[second], numbers[third]}});
    domain.patches = patches;
    for (const auto &[edge, neighbours] : part.edges())
      if (neighbours[1] < 0)
        domain.patches[side_patches[mesh.sides.at(edge)]].faces.push_back(
            {{numbers[edge.first], numbers[edge.second]}});
    domain.patches.erase(std::remove_if(domain.patches.begin(), domain.patches.end(),
                                        [](const BoundaryPatch<2> &patch)
                                        { return patch.faces.empty(); }),
                         domain.patches.end());

    Solution<2> result;
    result.mesh = std::make_shared<Mesh<2>>(std::move(domain), geometry_degree);
    result.nodes.resize(result.mesh->n_nodes(), 2);
    const Matrix lattice = lattice_points(2, geometry_degree);
    for (int index = 0; index < result.mesh->n_cells(); ++index)
      for (int node = 0; node < lattice.rows(); ++node)
        result.nodes.row(result.mesh->cell_nodes(index)[node]) =
            position(mesh.position(cells[index], lattice.row(node)));
    return result;
  }

  Region region_of(const Domain<2> &domain)
  {
    // The fewest cells across the region.
    constexpr double least_divisions = 15;
    constexpr double round_off = 1e-9;
    Eigen::AlignedBox2d box;
    for (const Point<2> &vertex : domain.vertices)
      box.extend(vertex);
    Region region;
    region.outline = {domain.vertices, domain.cells, {}};
    region.longest = box.sizes().maxCoeff() / least_divisions;
    region.least_metric = [size = region.longest](const Point<2> &) -> Tensor<2>
    { return Tensor<2>::Identity() / (size * size); };

    std::map<int, std::vector<std::pair<BoundaryKind, Point<2>>>> ends;
    for (const BoundaryPatch<2> &patch : domain.patches)
    {
      const int side = static_cast<int>(region.patches.size());
      region.side_patches.push_back(side);
      region.patches.push_back({patch.name, patch.kind, patch.shape, {}});
      for (const auto &[first, second] : patch.faces)
      {
        region.outline.sides[std::minmax(first, second)] = side;
        const Point<2> edge = domain.vertices[second] - domain.vertices[first];
        region.wall.length += patch.kind == BoundaryKind::wall ? edge.norm() : 0;
        for (const int vertex : {first, second})
          ends[vertex].emplace_back(patch.kind, edge.normalized());
      }
    }
    for (const auto &[vertex, faces] : ends)
      if (const bool is_wall = faces[0].first == BoundaryKind::wall;
          is_wall != (faces[1].first == BoundaryKind::wall) ||
          (is_wall && std::abs(cross(faces[0].second, faces[1].second)) > round_off))
        region.wall.sharp_edges.push_back(domain.vertices[vertex]);
    return region;
  }
} // namespace mdgice::internal
