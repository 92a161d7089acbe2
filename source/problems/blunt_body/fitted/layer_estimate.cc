#include <mdgice/base/roots.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/physics/gas/gas_limits.h>
#include <mdgice/problems/blunt_body/fitted/layer_estimate.h>

#include <Eigen/Geometry>

namespace mdgice::internal
{
  namespace
  {
    /// The estimate is tabulated on so many grid lines in each column, and is linear between them.
    constexpr int lines_per_column = 12;

    /// The boundary layer's speed is tanh(level) times the edge's, where the level is this multiple
    /// of the similarity variable of Lees and Dorodnitsyn. The layer ends at `edge_level`.
    constexpr double level_per_similarity = 0.6;
    constexpr double edge_level = 2.5;

    std::vector<WindLine> in_wind_axes(const WallCurve &wall, const GridLines &grid_lines,
                                       const double angle_of_attack)
    {
      const Eigen::Rotation2Dd to_wind(-angle_of_attack);
      std::vector<WindLine> result;
      for (int index = 0; index <= lines_per_column * grid_lines.n_columns(); ++index)
      {
        const double column = double(index) / lines_per_column;
        const double arc_length = grid_lines.arc_length(column);
        const WallCurve::Station station = wall.at(arc_length);
        // Both sides of a plane body see a curvature discontinuity alike.
        const double curvature =
            std::max(wall.curvature(wall.piece_at(arc_length), arc_length),
                     wall.curvature(wall.piece_at(std::nextafter(arc_length, -1.)), arc_length));
        result.push_back({arc_length, to_wind * station.point,
                          to_wind * grid_lines.direction(column),
                          pi / 2 - std::abs(station.angle + angle_of_attack), curvature});
      }
      return result;
    }

    constexpr double karman_constant = 0.41;

    /// About Reichardt's speed at a height, both in wall units.
    double law_of_the_wall(const double height)
    {
      return std::log1p(karman_constant * height) / karman_constant +
             7.8 * std::pow(std::expm1(-height / 8), 2);
    }

    /// The distance along one side to the place where Newtonian flow is sonic.
    double sonic_distance(const std::vector<WindLine> &grid_lines, const Indices &side)
    {
      // In radians. The square of its sine is about the sonic pressure ratio.
      constexpr double sonic_slope = 0.8;
      const auto sonic =
          std::find_if(side.begin() + 1, side.end() - 1,
                       [&](const int index) { return grid_lines[index].slope < sonic_slope; });
      return std::abs(grid_lines[*sonic].arc_length - grid_lines[side[0]].arc_length);
    }
  } // namespace

  LayerEstimate::LayerEstimate(const WallCurve &wall, const GridLines &columns, const Flow &flow,
                               const double thickness)
      : gas(flow)
      , total_enthalpy(gas.total_enthalpy())
      , wall_enthalpy(gas.wall_enthalpy())
      , is_reacting(reacts(flow))
      , nose(lines_per_column * columns.nose)
  {
    const double angle_of_attack = std::atan2(flow.direction[1], flow.direction[0]);
    rotation = Eigen::Rotation2Dd(angle_of_attack).matrix();
    grid_lines = in_wind_axes(wall, columns, angle_of_attack);
    const Vector distances = thickness * estimate_shock_distances(grid_lines, nose, gas);
    rows.assign(grid_lines.size(), Row::Zero());

    for (std::size_t index = 0; index < rows.size(); ++index)
      rows[index][shock_distance] = distances[Eigen::Index(index)];
    find_shock_states();
    for (const Indices &side : sides_from(nose, static_cast<int>(grid_lines.size())))
    {
      find_edge_states(side);
      find_viscous_scales(side);
      find_acceleration_scales(side);
      if (flow.turbulence)
        find_turbulent_scales(side);
    }
    // The states behind the shock are kept: the displacement thickness is too rough to correct its
    // angle.
    for (Row &row : rows)
      row[shock_distance] += displacement(row);
    for (std::size_t index = 0; index < rows.size(); ++index)
      if (const Row &row = rows[index];
          !row.allFinite() || std::min(row[shock_distance], row[viscous_scale]) <= 0)
        throw TangledWall(wall.at(grid_lines[index].arc_length).point);
  }

