#include <mdgice/physics/fluid/fluid.h>
#include <mdgice/physics/fluid/fluid_view.h>

namespace mdgice::internal
{
  template <int dim>
  FluidView<dim>::FluidView(const Flow &flow, const Formulation &formulation)
      : NavierStokes<dim>(flow, formulation)
      , first_variable(this->n_fields + (flow.turbulence ? 1 : 0))
  {
    if (flow.gas.reactions)
      air.emplace(flow);
  }

  template <int dim>
  ReactingAir::Variables<double> FluidView<dim>::variables_in(const double *fields) const
  {
    ReactingAir::Variables<double> variables = {};
    std::copy_n(fields + first_variable, variables.size(), variables.begin());
    return variables;
  }

  template <int dim>
  void FluidView<dim>::fill_in(const ReactingAir::Variables<double> &variables,
                               LocalGas<dim> &gas) const
  {
    const typename Fluid<dim, ReactingAir, false>::template Local<double> own = {
        air->at(variables), {}, 0, 0, 0, 0};
    gas.density = own.density;
    gas.energy = own.energy;
    gas.pressure = own.pressure;
    gas.temperature = std::exp(variables[1]);
    gas.sound_speed = own.sound_speed();
    std::copy(variables.begin() + 2, variables.end(), gas.fractions.begin());
  }

  template <int dim>
  LocalGas<dim> FluidView<dim>::local_gas(const double *fields) const
  {
    LocalGas<dim> gas = NavierStokes<dim>::local_gas(fields);
    if (this->flow().turbulence)
      gas.eddy_viscosity = fields[this->n_fields];
    if (air)
    {
      fill_in(variables_in(fields), gas);
      gas.diffused_heat = fields[n_reported_fields() - 1];
    }
    return gas;
  }

  /// What enters, through a wall too, is undissociated.
  template <int dim>
  LocalGas<dim> FluidView<dim>::imposed_gas(const BoundaryPatch<dim> &patch, const double *fields,
                                            const Point<dim> &position,
                                            const Point<dim> &outward_normal) const
  {
    LocalGas<dim> gas = NavierStokes<dim>::imposed_gas(patch, fields, position, outward_normal);
    if (!air)
      return gas;
    ReactingAir::Variables<double> variables = variables_in(fields);
    const double density = gas.density;
    if (patch.kind == BoundaryKind::inflow || patch.kind == BoundaryKind::shock)
      variables = air->entering({gas.density, gas.energy});
    if (patch.kind == BoundaryKind::wall)
      variables = {{variables[0], variables[1]}};
    fill_in(variables, gas);
    if (patch.kind == BoundaryKind::wall)
    {
      gas.velocity *= density / gas.density;
      gas.conduction = NavierStokes<dim>::local_gas(fields).conduction;
    }
    return gas;
  }

  template <int dim>
  double FluidView<dim>::local_viscosity(const double *fields) const
  {
    return air ? air->at(variables_in(fields)).viscosity
               : NavierStokes<dim>::local_viscosity(fields);
  }

  template <int dim>
  Vector FluidView<dim>::fields_of(const LocalGas<dim> &gas) const
  {
    Vector fields(n_reported_fields());
    Primitive<dim> state = {gas.density, {}, gas.energy};
    Point<dim>::Map(state.velocity.data()) = gas.velocity;
    this->set_state(state, fields.data());
    this->set_sigma(gas.stress, gas.conduction, fields.data());
    if (this->flow().turbulence)
      fields[this->n_fields] = gas.eddy_viscosity;
    if (air)
      fields.tail(6) << std::log(gas.pressure), std::log(gas.temperature),
          Point<3>(gas.fractions.data()), gas.diffused_heat;
    return fields;
  }

  template class FluidView<2>;
  template class FluidView<3>;
} // namespace mdgice::internal
