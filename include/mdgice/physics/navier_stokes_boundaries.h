#pragma once

#include <mdgice/physics/navier_stokes.h>

// The boundary conditions of NavierStokes. Its header includes this one.
namespace mdgice
{
  template <int dim>
  template <typename Number>
  inline auto NavierStokes<dim>::outside(const BoundaryKind kind, const Fields<Number> &inside,
                                         const Direction<Number> &position,
                                         const Direction<Number> &normal) const -> Fields<Number>
  {
    if (kind == BoundaryKind::outflow)
      return inside;
    if (kind == BoundaryKind::inflow)
    {
      Fields<Number> result = inside;
      set_state(freestream<Number>(), result.data());
      return result;
    }
    if (kind == BoundaryKind::wall && !wall.slips())
      return no_slip(inside, position, normal);
    Fields<Number> image = inside;
    internal::reflect_fields(field_list, image.data(), normal);
    return image;
  }

  template <int dim>
  template <typename Number>
  inline void NavierStokes<dim>::add_boundary_penalty(const BoundaryKind kind,
                                                      const Fields<Number> &inside,
                                                      const Direction<Number> &scaled_normal,
                                                      State<Number> &sum) const
  {
    if (kind == BoundaryKind::wall && wall.balances_heat())
      sum[energy_row] += wall.balance_weight() * heat_surplus(inside, scaled_normal);
    if (kind == BoundaryKind::outflow && formulation.outflow_pull != 0)
      add_outflow_pull(inside, scaled_normal, sum);
  }

  /// The heat that a wall receives less what it gives off, times the length of the `normal`.
  template <int dim>
  template <typename Number>
  inline Number NavierStokes<dim>::heat_surplus(const Fields<Number> &inside,
                                                const Direction<Number> &normal) const
  {
    using std::sqrt;
    Number surplus = 0.;
    for (int i = 0; i < dim; ++i)
      surplus -= conduction(inside.data(), i) * normal[i];
    if (!wall.balances_heat())
      return surplus;
    const Primitive<dim, Number> gas = primitive(inside.data());
    return surplus - sqrt(internal::dot(normal, normal)) *
                         (wall.heat_loss(model.temperature(gas.density, gas.energy)) -
                          wall.radiative_heating(normal));
  }

  /// The gas at the inside pressure, at rest but for any blowing. Unless the wall's temperature is
  /// given, the mean of both sides conducts the heat that the wall gives off, which may be none.
  template <int dim>
  template <typename Number>
  inline auto NavierStokes<dim>::no_slip(const Fields<Number> &inside,
                                         const Direction<Number> &position,
                                         const Direction<Number> &normal) const -> Fields<Number>
  {
    Fields<Number> result = inside;
    Primitive<dim, Number> gas = primitive(inside.data());
    gas.velocity.fill(0.);
    if (wall.has_given_temperature())
    {
      const auto at_wall = model.state_at(pressure(gas), wall.temperature(position));
      gas.density = at_wall.density;
      gas.energy = at_wall.energy;
    }
    else
    {
      const Number change = (2 / scale) * heat_surplus(inside, normal);
      for (int i = 0; i < dim; ++i)
        result[n_states + n_stresses + i] += change * normal[i];
    }
    for (int i = 0; wall.blows() && i < dim; ++i)
      gas.velocity[i] = -wall.blowing(position) / gas.density * normal[i];
    set_state(gas, result.data());
    return result;
  }

  /// See Formulation::outflow_pull. The weights are small, so that the pull decides only what the
  /// equations leave open.
  template <int dim>
  template <typename Number>
  inline void NavierStokes<dim>::add_outflow_pull(const Fields<Number> &inside,
                                                  const Direction<Number> &scaled_normal,
                                                  State<Number> &sum) const
  {
    using std::sqrt;
    constexpr double pressure_weight = 0.003;
    constexpr double viscous_weight = 0.1;
    const Number area = sqrt(internal::dot(scaled_normal, scaled_normal));
    sum[0] += formulation.outflow_pull * pressure_weight * area *
              (pressure(primitive(inside.data())) - parameters.freestream_pressure());
    const double weight = formulation.outflow_pull * viscous_weight;
    for (int i = 0; i < dim; ++i)
    {
      sum[energy_row] += weight * conduction(inside.data(), i) * scaled_normal[i];
      for (int j = 0; j < dim; ++j)
        sum[1] += weight * stress(inside.data(), i, j) * scaled_normal[i] * scaled_normal[j] / area;
    }
  }
} // namespace mdgice
