#pragma once

// The members of WeakForm. Its header includes this one.

namespace mdgice::internal
{
  template <int dim>
  template <typename Number>
  WeakForm<dim>::Sample<Number>::Sample(const GasModel &model, const Jet<Number> &jet)
  {
    const auto jacobian = [&](const int coordinate, const int by) -> const Number &
    { return jet[n_states + coordinate % dim][1 + by % dim]; };
    for (int a = 0; a < dim; ++a)
      for (int k = 0; k < dim; ++k)
        if constexpr (dim == 2)
          inverse[a][k] = (a == k ? 1. : -1.) * jacobian(k + 1, a + 1);
        else
          inverse[a][k] = jacobian(k + 1, a + 1) * jacobian(k + 2, a + 2) -
                          jacobian(k + 1, a + 2) * jacobian(k + 2, a + 1);
    determinant = 0.;
    for (int k = 0; k < dim; ++k)
    {
      determinant += inverse[0][k] * jacobian(k, 0);
      position[k] = jet[n_states + k][0];
    }
    const Number reciprocal = 1. / determinant;
    for (Direction<Number> &row : inverse)
      for (Number &entry : row)
        entry *= reciprocal;

    for (int row = 0; row < n_states; ++row)
    {
      state[row] = jet[row][0];
      for (int k = 0; k < dim; ++k)
      {
        gradient[row][k] = jet[row][1] * inverse[0][k];
        for (int a = 1; a < dim; ++a)
          gradient[row][k] += jet[row][1 + a] * inverse[a][k];
      }
    }

    const Number &log_pressure = jet[0][0];
    const Number &log_energy = state[Gas::energy_row];
    const Expansion density = model.log_density(value_of(log_pressure), value_of(log_energy));
    const Number by_pressure = density.derivative(0).at(log_pressure, log_energy);
    const Number by_energy = density.derivative(1).at(log_pressure, log_energy);
    state[0] = density.at(log_pressure, log_energy);
    for (int k = 0; k < dim; ++k)
      gradient[0][k] =
          Number(by_pressure * gradient[0][k] + by_energy * gradient[Gas::energy_row][k]);
  }

  template <int dim>
  Matrix WeakForm<dim>::to_unknowns(Matrix states) const
  {
    for (auto state : states.colwise())
      state[0] = std::log(gas.pressure(gas.primitive(state.data())));
    return states;
  }

  template <int dim>
  Matrix WeakForm<dim>::to_states(Matrix unknowns) const
  {
    for (auto state : unknowns.colwise())
      state[0] = gas.gas_model().log_density(state[0], state[Gas::energy_row]).value;
    return unknowns;
  }

  template <int dim>
  template <typename Number>
  template <typename Plain>
  WeakForm<dim>::Sample<Number>::Sample(const Sample<Plain> &plain)
      : determinant(plain.determinant)
  {
    const auto copy = [](const auto &from, auto &to)
    { std::copy(from.begin(), from.end(), to.begin()); };
    copy(plain.state, state);
    copy(plain.position, position);
    for (int row = 0; row < n_states; ++row)
      copy(plain.gradient[row], gradient[row]);
    for (int a = 0; a < dim; ++a)
      copy(plain.inverse[a], inverse[a]);
  }

  template <int dim>
  template <typename Number>
  WeakForm<dim>::FaceGeometry<Number>::FaceGeometry(const Sample<Number> &sample,
                                                    const Point<dim> &reference_normal)
  {
    using std::sqrt;
    for (int k = 0; k < dim; ++k)
    {
      normal[k] = 0.;
      for (int a = 0; a < dim; ++a)
        if (reference_normal[a] != 0)
          normal[k] += reference_normal[a] * sample.inverse[a][k];
    }
    inverse_height = sqrt(dot(normal, normal));
    const Number height = 1. / inverse_height;
    for (Number &component : normal)
      component *= height;
  }

  template <int dim>
  template <typename Number>
  auto WeakForm<dim>::fields(const State<Number> &state, const Gradient<Number> &gradient,
                             const Direction<Number> *position) const ->
      typename Gas::template Fields<Number>
  {
    const auto sigma = gas.constitutive_law(state, gradient);
    typename Gas::template Fields<Number> all;
    std::copy(sigma.begin(), sigma.end(), std::copy(state.begin(), state.end(), all.begin()));
    if (position != nullptr && gas.has_sources())
    {
      typename Gas::template Auxiliary<Number> hoop = {};
      gas.add_constitutive_source(state, *position, hoop);
      for (int index = 0; index < Gas::n_auxiliaries; ++index)
        all[n_states + index] -= hoop[index];
    }
    return all;
  }

