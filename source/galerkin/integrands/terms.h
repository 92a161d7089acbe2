#pragma once

#include <mdgice/galerkin/convective_flux.h>
#include <mdgice/galerkin/weak_form.h>
#include <mdgice/physics/fluid/fluid.h>

namespace mdgice::internal
{
  /// What all points of a patch share.
  template <typename Fluid>
  struct Setting
  {
    WeakForm<Fluid::dim> form;
    Fluid fluid;
    WallModel wall;
    std::array<double, Fluid::n_states> inflow;
  };

  /// The terms of the conservative form at one point, for any number type.
  template <typename Fluid, typename Number>
  class Terms
  {
  public:
    static constexpr int dim = Fluid::dim;
    static constexpr int n_states = Fluid::n_states;
    static constexpr int energy_row = Fluid::energy_row;
    using State = std::array<Number, n_states>;
    using Direction = std::array<Number, dim>;
    using Gradient = std::array<Direction, n_states>;
    using Gas = typename Fluid::template Local<Number>;

    /// The factors on a test function and on its reference derivatives: for each conservation law,
    /// and last for the equation of the shock.
    using Rows = std::array<std::array<Number, 1 + dim>, n_states + 1>;

    /// The flow on one side, in physical space.
    struct Side
    {
      Gas gas;
      Gradient gradient;
      Direction position;

      /// The gradient of each reference coordinate.
      std::array<Direction, dim> inverse;
      Number determinant;

      /// About an axis, v_r / r.
      Number hoop_rate;
    };

    struct Face
    {
      Face(const Side &side, const Point<dim> &reference_normal)
      {
        using std::sqrt;
        for (int k = 0; k < dim; ++k)
        {
          normal[k] = 0.;
          for (int a = 0; a < dim; ++a)
            if (reference_normal[a] != 0)
              normal[k] += reference_normal[a] * side.inverse[a][k];
        }
        inverse_height = sqrt(dot(normal, normal));
        const Number height = 1. / inverse_height;
        for (Number &component : normal)
          component *= height;
      }

      /// Of unit length, out of the cell.
      Direction normal;
      Number inverse_height;
    };

    /// The jets of the side `seeded` are the independent variables, as far as a Number has room.
    Terms(const Setting<Fluid> &setting, const IntegralPoints<dim> &points, const int point,
          const int seeded = -1)
        : setting(setting)
        , points(points)
        , point(point)
        , seeded(seeded)
        , data(points.data[point])
        , is_axisymmetric(setting.form.physics().flow().axisymmetric)
        , smoothing{setting.form.diffusing_fraction * data.artificial_viscosity,
                    (1 - setting.form.diffusing_fraction) * data.artificial_viscosity}
        , own(side(0))
    {
    }

    Rows rows() const
    {
      if (points.boundary)
        return points.boundary == BoundaryKind::shock ? on_shock() : on_boundary();
      return points.jets[1].size() == 0 ? in_cell() : on_interface();
    }

    /// The gas that a wall or a plane of symmetry imposes. A catalytic wall sets the flux of each
    /// species, and not its value.
    Gas imposed_gas(const Direction &normal) const
    {
      const WallModel &wall = setting.wall;
      if (!sticks())
        return Fluid::accelerated(own.gas, Number(-own.gas.speed_along(normal)), normal);
      State unknowns = own.gas.unknowns;
      for (int row = 1; row < n_states; ++row)
        if (row <= dim || row >= (wall.is_supercatalytic() ? dim + 2 : Fluid::eddy_row))
          unknowns[row] = 0.;
      if (wall.has_given_temperature())
        unknowns[energy_row] =
            setting.fluid.medium.heat_at(own.gas.pressure, wall.temperature(own.position));
      const Gas gas = setting.fluid.at(unknowns, 0);
      return wall.blows() ? Fluid::accelerated(
                                gas, Number(-wall.blowing(own.position) / gas.density), normal)
                          : gas;
    }

    /// The numerical viscous flux out through such a boundary. There is no second cell to share the
    /// penalty with.
    State imposed_flux(const Gas &imposed, const Face &face) const
    {
      State flux = penalized_flux(own, imposed, imposed, face.normal,
                                  2 * penalty() * face.inverse_height, {});
      const WallModel &wall = setting.wall;
      if (!sticks())
      {
        Number normal_stress = 0.;
        for (int k = 0; k < dim; ++k)
          normal_stress += flux[1 + k] * face.normal[k];
        flux.fill(0.);
        for (int k = 0; k < dim; ++k)
          flux[1 + k] = normal_stress * face.normal[k];
        return flux;
      }
      if constexpr (Fluid::n_species > 0)
        if (!wall.is_supercatalytic())
          recombine(imposed, flux);
      if (wall.balances_heat())
        flux[energy_row] =
            wall.radiative_heating(face.normal) - wall.heat_loss(temperature(own.gas));
      else if (!wall.has_given_temperature())
        flux[energy_row] = 0.;
      return flux;
    }

