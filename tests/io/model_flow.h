#pragma once

#include "fixtures.h"

#include <mdgice/aero/surface.h>
#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/problems/run.h>

namespace mdgice::testing
{
  /// A gas given by formulas, in polar coordinates. It need not solve any equation.
  struct ModelFlow
  {
    ModelFlow()
    {
      flow.conditions = {5, 1e4, 2};
      units = {0.1, 0.02, 1500, 200, {3, 0}};
    }

    Flow flow;
    Units<2> units;
    Shell shell;

    /// Inside it the gas is at rest, with a Newtonian pressure; outside it is undisturbed.
    double shock_radius = 1.4;
    double stagnation_pressure = internal::NormalShock(Flow()).pitot_pressure_coefficient;

    /// On the wall, at an angle in radians from upstream.
    std::function<double(double)> heat_flux = [](const double a) { return 0.01 * std::cos(a); };
    std::function<double(double)> shear = [](const double a) { return 0.02 * std::sin(a); };

    /// Changes the undisturbed gas.
    std::function<void(const Point<2> &, Primitive<2> &)> disturb = [](auto &, auto &) {};

    template <int dim>
    Vector fields(const Point<dim> &point, const bool is_shocked) const
    {
      const NavierStokes<dim> physics(flow);
      Vector result = Vector::Zero(physics.n_fields);
      Primitive<dim> gas = physics.freestream();
      const Point<2> normal = point.template head<2>().normalized();
      const Point<2> tangent(normal[1], -normal[0]);
      const Point<2> wind(flow.direction.data());
      const double angle = std::atan2(tangent.dot(wind), -normal.dot(wind));
      if (is_shocked)
      {
        const double pressure =
            flow.freestream_pressure() + stagnation_pressure / 2 * std::pow(std::cos(angle), 2);
        gas = {pressure / (0.4 * 2 * gas.energy), {}, 2 * gas.energy};
        const Tensor<2> stress =
            shear(angle) * (normal * tangent.transpose() + tangent * normal.transpose());
        result.segment<3>(dim + 2) << stress(0, 0), stress(0, 1), stress(1, 1);
        result.tail<dim>().template head<2>() = heat_flux(angle) * normal;
        result /= physics.auxiliary_scale();
      }
      else if constexpr (dim == 2)
        disturb(point, gas);
      physics.set_state(gas, result.data());
      return result;
    }

    template <int dim>
    Solution<dim> solution() const
    {
      const auto inside = [&](const Point<dim> &point) { return fields(point, true); };
      Solution<dim> result = make_solution<dim>(make_shell<dim>(shell), 5, 4, inside);
      Solution<dim> outside = result;
      interpolate<dim>(outside, [&](const Point<dim> &point) { return fields(point, false); });
      const int n = result.nodes_per_cell();
      for (int cell = 0; cell < result.mesh->n_cells(); ++cell)
        if (result.cell_nodes(cell).leftCols(2).rowwise().norm().mean() > shock_radius)
          result.fields.middleCols(cell * n, n) = outside.cell_fields(cell);
      return result;
    }

    Surface<2> surface() const
    {
      return measure_surface(solution<2>(), NavierStokes<2>(flow), units);
    }

    internal::Run<2> run() const
    {
      internal::Run<2> result;
      result.solution = solution<2>();
      result.gas = std::make_shared<NavierStokes<2>>(flow);
      result.quantities = gas_quantities(NavierStokes<2>(flow), units);
      result.outcome = {Outcome::Status::converged, "", 0.004, 0.002, {}, {}};
      return result;
    }

    void turn(const double degrees)
    {
      flow.direction = {{std::cos(degrees * pi / 180), std::sin(degrees * pi / 180), 0}};
    }

    void halve()
    {
      shell.first_angle = 0;
      shell.first_side = BoundaryKind::symmetry;
    }
  };

  /// The freestream alone, which passes every check.
  inline ModelFlow uniform_flow()
  {
    ModelFlow gas;
    gas.shell.inner = BoundaryKind::outflow;
    gas.shock_radius = 0;
    return gas;
  }
} // namespace mdgice::testing
