#pragma once

#include <mdgice/io/run.h>
#include <mdgice/io/sampling.h>
#include <mdgice/io/surface.h>

namespace mdgice::internal
{
  /// Named columns of numbers, which go to a CSV file and into the report's plots.
  struct Table
  {
    std::vector<Quantity> columns;
    Matrix rows;
  };

  void write_csv(const std::filesystem::path &file, const Table &table);

  /// The components of the quantities, each as a scalar: velocity_x, velocity_y, ...
  template <int dim>
  std::vector<Quantity> scalar_columns(const Quantities<dim> &quantities);

  /// The cell, the coordinates and the quantities.
  template <int dim>
  Table line_table(const std::vector<Sample<dim>> &samples, const Quantities<dim> &quantities);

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

  std::vector<Quantity> surface_quantities();

  template <int dim>
  Vector surface_values(const SurfacePoint<dim> &point)
  {
    Vector values(n_surface_columns);
    values << point.angle, point.pressure_coefficient, point.stanton_number,
        point.skin_friction_coefficient, point.pressure, point.heat_flux, point.temperature;
    return values;
  }

  template <int dim>
  bool takes_heat(const Surface<dim> &surface)
  {
    Flow flow;
    flow.wall = surface.kind;
    return flow.wall_takes_heat();
  }

  /// Those quantities, less the temperature if it is one given value; then the arc length and the
  /// heating's error.
  template <int dim>
  Table surface_table(const Surface<dim> &surface);

  Table history_table(const std::vector<IterationReport> &history, bool is_gas);
} // namespace mdgice::internal