    Number temperature(const Gas &gas) const
    {
      return setting.fluid.medium.temperature(gas, gas.unknowns[energy_row]);
    }

    State viscous_flux(const Direction &direction) const
    {
      return Fluid::viscous_flux(own.gas, own.gradient, divergence(own), direction);
    }

    const Side &inside() const { return own; }

  private:
    Side side(int index) const;

    /// The factor on the jump, over the cell's height.
    double penalty() const { return 2. * setting.form.degree * (setting.form.degree + 1); }

    bool sticks() const { return points.boundary == BoundaryKind::wall && !setting.wall.slips(); }

    /// The measure of a body of revolution, per radian.
    Number radius() const { return is_axisymmetric ? own.position[1] : Number(1.); }

    static Number divergence(const Side &side)
    {
      Number sum = side.hoop_rate;
      for (int k = 0; k < dim; ++k)
        sum += side.gradient[1 + k][k];
      return sum;
    }

    /// That in which the freestream would pass from one node to the next. Any faster reaction keeps
    /// its equilibrium as far as the cell can show, and would only make the polynomials oscillate.
    /// A higher degree has a shorter time, so the error estimate sees what this costs.
    Number least_time() const
    {
      using std::sqrt;
      Number square = 0.;
      for (const Direction &slope : own.inverse)
        square += dot(slope, slope);
      return 2 / (setting.form.degree * setting.form.degree * sqrt(square));
    }

    Gas inflow() const
    {
      State unknowns;
      std::copy(setting.inflow.begin(), setting.inflow.end(), unknowns.begin());
      return setting.fluid.at(unknowns, 0);
    }

    /// The species that reach the wall are those that it consumes, and they bring their heat.
    void recombine(const Gas &gas, State &flux) const
    {
      const auto strikes =
          setting.fluid.medium.strikes(gas.density, Fluid::variables_of(gas.unknowns));
      for (int k = 0; k < Fluid::n_species; ++k)
      {
        const Number consumed = setting.wall.catalysis() * strikes[k];
        Number &of_species = flux[Fluid::first_species + k];
        flux[energy_row] -= gas.enthalpy_slopes[2 + k] * (consumed + of_species);
        of_species = -consumed;
      }
    }

    /// The viscous flux of a `gas` along the normal, when one side's gradient gains `lift` times
    /// the jump from that side to `beyond`.
    static State penalized_flux(const Side &side, const Gas &gas, const Gas &beyond,
                                const Direction &normal, const Number &lift,
                                const typename Fluid::Smoothing &smoothing)
    {
      Gradient gradient;
      Number trace = side.hoop_rate;
      for (int row = 0; row < n_states; ++row)
      {
        const Number slope = lift * (beyond.unknowns[row] - side.gas.unknowns[row]);
        for (int k = 0; k < dim; ++k)
          gradient[row][k] = side.gradient[row][k] + slope * normal[k];
      }
      for (int k = 0; k < dim; ++k)
        trace += gradient[1 + k][k];
      return Fluid::viscous_flux(gas, gradient, trace, normal, smoothing);
    }

    /// Tests a flux, given as a function of the direction, with the test function's gradient.
    template <typename Flux>
    void test_with_gradient(const Flux &flux, const Number &weight, Rows &rows) const
    {
      for (int a = 0; a < dim; ++a)
      {
        Direction direction;
        for (int k = 0; k < dim; ++k)
          direction[k] = weight * own.inverse[a][k];
        const State along = flux(direction);
        for (int row = 0; row < n_states; ++row)
          rows[row][1 + a] = along[row];
      }
    }

    /// The term that makes the interior penalty symmetric: the jump to `beyond`, tested with the
    /// viscous flux of the test function.
    void add_symmetry_term(const Gas &gas, const Gas &beyond, const Direction &normal,
                           const Number &weight, const typename Fluid::Smoothing &with,
                           Rows &rows) const
    {
      Gradient jump;
      for (int row = 0; row < n_states; ++row)
      {
        const Number difference = beyond.unknowns[row] - own.gas.unknowns[row];
        for (int k = 0; k < dim; ++k)
          jump[row][k] = difference * normal[k];
      }
      Number trace = 0.;
      for (int k = 0; k < dim; ++k)
        trace += jump[1 + k][k];
      test_with_gradient([&](const Direction &direction)
                         { return Fluid::viscous_flux(gas, jump, trace, direction, with); },
                         weight, rows);
    }

