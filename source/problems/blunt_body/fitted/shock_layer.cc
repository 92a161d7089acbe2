#include <mdgice/base/errors.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/mesh/mirror.h>
#include <mdgice/problems/blunt_body/fitted/shock_layer.h>

#include <numeric>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    Point<dim> barycentric_of(const LatticeIndex &node, const int degree)
    {
      return Eigen::Matrix<int, dim, 1>(node.data()).template cast<double>() / degree;
    }

    /// What a mirror in y = 0 does to each field of a plane flow: it reverses v_y, tau_xy and the
    /// conduction along y.
    Vector mirror_signs(const Eigen::Index n_fields)
    {
      Vector signs = Vector::Ones(n_fields);
      reflect_fields(NavierStokes<2>::field_list, signs.data(), std::array{0., 1.});
      return signs;
    }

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

    LayerPlan load_plan(const Record &record, const int dim)
    {
      const std::vector<double> &places = record.list("grid.places");
      const auto n_edges = static_cast<Eigen::Index>(places.size());
      const auto n_fractions = static_cast<Eigen::Index>(record.list("grid.fractions").size());
      LayerPlan plan = {
          {places, record.list("grid.angles", places.size()), record.integer("grid.nose")},
          Matrix(n_edges, n_fractions / n_edges),
          record.integer("grid.slices")};
      load_numbers(plan.fractions, "grid.fractions", record);
      const int degree = record.integer("grid.degree");
      const double least_size = double(n_fractions) * std::max(1, plan.n_slices);
      if (!std::is_sorted(places.begin(), places.end()) || plan.n_layers() < 1 ||
          plan.grid_lines.nose < 0 || plan.grid_lines.nose >= n_edges || plan.n_slices < dim - 2 ||
          least_size > double(record.list("grid.states").size()) || degree < 1 || degree > 6)
        throw InputError("The checkpoint's grid is corrupt. Start anew without --restart.");
      return plan;
    }
  } // namespace

  template <int dim>
  ShockLayer<dim>::ShockLayer(const SolvedWall<dim> &wall, LayerPlan plan, const int degree,
                              const int least_geometry_degree, const LayerFlow &flow)
      : numbers(std::move(plan))
      , stacks(wall.make_grid(numbers))
      , least_geometry_degree(least_geometry_degree)
      , is_mirrored(wall.is_mirrored())
      , edges(wall.reported_edges(numbers.grid_lines))
  {
    const auto [first, last] = edges;
    for (int cell = 0; cell < stacks.n_cells(); ++cell)
      if (const int column = stacks.facet_of(cell).column; column >= first && column < last)
        reported_cells.push_back(cell);

    const auto distance = [&](const Point<2> &at) { return flow.shock_distance(station(at)); };
    make_meshes(degree, distance);
    lay_shock(degree, [&](const int facet, const Point<dim> &barycentric)
              { return std::log(distance(stacks.wall().place(facet, barycentric))); });

    states.degree = degree;
    states.fields.resize(wall.form().n_states(), stacks.n_cells() * lattice_size(dim, degree));
    Eigen::Index column = 0;
    for (int cell = 0; cell < stacks.n_cells(); ++cell)
      for (const auto &[barycentric, fraction] : stacks.coordinates(cell, degree))
        states.fields.col(column++) =
            flow.state(station(stacks.wall().place(stacks.stack_of(cell), barycentric)), fraction);
  }

  template <int dim>
  Point<2> ShockLayer<dim>::station(const Point<2> &place) const
  {
    return {numbers.grid_lines.arc_length(place[0]), place[1]};
  }

  template <int dim>
  Point<2> ShockLayer<dim>::place(const Point<2> &station) const
  {
    return {numbers.grid_lines.column_at(station[0]), station[1]};
  }

  template <int dim>
  void ShockLayer<dim>::make_meshes(const int degree,
                                    const std::function<double(const Point<2> &)> &distance)
  {
    const int geometry_degree = std::max(degree, least_geometry_degree);
    Indices all_cells(stacks.n_cells());
    std::iota(all_cells.begin(), all_cells.end(), 0);
    states.mesh =
        std::make_shared<Mesh<dim>>(stacks.make_domain(all_cells, distance), geometry_degree);
    reported_mesh =
        std::make_shared<Mesh<dim>>(stacks.make_domain(reported_cells, distance), geometry_degree);
    if constexpr (dim == 2)
      if (is_mirrored)
        mirrored_mesh = with_mirror_image(*reported_mesh);
    lay_lines();
  }

  template <int dim>
  void ShockLayer<dim>::lay_lines()
  {
    const Mesh<dim> &mesh = *states.mesh;
    const int degree = mesh.geometry_degree();
    states.nodes = motion.feet = motion.reaches = Matrix::Zero(mesh.n_nodes(), dim);
    std::vector<typename WallGrid<dim>::Line> lines;
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
    {
      if (cell % stacks.stack_size() == 0)
      {
        lines.clear();
        for (const LatticeIndex &node : lattice(dim - 1, degree))
          lines.push_back(stacks.wall().line(
              stacks.wall().place(stacks.stack_of(cell), barycentric_of<dim>(node, degree))));
      }
      const Indices below = stacks.base_nodes(cell, degree);
      const auto coordinates = stacks.coordinates(cell, degree);
      for (std::size_t own = 0; own < below.size(); ++own)
      {
        const int node = mesh.cell_nodes(cell)[own];
        motion.feet.row(node) = lines[below[own]].foot;
        motion.reaches.row(node) = coordinates[own].fraction * lines[below[own]].direction;
      }
    }
  }

  template <int dim>
  void ShockLayer<dim>::lay_shock(const int degree,
                                  const std::function<double(int, const Point<dim> &)> &logarithm)
  {
    std::vector<std::array<int, dim>> facets;
    for (const WallFacet<dim> &facet : stacks.wall().facets())
      facets.push_back(facet.vertices);
    auto [unknowns, n_unknowns] = number_lattice_nodes<dim - 1>(facets, degree);
    const std::vector<LatticeIndex> nodes = lattice(dim - 1, degree);
    Vector values(n_unknowns);
    for (std::size_t facet = 0; facet < facets.size(); ++facet)
      for (std::size_t node = 0; node < nodes.size(); ++node)
        values[unknowns[facet][node]] =
            logarithm(static_cast<int>(facet), barycentric_of<dim>(nodes[node], degree));
    log_distances = std::move(values);
    facet_unknowns = std::move(unknowns);

    motion.n_unknowns = n_unknowns;
    motion.unknowns.clear();
    for (int cell = 0; cell < stacks.n_cells(); ++cell)
      for (int &node : motion.unknowns.emplace_back(stacks.base_nodes(cell, degree)))
        node = facet_unknowns[stacks.stack_of(cell)][node];
  }

  template <int dim>
  double ShockLayer<dim>::log_distance(const int facet, const Point<dim> &barycentric) const
  {
    return tabulate(states.degree, barycentric.tail(dim - 1).transpose())
        .values.row(0)
        .dot(log_distances(facet_unknowns[facet]));
  }

  template <int dim>
  LayerFlow ShockLayer<dim>::flow() const
  {
    return {[this](const Point<2> &at)
            {
              const auto [facet, barycentric] = stacks.wall().locate(place(at));
              return std::exp(log_distance(facet, barycentric));
            },
            [this](const Point<2> &at, const double fraction) -> Vector
            {
              const auto [cell, point] = stacks.locate(place(at), fraction);
              return states.cell_fields(cell).lazyProduct(
                  tabulate(states.degree, point).values.row(0).transpose());
            }};
  }

  template <int dim>
  void ShockLayer<dim>::set_degree(const int degree)
  {
    if (states.mesh->geometry_degree() != std::max(degree, least_geometry_degree))
      make_meshes(degree, [&](const Point<2> &at) { return flow().shock_distance(station(at)); });
    lay_shock(degree, [&](const int facet, const Point<dim> &barycentric)
              { return log_distance(facet, barycentric); });
    mdgice::set_degree(states, degree);
  }

  template <int dim>
  void ShockLayer<dim>::set_fractions(const SolvedWall<dim> &wall, Matrix fractions)
  {
    numbers.fractions = std::move(fractions);
    stacks = wall.make_grid(numbers);
    lay_lines();
  }

  template <int dim>
  std::unique_ptr<GalerkinSystem<dim>> ShockLayer<dim>::pose(const WeakForm<dim> &form,
                                                             const Ranks &ranks) const
  {
    return std::make_unique<GalerkinSystem<dim>>(states, form, ranks, motion, log_distances,
                                                 stacks.stack_size());
  }

  template <int dim>
  void ShockLayer<dim>::update(const GalerkinSystem<dim> &system)
  {
    states = system.solution();
    log_distances = system.log_distances();
  }

  template <int dim>
  Solution<dim> ShockLayer<dim>::reported_part(const Solution<dim> &whole) const
  {
    const Eigen::Index n = whole.nodes_per_cell();
    Solution<dim> part = {reported_mesh, whole.degree,
                          Matrix(whole.fields.rows(), n * reported_mesh->n_cells()),
                          Matrix(reported_mesh->n_nodes(), dim)};
    for (int cell = 0; cell < reported_mesh->n_cells(); ++cell)
    {
      part.fields.middleCols(cell * n, n) = whole.cell_fields(reported_cells[cell]);
      part.nodes(reported_mesh->cell_nodes(cell), Eigen::all) =
          whole.cell_nodes(reported_cells[cell]);
    }
    if constexpr (dim == 2)
      if (is_mirrored)
        return with_mirror_image(part, mirror_signs(part.fields.rows()), mirrored_mesh);
    return part;
  }

  template <int dim>
  int ShockLayer<dim>::reported_column(const int cell) const
  {
    return stacks.facet_of(reported_cells[cell % reported_cells.size()]).column;
  }

  template <int dim>
  void ShockLayer<dim>::save(Record &record) const
  {
    record.numbers["grid.places"] = numbers.grid_lines.arc_lengths;
    record.numbers["grid.angles"] = numbers.grid_lines.angles;
    record.numbers["grid.nose"] = {double(numbers.grid_lines.nose)};
    record.numbers["grid.slices"] = {double(numbers.n_slices)};
    record.numbers["grid.degree"] = {double(states.degree)};
    save_numbers(numbers.fractions, "grid.fractions", record);
    save_numbers(states.fields, "grid.states", record);
    save_numbers(log_distances, "grid.shock", record);
  }

  template <int dim>
  ShockLayer<dim> ShockLayer<dim>::load(const SolvedWall<dim> &wall, const Record &record,
                                        const int least_geometry_degree)
  {
    const LayerFlow placeholder = {[](const Point<2> &) { return 1.; },
                                   [n = wall.form().n_states()](const Point<2> &, double)
                                   { return Vector::Zero(n); }};
    ShockLayer layer(wall, load_plan(record, dim), record.integer("grid.degree"),
                     least_geometry_degree, placeholder);
    load_numbers(layer.states.fields, "grid.states", record);
    load_numbers(layer.log_distances, "grid.shock", record);
    layer.make_meshes(layer.states.degree, [&](const Point<2> &at)
                      { return layer.flow().shock_distance(layer.station(at)); });
    return layer;
  }

  bool is_plan_of(const WallCurve &wall, const Record &record)
  {
    constexpr double round_off = 1e-9;
    const std::vector<double> &places = record.list("grid.places");
    return places.size() > 2 && std::abs(places.back() / wall.length() - 1) < round_off;
  }

  template class ShockLayer<2>;
  template class ShockLayer<3>;
} // namespace mdgice::internal
