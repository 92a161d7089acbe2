#include <mdgice/adaptation/metric.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/problems/general/captured_flow.h>

#include <Eigen/LU>

namespace mdgice::internal
{
  namespace
  {
    using Gas = NavierStokes<2>;

    /// The edges of a mesh that lie on walls.
    std::vector<TriangleMesh::Edge> wall_edges(const Region &region, const TriangleMesh &mesh)
    {
      std::vector<TriangleMesh::Edge> edges;
      for (const auto &[edge, side] : mesh.sides)
        if (region.patch_of(side).kind == BoundaryKind::wall)
          edges.push_back(edge);
      return edges;
    }

    /// The wall that is nearest to a point of the chart.
    struct NearestWall
    {
      NearestWall(const Region &region, const Point<2> &point)
      {
        for (const auto &[first, second] : wall_edges(region, region.outline))
        {
          const Point<2> offset = point - region.outline.vertices[first];
          const Point<2> edge = region.outline.vertices[second] - region.outline.vertices[first];
          const double gap =
              (offset - std::clamp(offset.dot(edge) / edge.squaredNorm(), 0., 1.) * edge).norm();
          if (gap < distance)
            std::tie(distance, along) = std::pair(gap, edge.normalized());
        }
      }

      double distance = INFINITY;
      Point<2> along = Point<2>::UnitX();
    };

    /// A boundary layer that no cell resolves shows no gradient, so the errors would never lead to
    /// it. Each wall therefore asks for cells no thicker than a few of its viscous lengths, sqrt(nu
    /// L / v), or of a turbulent plate's wall units. Behind a sharp edge, L is the distance that
    /// the layer has run, and the cells are half as long. They grow with the distance from the
    /// wall.
    Tensor<2> layer_metric(const Region &region, const Flow &flow, const Point<2> &point,
                           const double diffusivity, const double least_run)
    {
      constexpr double viscous_lengths = 3;
      constexpr double wall_units = 4;
      const NearestWall wall(region, point);
      const double run = region.wall.edge_distance(region.position(point)) + least_run;
      const double length = std::min(run, region.wall.has_nose ? 1 : region.wall.length / 2);
      double height = viscous_lengths * std::sqrt(diffusivity * length);
      if (flow.turbulence)
        height = std::min(height, wall_units * diffusivity /
                                      std::sqrt(0.0296 * std::pow(length / diffusivity, -0.2)));
      height += wall.distance;
      const Point<2> normal = perpendicular(wall.along);
      return normal * normal.transpose() / (height * height) +
             wall.along * wall.along.transpose() / (run * run / 4);
    }

    /// The kinematic viscosity at a wall, where the gas next to it has this pressure and energy.
    double wall_diffusivity(const Gas &gas, const double pressure, const double energy)
    {
      const GasModel &model = gas.gas_model();
      const GasState<> state =
          gas.flow().wall.takes_heat()
              ? model.state_at(pressure, gas.flow().conditions.wall_temperature)
              : GasState<>{std::exp(model.log_density(std::log(pressure), std::log(energy)).value),
                           energy};
      return model.viscosity(state.density, state.energy) / state.density;
    }

    /// Crocco's relation, with about the share of a diatomic gas's enthalpy that is energy.
    constexpr double recovered_energy = 1. / 3;

    void ask_for_boundary_layers(const CapturedFlow &flow, const Region &region, const Gas &gas,
                                 std::vector<Tensor<2>> &least)
    {
      const Eigen::Index n = lattice_size(2, flow.degree);
      const auto cells = flow.mesh.edges();
      const std::vector<Point<2>> &vertices = flow.mesh.vertices;
      for (const TriangleMesh::Edge &edge : wall_edges(region, flow.mesh))
      {
        const double diffusivity = wall_diffusivity(
            gas, std::exp(flow.unknowns.row(0).segment(cells.at(edge)[0] * n, n).mean()),
            gas.flow().freestream_energy() + recovered_energy);
        // Towards the edge itself the cells shrink from mesh to mesh, down to a limit.
        const double least_run =
            std::max(region.wall.edge_reach() / 10,
                     (vertices[edge.second] - vertices[edge.first]).norm() / 2);
        for (const int vertex : {edge.first, edge.second})
          least[vertex] =
              intersection(least[vertex], layer_metric(region, gas.flow(), vertices[vertex],
                                                       diffusivity, least_run));
      }
    }

    /// A shock follows the thin cells that were made for it. If those met the axis at a slant, its
    /// kink would last from mesh to mesh, and leave a cusp in the nose's heating.
    void align_near_axis(const Point<2> &point, Tensor<2> &error)
    {
      // In nose radii along the wall.
      constexpr double reach = 0.5;
      error(1, 0) = error(0, 1) *= -std::expm1(-std::pow(point[0] / reach, 2));
    }

    /// The `errors` at the wall's vertices fall with the square of a face's length, which is at
    /// most halved at a time. Noise would ask for faces without end, so they get a share of the
    /// cells.
    void ask_for_short_faces(const TriangleMesh &mesh, const Region &region, const Vector &errors,
                             const double n_cells, std::vector<Tensor<2>> &least)
    {
      const double tolerance = 20 / n_cells;
      const double most_faces = n_cells / 30;
      Vector divisions = (errors / tolerance).cwiseSqrt().cwiseMin(2);
      divisions /= std::max(1., divisions.sum() / most_faces);
      std::map<int, Point<2>> spans;
      for (const auto &[first, second] : wall_edges(region, mesh))
        for (const int vertex : {first, second})
        {
          const Point<2> edge = mesh.vertices[second] - mesh.vertices[first];
          if (const auto [entry, is_new] = spans.emplace(vertex, edge); !is_new)
            entry->second *= (1 + edge.norm() / entry->second.norm()) / 2;
        }
      for (const auto &[vertex, span] : spans)
        least[vertex] =
            intersection(least[vertex], std::pow(divisions[vertex], 2) * span * span.transpose() /
                                            std::pow(span.norm(), 4));
    }
  } // namespace