  void LayerEstimate::find_shock_states()
  {
    const auto shock_point = [&](const std::size_t index) -> Point<2>
    { return grid_lines[index].foot + rows[index][shock_distance] * grid_lines[index].direction; };
    for (std::size_t index = 0; index < rows.size(); ++index)
    {
      Point<2> tangent = shock_point(std::min(index + 1, rows.size() - 1)) -
                         shock_point(index > 0 ? index - 1 : 0);
      if (index == 0 && grid_lines[0].slope == pi / 2)
        tangent = Point<2>::UnitY();
      const Point<2> normal = perpendicular(tangent).normalized();
      const double angle = std::asin(std::clamp(-normal[0], 0., 1.));
      rows[index][shock_pressure] = gas.pressure_behind(angle);
      rows[index].segment<2>(shock_velocity_x) =
          Point<2>::UnitX() - (1 - gas.density_ratio(angle)) * normal[0] * normal;
    }
  }

  /// The pressure is Newton's, but for two things. The gas on a blunt face speeds up towards its
  /// sonic corner. And behind the nose, the pressure nears that at the shock.
  void LayerEstimate::find_edge_states(const Indices &side)
  {
    // The fraction of the pitot pressure that sonic gas has lost. On a flat face its speed grows
    // linearly at first, and gains the rest just before the corner.
    constexpr double sonic_drop = 0.47;
    constexpr double linear_fraction = 0.4;
    constexpr double corner_fraction = 1 - linear_fraction;
    constexpr int corner_exponent = 8;

    // The least pressure, over that at the shock. It rises from the shoulder's to the flank's
    // within some thicknesses of the shock layer.
    constexpr double shoulder_fraction = 0.03;
    constexpr double flank_fraction = 0.85;
    constexpr double recovery_thicknesses = 4;

    const double pitot = gas.pitot_pressure();
    const double ambient = gas.flow().freestream_pressure();
    const double sonic = sonic_distance(grid_lines, side);
    const double sign = side.back() > side[0] ? 1 : -1;
    for (const int index : side)
    {
      Row &row = rows[index];
      const double run = std::abs(grid_lines[index].arc_length - grid_lines[side[0]].arc_length);
      const double newton =
          ambient +
          (pitot - ambient) * std::pow(std::sin(std::max(0., grid_lines[index].slope)), 2);
      const double way = std::min(1., run / sonic);
      const double of_sonic =
          linear_fraction * way + corner_fraction * std::pow(way, corner_exponent);
      const double speeding = pitot * (1 - sonic_drop * std::pow(of_sonic, 2));
      const double recovery =
          1 - std::exp(-std::max(0., run - sonic) / (recovery_thicknesses * row[shock_distance]));
      const double least = row[shock_pressure] *
                           (shoulder_fraction + (flank_fraction - shoulder_fraction) * recovery);
      row[wall_pressure] = std::max(least, way < 1 ? std::min(newton, speeding) : newton);
      row.segment<2>(edge_velocity_x) =
          (run > 0 ? gas.edge_speed(row[wall_pressure]) : 0) *
          Point<2>(std::cos(grid_lines[index].slope), sign * std::sin(grid_lines[index].slope));
    }
  }

