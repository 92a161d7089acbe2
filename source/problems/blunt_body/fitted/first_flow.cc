#include <mdgice/mesh/polyline.h>
#include <mdgice/mesh/sampling.h>
#include <mdgice/problems/blunt_body/fitted/first_flow.h>

namespace mdgice::internal
{
  namespace
  {
    /// The arguments must outlive the result.
    template <int dim>
    LayerFlow flow_of(const LayerEstimate &estimate, const GridLines &grid_lines,
                      const WallGrid<dim> &grid, const WeakForm<dim> &form)
    {
      const auto state = [&](const Point<2> &station, const double fraction) -> Vector
      {
        const double column = grid_lines.column_at(station[0]);
        const double height = fraction * estimate.distance(column);
        const Primitive<2> gas = estimate.gas_at(column, height);
        const Point<2> velocity(gas.velocity.data());
        const Point<2> direction = grid_lines.direction(column);
        const auto line = grid.line({column, station[1]});
        Vector result(dim + 2);
        result << std::log(gas.density),
            velocity.dot(direction) * line.direction + cross(velocity, direction) * line.tangent,
            std::log(gas.energy);
        result = form.to_unknowns(result);
        if (const Flow &flow = form.physics().flow(); flow.turbulence)
          result.tail<1>()[0] += estimate.eddies_at(column, height) / flow.eddy_unit();
        return result;
      };
      return {[&](const Point<2> &station)
              { return estimate.distance(grid_lines.column_at(station[0])); },
              state};
    }

    /// A solution along one wall-normal line: its samples by their height.
    using Profile = std::map<double, Vector>;

    template <int dim>
    Profile profile_along(const Solution<dim> &solution, const typename WallGrid<dim>::Line &line)
    {
      constexpr int points_per_cell = 5;
      const double far =
          (solution.nodes.rowwise() - line.foot.transpose()).rowwise().norm().maxCoeff();
      Profile profile;
      for (const Sample<dim> &sample :
           sample_line<dim>(solution, line.foot, line.foot + far * line.direction, points_per_cell))
        profile[(sample.position - line.foot).norm()] = sample.fields;
      return profile;
    }

    Vector state_at(const Profile &profile, const double height)
    {
      const auto above = profile.lower_bound(std::min(height, profile.rbegin()->first));
      if (above == profile.begin())
        return above->second;
      const auto below = std::prev(above);
      return below->second + (height - below->first) / (above->first - below->first) *
                                 (above->second - below->second);
    }
  } // namespace

  template <int dim>
  ShockLayer<dim> estimated_layer(const SolvedWall<dim> &wall, const Conditions &conditions,
                                  const int geometry_degree, const double thickness)
  {
    const GridLines grid_lines = wall.first_grid_lines();
    LayerEstimate estimate = wall.estimate(grid_lines, conditions, thickness);
    estimate.balance_mass();
    const LayerPlan plan = wall.first_plan(grid_lines, estimate);
    return {wall, plan, 1, geometry_degree,
            flow_of(estimate, grid_lines, wall.make_grid(plan).wall(), wall.form())};
  }

  /// Lines that miss the stored mesh, as those of the buffer do, keep the estimate.
  template <int dim>
  ShockLayer<dim> migrated_layer(const SolvedWall<dim> &wall, const Conditions &conditions,
                                 const int degree, const int geometry_degree,
                                 const Solution<dim> &stored)
  {
    const ShockLayer<dim> first = estimated_layer(wall, conditions, geometry_degree);
    const GridLines &grid_lines = first.plan().grid_lines;
    const auto [first_edge, last_edge] = wall.reported_edges(grid_lines);
    const auto reported = Eigen::AlignedBox1d(Point<1>(first_edge), Point<1>(last_edge));
    std::map<std::array<double, 2>, Profile> profiles;
    const auto profile = [&](const Point<2> &station) -> const Profile &
    {
      const auto [entry, is_new] = profiles.try_emplace({{station[0], station[1]}});
      if (const double column = grid_lines.column_at(station[0]);
          is_new && reported.contains(Point<1>(column)))
        entry->second = profile_along(stored, first.grid().wall().line({column, station[1]}));
      return entry->second;
    };
    const LayerFlow estimate = first.flow();
    const auto distance = [&](const Point<2> &station)
    {
      return profile(station).size() < 2 ? estimate.shock_distance(station)
                                         : profile(station).rbegin()->first;
    };
    const auto state = [&](const Point<2> &station, const double fraction)
    {
      return profile(station).size() < 2 ? estimate.state(station, fraction)
                                         : state_at(profile(station), fraction * distance(station));
    };
    return {wall, first.plan(), degree, geometry_degree, {distance, state}};
  }

  template <int dim>
  void follow_boundary_layer(const SolvedWall<dim> &wall, const Conditions &from,
                             const Conditions &to, ShockLayer<dim> &layer)
  {
    const LayerPlan &plan = layer.plan();
    const auto thicknesses = [n = plan.n_layers()](const Matrix &fractions) -> Eigen::ArrayXXd
    { return fractions.rightCols(n) - fractions.leftCols(n); };
    const auto wanted = [&](const Conditions &conditions)
    {
      return thicknesses(layer_fractions(wall.estimate(plan.grid_lines, conditions),
                                         plan.grid_lines.n_columns(), plan.n_layers()));
    };
    const Matrix scaled = thicknesses(plan.fractions) * wanted(to) / wanted(from);
    Matrix fractions = plan.fractions;
    for (int index = 0; index < plan.n_layers(); ++index)
      fractions.col(index + 1) =
          fractions.col(index) + scaled.col(index).cwiseQuotient(scaled.rowwise().sum());
    layer.set_fractions(wall, fractions);
  }

  template ShockLayer<2> estimated_layer(const SolvedWall<2> &, const Conditions &, int, double);
  template ShockLayer<3> estimated_layer(const SolvedWall<3> &, const Conditions &, int, double);
  template ShockLayer<2> migrated_layer(const SolvedWall<2> &, const Conditions &, int, int,
                                        const Solution<2> &);
  template ShockLayer<3> migrated_layer(const SolvedWall<3> &, const Conditions &, int, int,
                                        const Solution<3> &);
  template void follow_boundary_layer(const SolvedWall<2> &, const Conditions &, const Conditions &,
                                      ShockLayer<2> &);
  template void follow_boundary_layer(const SolvedWall<3> &, const Conditions &, const Conditions &,
                                      ShockLayer<3> &);
} // namespace mdgice::internal
