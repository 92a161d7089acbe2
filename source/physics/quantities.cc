#include <mdgice/physics/fluid/reacting_air.h>
#include <mdgice/physics/quantities.h>

namespace mdgice
{
  template <int dim>
  Quantities<dim> named_fields(const std::vector<std::string> &names)
  {
    Quantities<dim> result;
    for (const std::string &name : names)
      result.list.push_back({name, "", 1});
    result.evaluate = [n = Eigen::Index(names.size())](const Vector &fields) -> Vector
    {
      if (fields.size() < n)
        throw std::invalid_argument("there are more names than the solution has fields");
      return fields.head(n);
    };
    return result;
  }

  Quantities<2> burgers_quantities()
  {
    Quantities<2> result = named_fields<2>({"y"});
    result.coordinate_names = {"x", "t"};
    return result;
  }

  template <int dim>
  Quantities<dim> gas_quantities(const NavierStokes<dim> &physics)
  {
    Quantities<dim> result = gas_quantities(physics, Units<dim>());
    for (Quantity &quantity : result.list)
      quantity.unit.clear();
    result.length_unit.clear();
    return result;
  }

  template <int dim>
  Quantities<dim> gas_quantities(const NavierStokes<dim> &physics, const Units<dim> &units)
  {
    return internal::flow_quantities<dim>(std::make_shared<NavierStokes<dim>>(physics), units);
  }

  template <int dim>
  Quantities<dim> internal::flow_quantities(std::shared_ptr<const GasView<dim>> view,
                                            const Units<dim> &units)
  {
    Quantities<dim> result;
    result.list = {{"density", "kg/m3", 1},
                   {"velocity", "m/s", dim},
                   {"pressure", "Pa", 1},
                   {"temperature", "K", 1},
                   {"mach_number", "", 1}};
    result.units = units;
    result.length_unit = "m";
    if (view->flow().turbulence)
      result.list.push_back({"eddy_viscosity_ratio", "", 1});
    for (const std::string species : {"N2", "O2", "NO", "N", "O"})
      if (view->flow().gas.reactions)
        result.list.push_back({"mass_fraction_" + species, "", 1});
    result.evaluate = [view, units, n = int(result.list.size()) + dim - 1](const Vector &fields)
    {
      const LocalGas<dim> gas = view->local_gas(fields.data());
      Vector values(n);
      values.head(dim + 4) << units.density * gas.density, units.speed * gas.velocity,
          units.pressure() * gas.pressure, units.temperature * gas.temperature,
          gas.velocity.norm() / gas.sound_speed;
      if (view->flow().turbulence)
        values[dim + 4] = gas.eddy_viscosity / view->local_viscosity(fields.data());
      if (view->flow().gas.reactions)
        values.tail(5) = Vector::Map(ReactingAir::all_fractions(gas.fractions).data(), 5);
      return values;
    };
    return result;
  }

  template Quantities<2> named_fields(const std::vector<std::string> &);
  template Quantities<3> named_fields(const std::vector<std::string> &);
  template Quantities<2> gas_quantities(const NavierStokes<2> &);
  template Quantities<3> gas_quantities(const NavierStokes<3> &);
  template Quantities<2> gas_quantities(const NavierStokes<2> &, const Units<2> &);
  template Quantities<3> gas_quantities(const NavierStokes<3> &, const Units<3> &);
  template Quantities<2> internal::flow_quantities(std::shared_ptr<const GasView<2>>,
                                                   const Units<2> &);
  template Quantities<3> internal::flow_quantities(std::shared_ptr<const GasView<3>>,
                                                   const Units<3> &);
} // namespace mdgice