    Rows in_cell() const;
    Rows on_interface() const;
    State closed_flux(const Gas &imposed, const Direction &normal) const;
    Rows on_boundary() const;
    Rows on_shock() const;

    const Setting<Fluid> &setting;
    const IntegralPoints<dim> &points;
    int point;
    int seeded;
    const PointData<dim> &data;
    bool is_axisymmetric;
    typename Fluid::Smoothing smoothing;
    Side own;
  };

  template <typename Fluid, typename Number>
  auto Terms<Fluid, Number>::side(const int index) const -> Side
  {
    std::array<std::array<Number, 1 + dim>, n_states + dim> jet;
    for (int input = 0; input < (n_states + dim) * (1 + dim); ++input)
    {
      Number &entry = jet[input / (1 + dim)][input % (1 + dim)];
      entry = points.jets[index](point, input);
      if constexpr (!std::is_arithmetic_v<Number>)
        if (input < entry.size())
          entry.fastAccessDx(input) = index == seeded ? 1 : 0;
    }
    State unknowns;
    for (int row = 0; row < n_states; ++row)
      unknowns[row] = jet[row][0];
    Side result = {setting.fluid.at(unknowns, data.intermittency), {}, {}, {}, 0., 0.};

    const auto jacobian = [&](const int coordinate, const int by) -> const Number &
    { return jet[n_states + coordinate % dim][1 + by % dim]; };
    auto &inverse = result.inverse;
    for (int a = 0; a < dim; ++a)
      for (int k = 0; k < dim; ++k)
        if constexpr (dim == 2)
          inverse[a][k] = (a == k ? 1. : -1.) * jacobian(k + 1, a + 1);
        else
          inverse[a][k] = jacobian(k + 1, a + 1) * jacobian(k + 2, a + 2) -
                          jacobian(k + 1, a + 2) * jacobian(k + 2, a + 1);
    for (int k = 0; k < dim; ++k)
    {
      result.determinant += inverse[0][k] * jacobian(k, 0);
      result.position[k] = jet[n_states + k][0];
    }
    const Number reciprocal = 1. / result.determinant;
    for (Direction &row : inverse)
      for (Number &entry : row)
        entry *= reciprocal;
    for (int row = 0; row < n_states; ++row)
      for (int k = 0; k < dim; ++k)
        for (int a = 0; a < dim; ++a)
          result.gradient[row][k] += jet[row][1 + a] * inverse[a][k];

    constexpr double round_off = 1e-12;
    if (is_axisymmetric)
      result.hoop_rate = result.position[1] < round_off ? result.gradient[2][1]
                                                        : Number(unknowns[2] / result.position[1]);
    return result;
  }

  template <typename Fluid, typename Number>
  auto Terms<Fluid, Number>::in_cell() const -> Rows
  {
    const Gas &gas = own.gas;
    const Number trace = divergence(own);
    const auto flux = [&](const Direction &direction)
    {
      State result = Fluid::viscous_flux(gas, own.gradient, trace, direction, smoothing);
      const State inviscid = gas.flux(direction);
      for (int row = 0; row < n_states; ++row)
        result[row] -= inviscid[row];
      return result;
    };
    Rows rows = {};
    const Number volume = data.weight * own.determinant * radius();
    test_with_gradient(flux, volume, rows);

    const double rate =
        points.inverse_courant * value_of(volume) / std::pow(value_of(own.determinant), 1. / dim);
    const State conserved = gas.carried(gas.density, gas.total_energy);
    for (int row = 0; row < n_states; ++row)
      rows[row][0] = rate * (conserved[row] - value_of(conserved[row]));

    // The pressure and the hoop stress push a ring outwards.
    if (is_axisymmetric)
      rows[2][0] -= data.weight * own.determinant *
                    (gas.pressure - Fluid::hoop_stress(gas, own.hoop_rate, trace, smoothing));
    if constexpr (n_states > dim + 2)
    {
      Direction offset;
      for (int k = 0; k < dim; ++k)
        offset[k] = own.position[k] - data.foot[k];
      const State sources = setting.fluid.sources(gas, own.gradient, offset, least_time());
      for (int row = dim + 2; row < n_states; ++row)
        rows[row][0] -= volume * sources[row];
    }
    return rows;
  }

