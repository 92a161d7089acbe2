#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/physics/gas_view.h>

namespace mdgice::internal
{
  /// How much of a solution lies outside the table of its gas.
  template <int dim>
  struct TableCoverage
  {
    /// Of the points that were looked at.
    double fraction_outside = 0;

    /// The hottest of those outside, in the solver's units.
    Point<dim> position = Point<dim>::Zero();
    double density = 0;
    double temperature = 0;
  };

  /// Nothing for a perfect gas, which has no bounds.
  template <int dim>
  std::optional<TableCoverage<dim>> measure_table_coverage(const Solution<dim> &solution,
                                                           const GasView<dim> &physics);
} // namespace mdgice::internal
