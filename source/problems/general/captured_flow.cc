#include <mdgice/adaptation/metric.h>
#include <mdgice/fe/lattice.h>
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

    /// In the chart.
    double wall_distance(const Region &region, const Point<2> &point)
    {
      double least = INFINITY;
      for (const auto &[first, second] : wall_edges(region, region.outline))
      {
        const Point<2> offset = point - region.outline.vertices[first];
        const Point<2> edge = region.outline.vertices[second] - region.outline.vertices[first];
        least = std::min(
            least,
            (offset - std::clamp(offset.dot(edge) / edge.squaredNorm(), 0., 1.) * edge).norm());
      }
      return least;
    }

    /// A boundary layer that no cell resolves shows no gradient, so the errors would never lead to
    /// it. Each wall therefore asks for cells no thicker than a few of its viscous lengths, sqrt(nu
    /// L / v). Behind a sharp edge, L is the distance that the layer has run, and the cells are
    /// half as long.
    void ask_for_boundary_layers(const CapturedFlow &flow, const Region &region, const Gas &gas,
                                 std::vector<Tensor<2>> &least)
    {
      constexpr double viscous_lengths = 3;
      const Eigen::Index n = lattice_size(2, flow.degree);
      const auto cells = flow.mesh.edges();
      for (const TriangleMesh::Edge &edge : wall_edges(region, flow.mesh))
      {
        const Vector mean = flow.unknowns.middleCols(cells.at(edge)[0] * n, n).rowwise().mean();
        const GasModel &model = gas.gas_model();
        const GasState<> state =
            gas.flow().wall.takes_heat()
                ? model.state_at(std::exp(mean[0]), gas.flow().conditions.wall_temperature)
                : GasState<>{std::exp(model.log_density(mean[0], mean[Gas::energy_row]).value),
                             std::exp(mean[Gas::energy_row])};
        const double diffusivity = model.viscosity(state.density, state.energy) / state.density;
        const Point<2> along =
            (flow.mesh.vertices[edge.second] - flow.mesh.vertices[edge.first]).normalized();
        const Point<2> normal(-along[1], along[0]);
        // Towards the edge itself the cells shrink from mesh to mesh, down to a limit.
        const double least_run =
            std::max(region.wall.edge_reach() / 10,
                     (flow.mesh.vertices[edge.second] - flow.mesh.vertices[edge.first]).norm() / 2);
        for (const int vertex : {edge.first, edge.second})
        {
          const double run =
              region.wall.edge_distance(region.position(flow.mesh.vertices[vertex])) + least_run;
          const double length = std::min(run, region.wall.has_nose ? 1 : region.wall.length / 2);
          least[vertex] = intersection(
              least[vertex], normal * normal.transpose() /
                                     (viscous_lengths * viscous_lengths * diffusivity * length) +
                                 along * along.transpose() / (run * run / 4));
        }
      }
    }
  } // namespace

  CapturedFlow CapturedFlow::first_guess(const Region &region, const Flow &flow,
                                         const std::optional<IncidentShock> &incident)
  {
    // The cells at the wall, and the layer of slow gas, over the wall's length.
    const double at_wall = std::min(0.03 * region.wall.length, region.longest);
    const auto metric = [&](const Point<2> &point)
    {
      const double size = at_wall + wall_distance(region, point) / 4;
      return intersection(region.least_metric(point), Tensor<2>::Identity() / (size * size));
    };
    CapturedFlow result = {remesh(region.outline, metric), 1, {}, {}};
    const TriangleMesh &mesh = result.mesh;

    const Gas gas(flow);
    Gas behind = gas;
    behind.set_patch(IncidentShock::patch);
    const double wall_energy =
        flow.wall.takes_heat()
            ? gas.gas_model()
                  .state_at(flow.freestream_pressure(), flow.conditions.wall_temperature)
                  .energy
            : flow.freestream_energy() + 1. / 3;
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
        // Crocco's relation, with about the share of a diatomic gas's enthalpy that is energy.
        const double speed = std::tanh(wall_distance(region, point) / at_wall);
        state.energy = wall_energy + speed * (state.energy - wall_energy) + speed * (1 - speed) / 3;
        for (double &component : state.velocity)
          component *= speed;
      }
      gas.set_state(state, &states(0, column));
      result.viscosity[vertex] = std::sqrt(mesh.jacobian(column / 3).determinant());
    }
    result.unknowns = WeakForm<2>(flow, 1).to_unknowns(states);
    return result;
  }

  CapturedFlow CapturedFlow::remeshed(const Region &region, const Flow &flow,
                                      const double n_cells) const
  {
    // A change of the velocity by a third of the freestream's counts as a factor e in the pressure.
    const Eigen::Vector4d weights(1, 3, 3, 1);
    std::vector<Tensor<2>> errors =
        error_tensors(mesh, weights.asDiagonal() * unknowns, degree, region.longest);

    // It is the wall's values that are wanted, so the gas next to it gets several times the cells.
    constexpr double wall_weight = 6;
    const double reach = 0.005 * region.wall.length;
    std::vector<Tensor<2>> least;
    for (std::size_t vertex = 0; vertex < errors.size(); ++vertex)
    {
      errors[vertex] *=
          1 + wall_weight * std::exp(-wall_distance(region, mesh.vertices[vertex]) / reach);
      least.push_back(region.least_metric(mesh.vertices[vertex]));
    }
    if (!flow.wall.slips)
      ask_for_boundary_layers(*this, region, Gas(flow), least);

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

  CapturedFlow CapturedFlow::load(const Region &region, const Record &record)
  {
    CapturedFlow result = {TriangleMesh::load(record, static_cast<int>(region.side_patches.size())),
                           std::clamp(record.integer("grid.degree"), 1, 6),
                           {},
                           {}};
    const Eigen::Index n = Eigen::Index(result.mesh.n_cells()) * lattice_size(2, result.degree);
    result.unknowns =
        Matrix::Map(record.list("grid.states", Gas::n_states * n).data(), Gas::n_states, n);
    const std::vector<double> &viscosity =
        record.list("grid.viscosity", result.mesh.vertices.size());
    result.viscosity = Vector::Map(viscosity.data(), Eigen::Index(viscosity.size()));
    return result;
  }
} // namespace mdgice::internal
