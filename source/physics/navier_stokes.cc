#include <mdgice/physics/navier_stokes.h>

namespace mdgice
{
  template <int dim>
  void NavierStokes<dim>::set_patch(const std::string &name)
  {
    const auto own = parameters.patches.find(name);
    if (own == parameters.patches.end())
      return;
    wall = internal::WallModel(parameters, name);
    if (const std::optional<Inflow> &given = own->second.inflow)
    {
      inflow = {given->density, {}, given->energy_ratio * parameters.freestream_energy()};
      std::copy_n(given->velocity.begin(), dim, inflow.velocity.begin());
    }
  }

  template <int dim>
  LocalGas<dim> NavierStokes<dim>::local_gas(const double *fields) const
  {
    const Primitive<dim> gas = primitive(fields);
    LocalGas<dim> result = {gas.density,
                            Point<dim>(gas.velocity.data()),
                            gas.energy,
                            pressure(gas),
                            temperature(gas),
                            sound_speed(gas),
                            {},
                            {}};
    for (int i = 0; i < dim; ++i)
    {
      result.conduction[i] = conduction(fields, i);
      for (int j = 0; j < dim; ++j)
        result.stress(i, j) = stress(fields, i, j);
    }
    return result;
  }

  template <int dim>
  LocalGas<dim> NavierStokes<dim>::imposed_gas(const BoundaryPatch<dim> &patch,
                                               const double *fields, const Point<dim> &position,
                                               const Point<dim> &outward_normal) const
  {
    NavierStokes own = *this;
    own.set_patch(patch.name);
    // Nothing is conducted ahead of a fitted shock.
    const bool is_shock = patch.kind == BoundaryKind::shock;
    Fields<double> inside = {};
    std::copy_n(fields, is_shock ? 0 : n_fields, inside.begin());
    std::array<Direction<double>, 2> geometry = {};
    Point<dim>::Map(geometry[0].data()) = position;
    Point<dim>::Map(geometry[1].data()) = outward_normal;
    return NavierStokes::local_gas(
        own.outside(is_shock ? BoundaryKind::inflow : patch.kind, inside, geometry[0], geometry[1])
            .data());
  }

  template <int dim>
  std::string NavierStokes<dim>::equation_name(const int row) const
  {
    int index = 0;
    while (internal::first_component(field_list, index + 1, dim) <= row)
      ++index;
    return field_list[index].equation;
  }

  template class NavierStokes<2>;
  template class NavierStokes<3>;
} // namespace mdgice
