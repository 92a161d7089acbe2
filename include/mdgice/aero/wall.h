#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/physics/gas_view.h>

#include <optional>

namespace mdgice
{
  /// The flow at one point of a wall, in the solver's units.
  template <int dim>
  struct WallPoint
  {
    /// An index into Mesh::faces().
    int face;
    Point<dim> position;

    /// The unit normal, from the wall into the gas.
    Point<dim> normal;

    /// The point's weight in an integral over the wall: per unit span in a plane flow, and for the
    /// whole revolution about an axis.
    double area;

    double pressure;

    /// Over the freestream's.
    double temperature;

    /// Positive into the wall.
    double heat_flux;

    /// The viscous force on the wall, per area.
    Point<dim> traction;

    /// The part of the heat flux that recombining atoms bring.
    double diffusive_heat_flux = 0;
  };

  /// The flow on all wall faces, at Gauss points (at least 12 per face).
  template <int dim>
  std::vector<WallPoint<dim>> sample_wall(const Solution<dim> &solution,
                                          const GasView<dim> &physics);

  /// The flow at the stagnation point, if the mesh has a wall. The fields jump between cells, so
  /// with a resolved shock or a slip wall this is a parabola fitted to the wall where the pressure
  /// is within 3% of its peak. Otherwise it is the wall's own value where the shear vanishes.
  template <int dim>
  std::optional<WallPoint<dim>> stagnation_point(const Solution<dim> &solution,
                                                 const GasView<dim> &physics);

  namespace internal
  {
    /// What a continuation watches at the stagnation point.
    struct StagnationMeasures
    {
      double pressure_coefficient;
      double stanton_number;

      /// The heat flux, or the temperature of a wall that takes no heat.
      double heating;

      /// The root mean square of the heating's departure from the fit, relative to it.
      double scatter;
    };

    template <int dim>
    std::optional<StagnationMeasures> measure_stagnation(const Solution<dim> &solution,
                                                         const GasView<dim> &physics);
  } // namespace internal
} // namespace mdgice
