#pragma once

#include <mdgice/aero/wall.h>
#include <mdgice/base/units.h>

#include <limits>

namespace mdgice
{
  /// The flow at one point of a wall, in the user's units and coordinates.
  template <int dim>
  struct SurfacePoint
  {
    /// An index into Mesh::faces().
    int face = 0;
    Point<dim> position;

    /// Degrees between the normal and upstream. On planar bodies and their extrusions it is
    /// positive on the side to which lift points.
    double angle = 0;

    double pressure_coefficient = 0;

    /// The heat flux over rho v (h_total - h_wall); zero on adiabatic and slip walls.
    double stanton_number = 0;

    /// The shear over the dynamic pressure; negative where it points to the stagnation point.
    double skin_friction_coefficient = 0;
    double pressure = 0;

    /// Positive into the wall.
    double heat_flux = 0;
    double temperature = 0;

    /// From the stagnation point along the wall, with the sign of a planar body's `angle`. In three
    /// dimensions it is that of the circular arc which turns as far as the wall's normal does.
    double arc_length = 0;

    /// See Outcome::wall_errors. Not a number if there is no estimate.
    double heating_error = std::numeric_limits<double>::quiet_NaN();

    /// The same error over the local heating, or over a hundredth of the peak if that is larger.
    double local_heating_error = std::numeric_limits<double>::quiet_NaN();

    /// What the gas radiates into the wall. The `heat_flux` leaves it out.
    double radiative_heat_flux = 0;

    /// The part of the `heat_flux` that recombining atoms bring.
    double diffusive_heat_flux = 0;

    /// Of unit length, into the gas.
    Point<dim> normal = Point<dim>::Zero();
  };

  /// A stretch of wall along which the gas flows backwards, from its upstream end. In three
  /// dimensions there is at most one, from the nearest such point to the farthest.
  template <int dim>
  struct Separation
  {
    Point<dim> start;
    Point<dim> end;
  };

  /// What the gas does to the walls.
  template <int dim>
  struct Surface
  {
    /// In two dimensions, in order along each wall.
    std::vector<SurfacePoint<dim>> points;
    std::optional<SurfacePoint<dim>> stagnation;
    /// The first is false on adiabatic and slip walls; the second unless one given temperature
    /// holds everywhere.
    bool takes_heat = true;
    bool has_one_temperature = true;

    /// From the stagnation point upstream to the middle of the shock, in nose radii.
    std::optional<double> stand_off;

    /// The largest difference in heating between mirror points within 80 degrees, over the
    /// stagnation heating. Only if the wall is its own mirror image about the stagnation line.
    /// Without heat transfer, the pressure coefficient stands in for the heating.
    std::optional<double> asymmetry;

    /// The force of friction and of the pressure above the freestream's, along the freestream and
    /// a quarter turn from it about z; and the heat that enters the walls per time. All are for the
    /// walls in the mesh: per span in a plane flow, and for the whole revolution about an axis.
    double drag = 0;
    double lift = 0;
    double heat_load = 0;

    /// Where the heating is highest, or the temperature of a wall that takes no heat.
    std::optional<SurfacePoint<dim>> peak;

    /// The largest `heating_error` of the points, if they have one.
    std::optional<double> heating_error;

    /// Of the speed at the boundary layer's edge along the wall, at the stagnation point. It comes
    /// from the wall's pressure.
    std::optional<double> velocity_gradient;

    /// The largest `local_heating_error` of the points, if they have one.
    std::optional<double> local_heating_error;

    /// Empty if the flow is attached.
    std::vector<Separation<dim>> separation;

    /// Whether the gas has species that diffuse.
    bool has_diffusion = false;
  };

  template <int dim>
  Surface<dim> measure_surface(const Solution<dim> &solution, const GasView<dim> &physics,
                               const Units<dim> &units = {});

  /// The same, with the Outcome::wall_errors of this solution.
  template <int dim>
  Surface<dim> measure_surface(const Solution<dim> &solution, const GasView<dim> &physics,
                               const Units<dim> &units, const std::vector<double> &wall_errors);

  namespace internal
  {
    /// The points, the loads and the separation of a wall that has no stagnation point. Arc lengths
    /// count from its first point.
    Surface<2> measure_from_first_point(const Solution<2> &solution, const GasView<2> &physics,
                                        const Units<2> &units,
                                        const std::vector<double> &wall_errors);
  } // namespace internal
} // namespace mdgice