  /// Artificial viscosity diffuses mass, momentum and total enthalpy, so that a captured shock
  /// keeps the last.
  template <int dim>
  template <typename Number>
  auto WeakForm<dim>::viscous_flux(const typename Gas::template Fields<Number> &all,
                                   const Gradient<Number> &gradient,
                                   const double artificial_viscosity) const -> Gradient<Number>
  {
    Gradient<Number> flux;
    for (int j = 0; j < dim; ++j)
    {
      flux[0][j] = 0.;
      flux[Gas::energy_row][j] = gas.conduction(all.data(), j);
      for (int i = 0; i < dim; ++i)
      {
        flux[1 + i][j] = gas.stress(all.data(), i, j);
        flux[Gas::energy_row][j] += flux[1 + i][j] * all[1 + i];
      }
    }
    if (artificial_viscosity == 0)
      return flux;

    const MovingGas<dim, Number> local = moving_gas(Gas::state_of(all));
    const double diffusing = diffusing_fraction * artificial_viscosity;
    const Number diffusivity = diffusing * local.density;
    Number bulk_stress = 0.;
    for (int k = 0; k < dim; ++k)
      bulk_stress += gradient[1 + k][k];
    bulk_stress *= (artificial_viscosity - diffusing) * local.density;
    const GasState<Number> slopes = gas.gas_model().pressure_slopes(local.density, local.energy);
    for (int j = 0; j < dim; ++j)
    {
      flux[1 + j][j] += bulk_stress;
      flux[Gas::energy_row][j] += bulk_stress * local.velocity[j];
      const State<Number> carried =
          local.carried(diffusivity * gradient[0][j], local.total_energy + slopes.density);
      for (int row = 0; row < n_states; ++row)
        flux[row][j] += carried[row];
      flux[Gas::energy_row][j] +=
          (diffusivity + diffusing * slopes.energy) * local.energy * gradient[Gas::energy_row][j];
      for (int i = 0; i < dim; ++i)
      {
        flux[1 + i][j] += diffusivity * gradient[1 + i][j];
        flux[Gas::energy_row][j] += diffusivity * local.velocity[i] * gradient[1 + i][j];
      }
    }
    return flux;
  }

  template <int dim>
  template <typename Number>
  void WeakForm<dim>::test_with_gradient(const Sample<Number> &own, const Gradient<Number> &flux,
                                         const Number &weight, Rows<Number> &rows)
  {
    for (int a = 0; a < dim; ++a)
    {
      Direction<Number> weighted;
      for (int k = 0; k < dim; ++k)
        weighted[k] = weight * own.inverse[a][k];
      for (int row = 0; row < n_states; ++row)
        rows[row][1 + a] = dot(flux[row], weighted);
    }
  }

  template <int dim>
  template <typename Number>
  auto WeakForm<dim>::in_cell(const Sample<Number> &own, const PointData &data) const
      -> Rows<Number>
  {
    const MovingGas<dim, Number> local = moving_gas(own.state);
    const auto all = fields(own.state, own.gradient, &own.position);
    Gradient<Number> flux = viscous_flux(all, own.gradient, data.artificial_viscosity);
    for (int k = 0; k < dim; ++k)
    {
      const State<Number> carried =
          local.carried(local.density * local.velocity[k], local.total_enthalpy);
      for (int row = 0; row < n_states; ++row)
        flux[row][k] -= carried[row];
      flux[1 + k][k] -= local.pressure;
    }

    Rows<Number> rows = {};
    const Number volume = data.weight * own.determinant * radius(own);
    test_with_gradient(own, flux, volume, rows);

    const double rate =
        data.inverse_courant * value_of(volume) / std::pow(value_of(own.determinant), 1. / dim);
    const State<Number> conserved = local.conserved();
    for (int row = 0; row < n_states; ++row)
      rows[row][0] = rate * (conserved[row] - value_of(conserved[row]));

    // The pressure and the hoop stress, -(tau_xx + tau_rr), push a ring outwards.
    if (gas.flow().axisymmetric)
      rows[2][0] -= data.weight * own.determinant *
                    (local.pressure + gas.stress(all.data(), 0, 0) + gas.stress(all.data(), 1, 1));
    return rows;
  }