  template <typename Fluid, typename Number>
  auto Terms<Fluid, Number>::on_interface() const -> Rows
  {
    const Side other = side(1);
    const Face face(own, points.normals[0]);
    const Face back(other, points.normals[1]);
    const Number area = data.weight * own.determinant * face.inverse_height * radius();

    const State convective = hllc_flux(own.gas, other.gas, face.normal);
    const State outwards = penalized_flux(own, own.gas, other.gas, face.normal,
                                          penalty() * face.inverse_height, smoothing);
    const State inwards = penalized_flux(other, other.gas, own.gas, back.normal,
                                         penalty() * back.inverse_height, smoothing);
    Rows rows = {};
    for (int row = 0; row < n_states; ++row)
      rows[row][0] = area * (convective[row] - 0.5 * (outwards[row] - inwards[row]));
    add_symmetry_term(own.gas, other.gas, face.normal, 0.5 * area, smoothing, rows);
    return rows;
  }

  /// The gas pushes on a wall as on its own mirror image. What the wall blows is undissociated.
  template <typename Fluid, typename Number>
  auto Terms<Fluid, Number>::closed_flux(const Gas &imposed, const Direction &normal) const -> State
  {
    const Gas relative = Fluid::accelerated(own.gas, Number(-imposed.speed_along(normal)), normal);
    State flux = hllc_flux(
        relative, Fluid::accelerated(relative, Number(-2. * relative.speed_along(normal)), normal),
        normal);
    if (!sticks() || !setting.wall.blows())
      return flux;
    State unknowns = imposed.unknowns;
    std::fill(unknowns.begin() + dim + 2, unknowns.end(), 0.);
    const Gas blown = setting.fluid.at(unknowns, 0);
    const State carried = blown.carried(setting.wall.blowing(own.position), blown.total_enthalpy);
    for (int row = 0; row < n_states; ++row)
      flux[row] -= carried[row];
    return flux;
  }

  template <typename Fluid, typename Number>
  auto Terms<Fluid, Number>::on_boundary() const -> Rows
  {
    const Face face(own, points.normals[0]);
    const Number area = data.weight * own.determinant * face.inverse_height * radius();
    Rows rows = {};
    State flux;
    if (points.boundary == BoundaryKind::inflow || points.boundary == BoundaryKind::outflow)
    {
      Gas outside = own.gas;
      outside.density *= 1 - setting.form.suction;
      outside.pressure *= 1 - setting.form.suction;
      flux = hllc_flux(own.gas, points.boundary == BoundaryKind::inflow ? inflow() : outside,
                       face.normal);
    }
    else
    {
      const Gas imposed = imposed_gas(face.normal);
      const State viscous = imposed_flux(imposed, face);
      flux = closed_flux(imposed, face.normal);
      for (int row = 0; row < n_states; ++row)
        flux[row] -= viscous[row];
      add_symmetry_term(imposed, imposed, face.normal, area, {}, rows);
    }
    for (int row = 0; row < n_states; ++row)
      rows[row][0] = area * flux[row];
    return rows;
  }

  template <typename Fluid, typename Number>
  auto Terms<Fluid, Number>::on_shock() const -> Rows
  {
    using std::sqrt;
    const Face face(own, points.normals[0]);
    const Number area = data.weight * own.determinant * face.inverse_height;
    const auto shock = shock_response(own.gas, inflow(), viscous_flux(face.normal), face.normal);

    Rows rows = {};
    for (int row = 0; row < n_states; ++row)
      rows[row][0] = area * radius() * shock.flux[row];

    // The shock's own rows go without the radius, which would leave it loose on the axis.
    auto &motion = rows[n_states];
    motion[0] = -area * shock.amplitude;

    // Its shape travels with the gas along it, so the test function leans upwind. The lean is a
    // quarter of the nodes' spacing, and fades with the Mach number along the shock.
    const Number sound = own.gas.sound_speed();
    std::array<Direction, dim + 1> slopes = {};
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
      const Number rate = own.gas.speed_along(slopes[a]);
      square += rate * rate + sound * sound * dot(slopes[a], slopes[a]);
    }
    const Number lean = motion[0] / (4. * setting.form.degree * sqrt(0.5 * square));
    for (int a = 0; a < dim; ++a)
      motion[1 + a] = lean * own.gas.speed_along(slopes[a]);

    const double rate =
        points.inverse_courant * shock.inertia * value_of(area) / points.shock_distance;
    for (int k = 0; k < dim; ++k)
      motion[0] += rate * value_of(face.normal[k]) * (own.position[k] - value_of(own.position[k]));
    return rows;
  }
} // namespace mdgice::internal