  /// Lees' local similarity: dy = sqrt(2 xi) / (rho u r^j) d eta, with xi the integral of
  /// rho mu u r^2j along the wall.
  void LayerEstimate::find_viscous_scales(const Indices &side)
  {
    constexpr double least_speed = 1e-9;
    double integral = 0;
    double integrand_before = 0;
    for (std::size_t step = 1; step < side.size(); ++step)
    {
      const WindLine &line = grid_lines[side[step]];
      Row &row = rows[side[step]];
      const double speed = std::max(least_speed, row.segment<2>(edge_velocity_x).norm());
      const double radius = gas.flow().axisymmetric ? line.foot[1] : 1;
      const Primitive<2> inner =
          gas.gas_at(row[wall_pressure], (wall_enthalpy + total_enthalpy) / 2 - speed * speed / 8);
      const double integrand = inner.density * gas.viscosity(inner) * speed * radius * radius;
      integral += (integrand + integrand_before) / 2 *
                  std::abs(line.arc_length - grid_lines[side[step - 1]].arc_length);
      integrand_before = integrand;
      row[viscous_scale] =
          std::sqrt(2 * integral) / (level_per_similarity * speed * radius *
                                     gas.gas_at(row[wall_pressure], total_enthalpy).density);
    }
    // The integral is too crude next to the stagnation point, where the thickness is constant.
    constexpr int settled = lines_per_column / 2;
    for (int step = 0; step < settled; ++step)
      rows[side[step]][viscous_scale] = rows[side[settled]][viscous_scale];
  }

  /// It is sqrt(nu / (du / ds)). On a shoulder it is far thinner than the boundary layer that
  /// arrives there, and the grid must thin out gradually towards it.
  void LayerEstimate::find_acceleration_scales(const Indices &side)
  {
    constexpr double least_slope = 1e-12;
    const double growth = std::pow(2, 1. / lines_per_column);
    const auto speed = [&](const int index)
    { return rows[index].segment<2>(edge_velocity_x).norm(); };
    const auto scale = [&](const std::size_t step) -> double &
    { return rows[side[step]][acceleration_scale]; };
    for (std::size_t step = 1; step < side.size(); ++step)
    {
      const double slope =
          (speed(side[step]) - speed(side[step - 1])) /
          std::abs(grid_lines[side[step]].arc_length - grid_lines[side[step - 1]].arc_length);
      const Primitive<2> inner = gas.gas_at(rows[side[step]][wall_pressure], wall_enthalpy);
      scale(step) =
          std::sqrt(gas.viscosity(inner) / (inner.density * std::max(slope, least_slope)));
      if (step > 1)
        scale(step) = std::min(scale(step), growth * scale(step - 1));
    }
    scale(0) = scale(1);
    for (std::size_t step = side.size() - 1; step > 0; --step)
      scale(step - 1) = std::min(scale(step - 1), growth * scale(step));
  }

  /// Those of a plate at the layer's mean enthalpy: c_f / 2 = 0.0296 Re_s^-0.2. A layer that speeds
  /// up or spreads round an axis has about half of the plate's 0.37 s Re_s^-0.2 for its thickness.
  void LayerEstimate::find_turbulent_scales(const Indices &side)
  {
    for (std::size_t step = 1; step < side.size(); ++step)
    {
      Row &row = rows[side[step]];
      const double run =
          std::abs(grid_lines[side[step]].arc_length - grid_lines[side[0]].arc_length);
      const double speed = std::max(1e-9, row.segment<2>(edge_velocity_x).norm());
      const Primitive<2> inner =
          gas.gas_at(row[wall_pressure], (wall_enthalpy + total_enthalpy) / 2 - speed * speed / 8);
      const Primitive<2> at_wall = gas.gas_at(row[wall_pressure], wall_enthalpy);
      const double factor = std::pow(inner.density * speed * run / gas.viscosity(inner), -0.2);
      row[turbulent_thickness] = 0.2 * run * factor;
      row[friction_velocity] = speed * std::sqrt(0.0296 * factor * inner.density / at_wall.density);
      row[wall_unit] = gas.viscosity(at_wall) / (at_wall.density * row[friction_velocity]);
      row[turbulent_weight] =
          1 / (1 + std::pow(boundary_layer_height(row, edge_level) / row[turbulent_thickness], 2));
      const Point<2> foot = rotation * grid_lines[side[step]].foot;
      if (const WallVariation &intermittency = gas.flow().turbulence->intermittency)
        row[turbulent_weight] *= intermittency({{foot[0], foot[1]}}).value;
    }
    rows[side[0]][wall_unit] = rows[side[1]][wall_unit];
  }