  template <int dim>
  template <typename Number>
  auto WeakForm<dim>::penalized_flux(const Sample<Number> &side, const State<Number> &state,
                                     const State<Number> &beyond, const Direction<Number> &normal,
                                     const Number &lift, const double artificial_viscosity) const
      -> State<Number>
  {
    Gradient<Number> gradient;
    for (int row = 0; row < n_states; ++row)
    {
      const Number slope = lift * (beyond[row] - side.state[row]);
      for (int k = 0; k < dim; ++k)
        gradient[row][k] = side.gradient[row][k] + slope * normal[k];
    }
    const Gradient<Number> flux =
        viscous_flux(fields(state, gradient, &side.position), gradient, artificial_viscosity);
    State<Number> result;
    for (int row = 0; row < n_states; ++row)
      result[row] = dot(flux[row], normal);
    return result;
  }

  template <int dim>
  template <typename Number>
  void WeakForm<dim>::add_symmetry_term(const Sample<Number> &own, const State<Number> &state,
                                        const State<Number> &beyond,
                                        const Direction<Number> &normal, const Number &weight,
                                        const double artificial_viscosity, Rows<Number> &rows) const
  {
    Gradient<Number> jump;
    for (int row = 0; row < n_states; ++row)
      for (int k = 0; k < dim; ++k)
        jump[row][k] = (beyond[row] - own.state[row]) * normal[k];
    test_with_gradient(
        own, viscous_flux(fields<Number>(state, jump, nullptr), jump, artificial_viscosity), weight,
        rows);
  }

  template <int dim>
  template <typename Number>
  auto WeakForm<dim>::on_interface(const Sample<Number> &own, const Sample<Number> &other,
                                   const PointData &data) const -> Rows<Number>
  {
    const FaceGeometry<Number> face(own, data.normals[0]);
    const FaceGeometry<Number> back(other, data.normals[1]);
    const Number area = data.weight * own.determinant * face.inverse_height * radius(own);
    const double viscosity = data.artificial_viscosity;

    const State<Number> convective =
        hllc_flux(gas.gas_model(), moving_gas(own.state), moving_gas(other.state), face.normal);
    const State<Number> outwards = penalized_flux<Number>(
        own, own.state, other.state, face.normal, penalty() * face.inverse_height, viscosity);
    const State<Number> inwards = penalized_flux<Number>(
        other, other.state, own.state, back.normal, penalty() * back.inverse_height, viscosity);

    Rows<Number> rows = {};
    for (int row = 0; row < n_states; ++row)
      rows[row][0] = area * (convective[row] - 0.5 * (outwards[row] - inwards[row]));
    add_symmetry_term<Number>(own, own.state, other.state, face.normal, 0.5 * area, viscosity,
                              rows);
    return rows;
  }

  template <int dim>
  template <typename Number>
  auto WeakForm<dim>::boundary_state(const BoundaryKind kind, const Sample<Number> &own,
                                     const Direction<Number> &normal) const -> State<Number>
  {
    State<Number> state = own.state;
    if (kind == BoundaryKind::wall && !gas.wall_model().slips())
    {
      typename Gas::template Fields<Number> inside = {};
      std::copy(state.begin(), state.end(), inside.begin());
      return Gas::state_of(gas.outside(kind, inside, own.position, normal));
    }
    Number across = 0.;
    for (int k = 0; k < dim; ++k)
      across += state[1 + k] * normal[k];
    for (int k = 0; k < dim; ++k)
      state[1 + k] -= across * normal[k];
    return state;
  }

  template <int dim>
  template <typename Number>
  auto WeakForm<dim>::boundary_viscous_flux(const BoundaryKind kind, const Sample<Number> &own,
                                            const State<Number> &imposed,
                                            const FaceGeometry<Number> &face) const -> State<Number>
  {
    // There is no second cell to share the penalty with.
    State<Number> flux = penalized_flux<Number>(own, imposed, imposed, face.normal,
                                                2 * penalty() * face.inverse_height, 0);
    const WallModel &wall = gas.wall_model();
    const bool is_wall = kind == BoundaryKind::wall;
    if (is_wall && wall.balances_heat())
    {
      const Primitive<dim, Number> local = gas.primitive(own.state.data());
      flux[Gas::energy_row] =
          -wall.heat_loss(gas.gas_model().temperature(local.density, local.energy));
    }
    else if (!is_wall || !wall.has_given_temperature())
      flux[Gas::energy_row] = 0.;

    if (!is_wall || wall.slips())
    {
      Number normal_stress = 0.;
      for (int k = 0; k < dim; ++k)
        normal_stress += flux[1 + k] * face.normal[k];
      for (int k = 0; k < dim; ++k)
        flux[1 + k] = normal_stress * face.normal[k];
    }
    return flux;
  }