  CapturedFlow CapturedFlow::first_guess(const Region &region, const Flow &flow,
                                         const std::optional<IncidentShock> &incident)
  {
    // The cells at the wall, and the layer of slow gas, over the wall's length.
    const double at_wall = std::min(0.03 * region.wall.length, region.longest);
    const Gas gas(flow);
    const double diffusivity = wall_diffusivity(gas, flow.freestream_pressure(),
                                                flow.freestream_energy() + recovered_energy);
    const auto metric = [&](const Point<2> &point)
    {
      const double size = at_wall + NearestWall(region, point).distance / 4;
      const Tensor<2> even =
          intersection(region.least_metric(point), Tensor<2>::Identity() / (size * size));
      return flow.wall.slips ? even
                             : intersection(even, layer_metric(region, flow, point, diffusivity,
                                                               region.wall.edge_reach()));
    };
    CapturedFlow result = {remesh(region.outline, metric), 1, {}, {}};
    const TriangleMesh &mesh = result.mesh;

    Gas behind = gas;
    behind.set_patch(IncidentShock::patch);
    const double wall_energy =
        flow.wall.takes_heat()
            ? gas.gas_model()
                  .state_at(flow.freestream_pressure(), flow.conditions.wall_temperature)
                  .energy
            : flow.freestream_energy() + recovered_energy;
    Matrix states(Gas::n_states, 3 * mesh.n_cells());
    result.viscosity.resize(Eigen::Index(mesh.vertices.size()));
    for (int column = 0; column < states.cols(); ++column)
    {
      const int vertex = mesh.cells[column / 3][column % 3];
      const Point<2> &point = mesh.vertices[vertex];
      Primitive<2> state =
          (incident && incident->distance(region.position(point)) > 0 ? behind : gas).freestream();
      if (!flow.wall.slips)
      {
        const double speed = std::tanh(NearestWall(region, point).distance / at_wall);
        state.energy = wall_energy + speed * (state.energy - wall_energy) +
                       speed * (1 - speed) * recovered_energy;
        for (double &component : state.velocity)
          component *= speed;
      }
      gas.set_state(state, &states(0, column));
      result.viscosity[vertex] = mesh.height(column / 3);
    }
    result.unknowns = WeakForm<2>(flow, 1).to_unknowns(states);
    return result;
  }

  CapturedFlow CapturedFlow::remeshed(const Region &region, const Flow &flow,
                                      const WallNeeds &needs, const double n_cells) const
  {
    const Vector weights = WeakForm<2>(flow, 1).units().cwiseInverse();
    std::vector<Tensor<2>> errors =
        error_tensors(mesh, weights.asDiagonal() * unknowns, degree, region.longest);

    // It is the wall's values that are wanted, so the gas next to it gets several times the cells.
    constexpr double wall_weight = 6;
    const double reach = 0.005 * region.wall.length;
    std::vector<Tensor<2>> least;
    for (std::size_t vertex = 0; vertex < errors.size(); ++vertex)
    {
      errors[vertex] *=
          needs.influence[Eigen::Index(vertex)] *
          (1 +
           wall_weight * std::exp(-NearestWall(region, mesh.vertices[vertex]).distance / reach));
      if (flow.axisymmetric && region.wall.has_nose)
        align_near_axis(mesh.vertices[vertex], errors[vertex]);
      least.push_back(region.least_metric(mesh.vertices[vertex]));
    }
    if (!flow.wall.slips)
    {
      ask_for_boundary_layers(*this, region, Gas(flow), least);
      ask_for_short_faces(mesh, region, needs.wall_errors, n_cells, least);
    }

    CapturedFlow result = {remesh(mesh, metric_for(mesh, errors, least, n_cells)), degree, {}, {}};
    result.unknowns = project_fields(mesh, unknowns, degree, result.mesh);
    result.viscosity.resize(Eigen::Index(result.mesh.vertices.size()));
    CellFinder finder(mesh);
    std::transform(result.mesh.vertices.begin(), result.mesh.vertices.end(),
                   result.viscosity.begin(),
                   [&](const Point<2> &point) { return finder.interpolate(viscosity, point); });
    return result;
  }

  void CapturedFlow::save(Record &record) const
  {
    mesh.save(record);
    record.numbers["grid.degree"] = {double(degree)};
    record.numbers["grid.states"].assign(unknowns.data(), unknowns.data() + unknowns.size());
    record.numbers["grid.viscosity"].assign(viscosity.begin(), viscosity.end());
  }

  CapturedFlow CapturedFlow::load(const Region &region, const Flow &flow, const Record &record)
  {
    CapturedFlow result = {TriangleMesh::load(record, static_cast<int>(region.side_patches.size())),
                           std::clamp(record.integer("grid.degree"), 1, 6),
                           {},
                           {}};
    const Eigen::Index n = Eigen::Index(result.mesh.n_cells()) * lattice_size(2, result.degree);
    const int n_states = WeakForm<2>(flow, 1).n_states();
    result.unknowns = Matrix::Map(record.list("grid.states", n_states * n).data(), n_states, n);
    const std::vector<double> &viscosity =
        record.list("grid.viscosity", result.mesh.vertices.size());
    result.viscosity = Vector::Map(viscosity.data(), Eigen::Index(viscosity.size()));
    return result;
  }
} // namespace mdgice::internal
