#pragma once

#include <mdgice/aero/surface_columns.h>
#include <mdgice/io/sampling.h>
#include <mdgice/io/surface.h>
#include <mdgice/problems/run.h>

#include <filesystem>

namespace mdgice::internal
{
  /// Named columns of numbers, which go to a CSV file and into the report's plots.
  struct Table
  {
    std::vector<Quantity> columns;
    Matrix rows;

    void add_column(const Quantity &column, const Vector &values);
  };

  using NamedTables = std::vector<std::pair<std::string, Table>>;

  /// The columns x, y and z in m, then the `others`. All values start as zero.
  Table position_table(std::size_t n_rows, const std::vector<Quantity> &others = {});

  void write_csv(const std::filesystem::path &file, const Table &table);

  /// The components of the quantities, each as a scalar: velocity_x, velocity_y, ...
  template <int dim>
  std::vector<Quantity> scalar_columns(const Quantities<dim> &quantities);

  /// The cell, the coordinates and the quantities.
  template <int dim>
  Table line_table(const std::vector<Sample<dim>> &samples, const Quantities<dim> &quantities);

  /// The surface_quantities(), less the temperature if it is one given value; then the arc length
  /// and the heating's error.
  template <int dim>
  Table surface_table(const Surface<dim> &surface);

  /// The surface_quantities() and the shear stress at the wall nodes of the user's mesh.
  Table wall_node_table(const Run<2> &run, const Surface<2> &surface);

  /// A row for each iteration. A flow has its Mach and Reynolds numbers, and any other problem its
  /// viscosity.
  Table history_table(const std::vector<IterationReport> &history, bool is_flow);
} // namespace mdgice::internal