  template <int dim>
  template <typename Number>
  auto WeakForm<dim>::on_boundary(const BoundaryKind kind, const Sample<Number> &own,
                                  const PointData &data) const -> Rows<Number>
  {
    if (kind == BoundaryKind::shock)
      return on_shock(own, data);
    const FaceGeometry<Number> face(own, data.normals[0]);
    const Number area = data.weight * own.determinant * face.inverse_height * radius(own);
    const bool is_closed = kind == BoundaryKind::wall || kind == BoundaryKind::symmetry;

    const MovingGas<dim, Number> inside = moving_gas(own.state);
    Primitive<dim, Number> outside = inside;
    if (kind == BoundaryKind::inflow)
      outside = gas.template freestream<Number>();
    if (kind == BoundaryKind::outflow)
      outside.density *= 1 - suction;
    const Number across = dot(inside.velocity, face.normal);
    for (int k = 0; is_closed && k < dim; ++k)
      outside.velocity[k] -= 2. * across * face.normal[k];
    State<Number> flux = hllc_flux(gas.gas_model(), inside, {gas, outside}, face.normal);

    Rows<Number> rows = {};
    if (is_closed)
    {
      const State<Number> imposed = boundary_state(kind, own, face.normal);
      const State<Number> viscous = boundary_viscous_flux(kind, own, imposed, face);
      for (int row = 0; row < n_states; ++row)
        flux[row] -= viscous[row];
      add_symmetry_term(own, imposed, imposed, face.normal, area, 0, rows);
    }
    for (int row = 0; row < n_states; ++row)
      rows[row][0] = area * flux[row];
    return rows;
  }

  template <int dim>
  template <typename Number>
  auto WeakForm<dim>::on_shock(const Sample<Number> &own, const PointData &data) const
      -> Rows<Number>
  {
    using std::sqrt;
    const FaceGeometry<Number> face(own, data.normals[0]);
    const Number area = data.weight * own.determinant * face.inverse_height;
    const MovingGas<dim, Number> inside = moving_gas(own.state);
    const ShockResponse<dim, Number> shock = shock_response(
        gas.gas_model(), inside, {gas, gas.template freestream<Number>()},
        penalized_flux<Number>(own, own.state, own.state, face.normal, 0., 0), face.normal);

    Rows<Number> rows = {};
    for (int row = 0; row < n_states; ++row)
      rows[row][0] = area * radius(own) * shock.flux[row];

    // The shock's own rows go without the radius, which would leave it loose on the axis.
    auto &motion = rows[n_states];
    motion[0] = -area * shock.amplitude;

    // Its shape travels with the gas along it, so the test function leans upwind. The lean is a
    // quarter of the nodes' spacing, and fades with the Mach number along the shock.
    std::array<Direction<Number>, dim + 1> slopes = {};
    Number square = 0.;
    for (int a = 0; a <= dim; ++a)
    {
      if (a < dim)
      {
        const Number across = dot(own.inverse[a], face.normal);
        for (int k = 0; k < dim; ++k)
        {
          slopes[a][k] = own.inverse[a][k] - across * face.normal[k];
          slopes[dim][k] -= slopes[a][k];
        }
      }
      const Number rate = dot(inside.velocity, slopes[a]);
      square += rate * rate + shock.sound_speed * shock.sound_speed * dot(slopes[a], slopes[a]);
    }
    const Number lean = motion[0] / (4. * degree * sqrt(0.5 * square));
    for (int a = 0; a < dim; ++a)
      motion[1 + a] = lean * dot(inside.velocity, slopes[a]);

    const double rate = data.inverse_courant * shock.inertia * value_of(area) / data.shock_distance;
    for (int k = 0; k < dim; ++k)
      motion[0] += rate * value_of(face.normal[k]) * (own.position[k] - value_of(own.position[k]));
    return rows;
  }
} // namespace mdgice::internal
