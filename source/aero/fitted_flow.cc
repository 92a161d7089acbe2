#include <mdgice/aero/fitted_flow.h>
#include <mdgice/aero/layer_estimate.h>
#include <mdgice/aero/wall_frames.h>
#include <mdgice/base/errors.h>
#include <mdgice/mesh/metric.h>

namespace mdgice::internal
{
  namespace
  {
    template <typename Numbers>
    void save_numbers(const Numbers &numbers, const std::string &name, Record &record)
    {
      record.numbers[name].assign(numbers.data(), numbers.data() + numbers.size());
    }

    template <typename Numbers>
    void load_numbers(Numbers &numbers, const std::string &name, const Record &record)
    {
      std::copy_n(record.list(name, numbers.size()).data(), numbers.size(), numbers.data());
    }
  } // namespace

  template <int dim>
  void FittedFlow<dim>::weigh_equations(const Flow &flow, const double runout_weight)
  {
    frames.mixing = equation_mixing<dim>(flow);
    frames.weights = equation_weights(local, stacks(), sizes, flow);
    const auto [first, last] = forebody_edges();
    for (int cell = 0; cell < frames.weights.cols(); ++cell)
      if (const int column = local_column_of(cell); column < first || column >= last)
        frames.weights.col(cell) *= std::pow(
            runout_weight, column < first ? double(first - column) / first
                                          : (column + 1. - last) / (grid().n_columns() - last));
  }

  template <int dim>
  void FittedFlow<dim>::follow_reynolds_number(const Flow &flow, const double earlier)
  {
    const Flow now = dim == 2 ? flow : along_axis(flow);
    Flow before = now;
    before.conditions.reynolds = earlier;
    const LayerEstimate from(grid().wall(), grid().spines(), before, 1);
    const LayerEstimate to(grid().wall(), grid().spines(), now, 1);
    const int n_layers = grid().n_layers();
    Matrix ratios(n_layers + 1, grid().n_columns() + 1);
    for (int edge = 0; edge < ratios.cols(); ++edge)
      ratios.col(edge) =
          to.layer_heights(edge, n_layers).cwiseQuotient(from.layer_heights(edge, n_layers));
    // The wall has no height.
    ratios.row(0) = ratios.row(1);

    const Vector first_sizes = sizes;
    measure_sizes();
    const Vector anchors = first_sizes.cwiseQuotient(sizes);
    scale_heights(
        [&](const Point<2> &place)
        {
          const int column = std::min(static_cast<int>(place[0]), grid().n_columns() - 1);
          const int layer = std::min(static_cast<int>(place[1]), n_layers - 1);
          const auto shares = [](const double share) { return Point<2>(1 - share, share); };
          return shares(place[1] - layer)
              .dot(ratios.block<2, 2>(layer, column) * shares(place[0] - column));
        });
    measure_sizes();
    sizes.array() *= anchors.array();
  }

  template <int dim>
  bool FittedFlow<dim>::is_at_joint(const int column) const
  {
    // The jump times the column's length: the angle by which the wall misses its continuation.
    constexpr double least_turn = 0.01;
    const WallCurve &wall = grid().wall();
    const double length = grid().spines().place(column + 1) - grid().spines().place(column);
    for (int joint = 1; joint < wall.n_pieces(); ++joint)
    {
      const double place = wall.start(joint);
      const int edge = grid().spines().edge_at(place);
      if ((edge == column || edge == column + 1) &&
          length * std::abs(wall.curvature(joint, place) - wall.curvature(joint - 1, place)) >
              least_turn)
        return true;
    }
    return false;
  }

  template <int dim>
  std::pair<int, int> FittedFlow<dim>::forebody_edges() const
  {
    const WallCurve &wall = grid().wall();
    const Spines &spines = grid().spines();
    return {wall.body().axisymmetric ? 0 : spines.edge_at(wall.end(0)),
            spines.edge_at(wall.start(wall.n_pieces() - 1))};
  }

  template <int dim>
  void FittedFlow<dim>::measure_sizes()
  {
    const CellGeometry<dim> geometry(local.mesh->geometry_degree());
    sizes.resize(local.mesh->n_cells());
    for (int cell = 0; cell < sizes.size(); ++cell)
      sizes[cell] = geometry.determinants(local.cell_nodes(cell)).mean();
  }

  template <int dim>
  void FittedFlow<dim>::save(Record &record) const
  {
    record.numbers["grid.places"] = grid().spines().places;
    record.numbers["grid.angles"] = grid().spines().angles;
    record.numbers["grid.nose"] = {double(grid().spines().nose)};
    record.numbers["grid.layers"] = {double(grid().n_layers())};
    record.numbers["grid.degree"] = {double(local.degree)};
    save_numbers(local.nodes, "grid.nodes", record);
    save_numbers(local.fields, "grid.fields", record);
    save_numbers(frames.weights, "grid.weights", record);
    save_numbers(sizes, "grid.sizes", record);
  }

  template <int dim>
  void FittedFlow<dim>::load(const Record &record, const Flow &flow)
  {
    frames.mixing = equation_mixing<dim>(flow);
    frames.weights.resize(local.fields.rows(), local.mesh->n_cells());
    sizes.resize(local.mesh->n_cells());
    load_numbers(local.nodes, "grid.nodes", record);
    load_numbers(local.fields, "grid.fields", record);
    load_numbers(frames.weights, "grid.weights", record);
    load_numbers(sizes, "grid.sizes", record);
  }

  Flow along_axis(Flow flow)
  {
    flow.direction = {{1, 0, 0}};
    flow.axisymmetric = true;
    return flow;
  }

  std::optional<std::pair<SpineGrid, int>> load_grid(std::shared_ptr<const WallCurve> wall,
                                                     const Record &record)
  {
    constexpr double round_off = 1e-9;
    constexpr int highest_degree = 10;
    const std::vector<double> &places = record.list("grid.places");
    const Spines spines = {places, record.list("grid.angles", places.size()),
                           record.integer("grid.nose")};
    const int n_layers = record.integer("grid.layers");
    const int degree = record.integer("grid.degree");
    if (places.size() < 3 || !std::is_sorted(places.begin(), places.end()) || n_layers < 1 ||
        std::size_t(n_layers) * places.size() > record.list("grid.nodes").size() ||
        spines.nose < 0 || spines.nose > spines.n_columns() || degree < 1 ||
        degree > highest_degree)
      throw InputError("The checkpoint's grid is corrupt. Start anew without --restart.");
    if (std::abs(places.back() / wall->length() - 1) > round_off)
      return {};
    return {{SpineGrid(std::move(wall), spines, n_layers), degree}};
  }

  template class FittedFlow<2>;
  template class FittedFlow<3>;
} // namespace mdgice::internal
