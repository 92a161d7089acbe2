#pragma once

#include <mdgice/aero/surface.h>
#include <mdgice/physics/quantities.h>

namespace mdgice::internal
{
  /// The quantities of a SurfacePoint, in the order of surface_quantities() and surface_values().
  enum SurfaceColumn
  {
    angle_column,
    pressure_coefficient_column,
    stanton_column,
    friction_column,
    pressure_column,
    heat_flux_column,
    temperature_column,
    n_surface_columns
  };

  inline std::vector<Quantity> surface_quantities()
  {
    return {{"angle", "degrees", 1},   {"pressure_coefficient", "", 1},
            {"stanton_number", "", 1}, {"skin_friction_coefficient", "", 1},
            {"pressure", "Pa", 1},     {"heat_flux", "W/m2", 1},
            {"temperature", "K", 1}};
  }

  template <int dim>
  Vector surface_values(const SurfacePoint<dim> &point)
  {
    Vector values(n_surface_columns);
    values << point.angle, point.pressure_coefficient, point.stanton_number,
        point.skin_friction_coefficient, point.pressure, point.heat_flux, point.temperature;
    return values;
  }
} // namespace mdgice::internal
