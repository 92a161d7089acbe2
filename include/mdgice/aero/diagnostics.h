#pragma once

#include <mdgice/aero/thresholds.h>
#include <mdgice/mesh/solution.h>
#include <mdgice/physics/gas_view.h>

namespace mdgice::internal
{
  /// What a gas flow shows of its own quality, away from the walls.
  struct Diagnostics
  {
    /// The net flow through the boundary, over what enters. Heat into the walls counts.
    double mass_imbalance = 0;
    double energy_imbalance = 0;

    /// The momentum along the wind that the gas loses, less the drag of the walls, over that drag.
    double momentum_imbalance = 0;

    /// The fraction of the mass that leaves the domain at subsonic speed.
    double subsonic_outflow = 0;

    /// The highest speed into the domain on its outflow boundary.
    double backflow = 0;

    /// The largest relative change in pressure on and just inside the inflow boundary.
    double inflow_disturbance = 0;

    /// Over the freestream's: the lowest temperature anywhere, and the lowest that neither a cold
    /// wall nor an expansion can explain.
    double minimum_temperature = 1;
    double undershoot = 1;
  };

  template <int dim>
  Diagnostics diagnose(const Solution<dim> &solution, const GasView<dim> &physics,
                       double inflow_depth = thresholds::inflow_depth);

  /// Diagnostics::inflow_disturbance alone, at this depth.
  template <int dim>
  double inflow_disturbance(const Solution<dim> &solution, const GasView<dim> &physics,
                            double depth);

  /// Diagnostics::momentum_imbalance alone.
  template <int dim>
  double momentum_imbalance(const Solution<dim> &solution, const GasView<dim> &physics);

  /// Diagnostics::undershoot for each cell.
  template <int dim>
  Vector cell_undershoots(const Solution<dim> &solution, const GasView<dim> &physics);

  /// A proved lower bound on the Jacobian determinant of all cells.
  template <int dim>
  double minimum_jacobian(const Solution<dim> &solution);
} // namespace mdgice::internal
