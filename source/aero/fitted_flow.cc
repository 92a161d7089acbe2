#include <mdgice/aero/fitted_flow.h>
#include <mdgice/aero/layer_estimate.h>
#include <mdgice/aero/wall_frames.h>
#include <mdgice/base/errors.h>
#include <mdgice/mesh/metric.h>
#include <mdgice/meshing/forebody.h>

namespace mdgice::internal
{
  namespace
  {
    constexpr int n_fields = NavierStokes<2>::n_fields;

    std::shared_ptr<const WallCurve> whole_wall(const ShockFitting &fitting)
    {
      return std::make_shared<WallCurve>(with_runouts(*fitting.wall));
    }

    /// The number of layers is not known yet.
    SpineGrid first_columns(const ShockFitting &fitting, const Flow &flow)
    {
      const auto wall = whole_wall(fitting);
      return {
          wall,
          make_spines(*wall, std::atan2(flow.direction[1], flow.direction[0]), fitting.refinement),
          1};
    }

    SpineGrid stored_grid(const ShockFitting &fitting, const Record &record)
    {
      const std::vector<double> &places = record.list("grid.places");
      const Spines spines = {places, record.list("grid.angles", places.size()),
                             record.integer("grid.nose")};
      const int n_layers = record.integer("grid.layers");
      if (places.size() < 3 || !std::is_sorted(places.begin(), places.end()) || n_layers < 1 ||
          std::size_t(n_layers) * places.size() > record.list("grid.nodes").size())
        throw InputError("The checkpoint's grid is corrupt. Start anew without --restart.");
      return {whole_wall(fitting), spines, n_layers};
    }

    void save_matrix(const Matrix &matrix, const std::string &name, Record &record)
    {
      record.numbers[name].assign(matrix.data(), matrix.data() + matrix.size());
    }

    void load_matrix(Matrix &matrix, const std::string &name, const Record &record)
    {
      std::copy_n(record.list(name, matrix.size()).data(), matrix.size(), matrix.data());
    }
  } // namespace

  FittedFlow::FittedFlow(const ShockFitting &fitting, const NavierStokes<2> &physics,
                         const int degree, const int geometry_degree, const double thickness)
      : columns(first_columns(fitting, physics.flow()))
  {
    const LayerEstimate estimate(columns.wall(), columns.spines(), physics.flow(), thickness);
    const auto n_layers = static_cast<int>(
        std::max(2L, std::lround(fitting.refinement * std::ceil(estimate.wanted_layers()))));
    columns = columns.with(columns.spines(), n_layers);
    local = columns.make_solution(
        degree, geometry_degree,
        [&](const double column) { return estimate.layer_heights(column, n_layers); },
        [&](const double column, const double height)
        {
          Vector fields = Vector::Zero(n_fields);
          physics.set_state(estimate.gas_at(column, height), fields.data());
          return fields;
        });
    adopt_grid(physics.flow());
    local = frames.to_local(local);
  }

  FittedFlow::FittedFlow(const ShockFitting &fitting, const Flow &flow, const int geometry_degree,
                         const Record &record)
      : columns(stored_grid(fitting, record))
  {
    const int n_layers = columns.n_layers();
    local = columns.make_solution(
        std::clamp(record.integer("grid.degree"), 1, 6), geometry_degree,
        [&](double /*column*/) { return Vector::LinSpaced(n_layers + 1, 0, 1); }, n_fields);
    load_matrix(local.nodes, "grid.nodes", record);
    load_matrix(local.fields, "grid.fields", record);
    adopt_grid(flow);
    load_matrix(frames.weights, "grid.weights", record);
  }

  void FittedFlow::save(Record &record) const
  {
    record.numbers["grid.places"] = columns.spines().places;
    record.numbers["grid.angles"] = columns.spines().angles;
    record.numbers["grid.nose"] = {double(columns.spines().nose)};
    record.numbers["grid.layers"] = {double(columns.n_layers())};
    record.numbers["grid.degree"] = {double(local.degree)};
    save_matrix(local.nodes, "grid.nodes", record);
    save_matrix(local.fields, "grid.fields", record);
    save_matrix(frames.weights, "grid.weights", record);
  }

  bool FittedFlow::fits(const ShockFitting &fitting, const Record &record)
  {
    constexpr double round_off = 1e-9;
    const std::vector<double> &places = record.list("grid.places");
    return !places.empty() &&
           std::abs(places.back() / whole_wall(fitting)->length() - 1) < round_off;
  }

  std::pair<int, int> FittedFlow::forebody_edges() const
  {
    const WallCurve &wall = columns.wall();
    const auto edge = [&](const double place)
    { return static_cast<int>(std::lround(columns.spines().column_at(place))); };
    return {wall.body().axisymmetric ? 0 : edge(wall.end(0)),
            edge(wall.start(wall.n_pieces() - 1))};
  }

  void FittedFlow::adopt_grid(const Flow &flow)
  {
    frames = make_wall_frames(columns, *local.mesh, flow);
    const CellGeometry<2> geometry(local.mesh->geometry_degree());
    sizes.resize(local.mesh->n_cells());
    for (int cell = 0; cell < sizes.size(); ++cell)
      sizes[cell] = geometry.determinants(local.cell_nodes(cell)).mean();
    forebody_mesh = nullptr;
    forebody_mesh = cartesian().mesh;
  }

  Solution<2> FittedFlow::cartesian() const
  {
    const auto [first, last] = forebody_edges();
    return columns.part(frames.to_cartesian(local), first, last, forebody_mesh);
  }

  int FittedFlow::column_of(const int cell) const
  {
    const auto [first, last] = forebody_edges();
    return first + cell / 2 % (last - first);
  }

  void FittedFlow::refine(const Marks &marks, const int degree, const Flow &flow)
  {
    local = refined_solution(columns, local, marks, degree);
    columns = refined_grid(columns, marks);
    adopt_grid(flow);
  }

  Domain<2> first_domain(const ShockFitting &fitting, const Flow &flow)
  {
    return FittedFlow(fitting, NavierStokes<2>(flow), 1, 1).local.mesh->domain();
  }
} // namespace mdgice::internal
