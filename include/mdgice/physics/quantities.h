#pragma once

#include <mdgice/base/units.h>
#include <mdgice/physics/navier_stokes.h>

#include <functional>
#include <string>

namespace mdgice
{
  /// A scalar or a vector that the output shows.
  struct Quantity
  {
    std::string name;

    /// Empty for a pure number.
    std::string unit;
    int components = 1;
  };

  /// How output files show a solution.
  template <int dim>
  struct Quantities
  {
    std::vector<Quantity> list;

    /// Turns the solver's fields at a point into the components of all quantities, in order.
    std::function<Vector(const Vector &fields)> evaluate;

    Units<dim> units;
    std::vector<std::string> coordinate_names = {"x", "y", "z"};

    /// Empty if the coordinates are pure numbers.
    std::string length_unit;
  };

  /// The leading fields as they are, one for each name.
  template <int dim>
  Quantities<dim> named_fields(const std::vector<std::string> &names);

  /// The field y over the plane (x, t).
  Quantities<2> burgers_quantities();

  /// Density, velocity, pressure, temperature and Mach number, in the solver's units.
  template <int dim>
  Quantities<dim> gas_quantities(const NavierStokes<dim> &physics);

  /// The same in SI units.
  template <int dim>
  Quantities<dim> gas_quantities(const NavierStokes<dim> &physics, const Units<dim> &units);

  namespace internal
  {
    /// The same, and then any eddy viscosity and mass fractions.
    template <int dim>
    Quantities<dim> flow_quantities(std::shared_ptr<const GasView<dim>> view,
                                    const Units<dim> &units);
  } // namespace internal
} // namespace mdgice