  void LayerEstimate::balance_mass()
  {
    constexpr int n_steps = 24;
    constexpr double steepest = 20;
    for (std::size_t index = 0; index < rows.size(); ++index)
    {
      Row &row = rows[index];
      const WindLine &line = grid_lines[index];
      const double side =
          line.foot[1] + row[shock_distance] * line.direction[1] - grid_lines[nose].foot[1];
      const double swept = gas.flow().axisymmetric ? side * side / 2 : std::abs(side);
      const auto excess = [&](const double exponent)
      {
        Row outer = row;
        outer[mixing_exponent] = exponent;
        outer[viscous_scale] = 0;
        const double displaced = displacement(row);
        double carried = 0;
        for (int step = 0; step < n_steps; ++step)
        {
          const double height = (step + 0.5) / n_steps * row[shock_distance];
          const Primitive<2> here = gas_at(outer, height);
          carried += here.density *
                     std::abs(cross(rotation * line.direction, Point<2>(here.velocity.data()))) *
                     (gas.flow().axisymmetric ? line.foot[1] + height * line.direction[1] : 1);
        }
        return carried * (row[shock_distance] - displaced) / n_steps - swept;
      };
      // The exponent matters only where the gas at the shock is much faster than that at the wall.
      const double contrast = std::clamp(2 * row.segment<2>(shock_velocity_x).norm() - 1, 0., 1.);
      row[mixing_exponent] = 1 + contrast * (rising_root(excess, 1, steepest) - 1);
    }
  }

  LayerEstimate::Row LayerEstimate::row_at(const double column) const
  {
    const double index = column * lines_per_column;
    const auto left = std::min(static_cast<std::size_t>(index), rows.size() - 2);
    return rows[left] + (index - double(left)) * (rows[left + 1] - rows[left]);
  }

  /// The integral of the enthalpy over the level, with the total enthalpy linear in the speed.
  double LayerEstimate::boundary_layer_height(const Row &row, const double level) const
  {
    const double kinetic = row.segment<2>(edge_velocity_x).squaredNorm() / 2;
    return row[viscous_scale] / total_enthalpy *
           (wall_enthalpy * level + (total_enthalpy - wall_enthalpy) * std::log(std::cosh(level)) -
            kinetic * (level - std::tanh(level)));
  }

  /// The integral of h - h_edge u / u_edge over the level. The dense gas on a cold wall displaces
  /// little. Where the layer is no longer thin, the theory fails and is cut off.
  double LayerEstimate::displacement(const Row &row) const
  {
    constexpr double largest_fraction = 0.5;
    const double kinetic = row.segment<2>(edge_velocity_x).squaredNorm() / 2;
    return std::min(largest_fraction * row[shock_distance],
                    row[viscous_scale] / total_enthalpy *
                        (wall_enthalpy * M_LN2 + kinetic * (1 - M_LN2)));
  }

  Primitive<2> LayerEstimate::gas_at(const Row &row, const double height) const
  {
    const double fraction = std::min(1., height / row[shock_distance]);
    const double near_wall = std::pow(1 - fraction, row[mixing_exponent]);
    double slowing = 1;
    if (row[viscous_scale] > 0 && !gas.equations().wall_model().slips())
    {
      constexpr double far_level = 20;
      slowing = std::tanh(rising_root([&](const double level)
                                      { return boundary_layer_height(row, level) - height; },
                                      0, far_level));
    }
    if (row[viscous_scale] > 0 && row[turbulent_weight] > 0)
    {
      const double outer = row[turbulent_thickness] / row[wall_unit];
      slowing += row[turbulent_weight] *
                 (law_of_the_wall(outer * std::tanh(height / row[turbulent_thickness])) /
                      law_of_the_wall(outer) -
                  slowing);
    }
    const Point<2> edge = row.segment<2>(edge_velocity_x);
    const Point<2> shock = row.segment<2>(shock_velocity_x);
    const Point<2> heading = (1 - fraction) * edge + fraction * shock;
    const double speed = near_wall * edge.norm() + (1 - near_wall) * shock.norm();
    const Point<2> velocity = slowing * speed * (rotation * heading.normalized());

    Primitive<2> result = gas.gas_at(
        (1 - fraction) * row[wall_pressure] + fraction * row[shock_pressure],
        wall_enthalpy + slowing * (total_enthalpy - wall_enthalpy) - velocity.squaredNorm() / 2);
    result.velocity = {{velocity[0], velocity[1]}};
    return result;
  }

