#pragma once

#include <mdgice/aero/wall_fit.h>
#include <mdgice/io/vtu.h>

namespace mdgice::internal
{
  /// Curved simplices that share no points, with values on them. The matrices have a row per
  /// point: cell after cell, each in lattice order.
  struct LagrangeGrid
  {
    int cell_dim = 2;
    int order = 1;

    /// In the user's coordinates.
    Matrix points;
    std::vector<Quantity> quantities;
    Matrix values;
  };

  /// The whole solution, `extra_order` above the order that holds its fields and cells exactly.
  template <int dim>
  LagrangeGrid make_lagrange_grid(const Solution<dim> &solution, const Quantities<dim> &quantities,
                                  int extra_order = 0);

  /// The same at a higher order, if the quantities are not polynomials of the fields' order.
  template <int dim>
  LagrangeGrid make_output_grid(const Solution<dim> &solution, const Quantities<dim> &quantities);

  /// The wall, with its surface_quantities().
  LagrangeGrid make_lagrange_grid(const std::vector<WallFace> &wall);

  void write_vtu(const std::filesystem::path &file, const LagrangeGrid &grid,
                 const CellValues &cell_values = {});
} // namespace mdgice::internal
