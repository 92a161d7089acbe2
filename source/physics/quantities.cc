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
    Quantities<dim> result;
    result.list = {{"density", "kg/m3", 1},
                   {"velocity", "m/s", dim},
                   {"pressure", "Pa", 1},
                   {"temperature", "K", 1},
                   {"mach_number", "", 1}};
    result.units = units;
    result.length_unit = "m";
    result.evaluate = [physics, units](const Vector &fields)
    {
      const Primitive<dim> gas = physics.primitive(fields.data());
      const Point<dim> velocity(gas.velocity.data());
      Vector values(dim + 4);
      values[0] = units.density * gas.density;
      values.template segment<dim>(1) = units.speed * velocity;
      values[dim + 1] = units.pressure() * physics.pressure(gas);
      values[dim + 2] = units.temperature * physics.temperature(gas);
      values[dim + 3] = velocity.norm() / physics.sound_speed(gas);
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
} // namespace mdgice