  Primitive<2> LayerEstimate::gas_at(const double column, const double height) const
  {
    return gas_at(row_at(column), height);
  }

  double LayerEstimate::eddies_at(const double column, const double height) const
  {
    const Row row = row_at(column);
    return row[turbulent_weight] > 0 ? karman_constant * row[friction_velocity] * height *
                                           std::exp(-2 * height / row[turbulent_thickness])
                                     : 0;
  }

  /// Frozen gas crosses the shock, and dissociates in a layer of its own.
  double LayerEstimate::relaxing_layers(const Row &row, const double height) const
  {
    if (!is_reacting || !gas.flow().gas.reactions)
      return 0;
    // Its thickness over the shock layer's, and its layers for each factor of e in depth.
    constexpr double thickness = 0.02;
    constexpr double density = 0.6;
    const double depth = 1 - height / row[shock_distance];
    return density * (std::log1p(1 / thickness) - std::log1p(depth / thickness));
  }

  /// Layers grow geometrically from the wall, fast outside the boundary layer, and end up even. On
  /// a cold wall the first is as thin as the height within which the temperature doubles.
  double LayerEstimate::layers_below(const Row &row, const double height) const
  {
    // Layers for each factor of e in height, and those that are spread evenly.
    constexpr double inner_density = 0.935;
    constexpr double outer_density = 0.51;
    constexpr double even_layers = 1.275;
    // The first layer ends by this level, within this fraction of the acceleration scale, and in
    // turbulent flow within so many wall units.
    constexpr double thickest_sublayer = 0.4;
    constexpr double acceleration_fraction = 0.5;
    constexpr double wall_units = 6;
    const double even = even_layers * height / row[shock_distance];
    const double edge =
        std::hypot(boundary_layer_height(row, edge_level), row[turbulent_thickness]);
    const double outer = outer_density * std::log1p(height / edge) + relaxing_layers(row, height);
    if (gas.equations().wall_model().slips())
      return even + outer;
    double sublayer = std::min(
        acceleration_fraction * row[acceleration_scale],
        boundary_layer_height(row, std::min(thickest_sublayer, wall_enthalpy / total_enthalpy)));
    if (gas.flow().turbulence)
      sublayer /= std::hypot(1, sublayer / (wall_units * row[wall_unit]));
    // Atoms recombine in fronts within the boundary layer, where the conductivity has sharp peaks.
    // The eddies end in a front too.
    constexpr double front_layers = 2;
    const double fronts = gas.flow().turbulence ? front_layers * std::tanh(height / edge)
                          : is_reacting         ? front_layers * std::tanh(2 * height / edge)
                                                : 0;
    return even + outer + fronts +
           inner_density * (std::log1p(height / sublayer) - std::log1p(height / edge));
  }

  int LayerEstimate::n_layers(const double refinement) const
  {
    double most = 0;
    for (const Row &row : rows)
      most = std::max(most, layers_below(row, row[shock_distance]));
    return static_cast<int>(std::max(2L, std::lround(refinement * std::ceil(most))));
  }

  Vector LayerEstimate::layer_fractions(const double column, const int n_layers) const
  {
    const Row row = row_at(column);
    const double top = row[shock_distance];
    Vector heights = Vector::Zero(n_layers + 1);
    for (int layer = 1; layer < n_layers; ++layer)
    {
      const double wanted = layers_below(row, top) * layer / n_layers;
      heights[layer] = rising_root(
          [&](const double height) { return layers_below(row, height) - wanted; }, 0, top);
    }
    heights[n_layers] = top;
    return heights / top;
  }
} // namespace mdgice::internal
