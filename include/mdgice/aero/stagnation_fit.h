#pragma once

#include <mdgice/aero/surface.h>

/// Where stagnation_point() is a fit, it is more accurate than the samples of the wall around it,
/// which ripple from cell to cell. These make the samples pass through it.
namespace mdgice::internal
{
  /// Moves pressure, temperature and heat flux towards the fit: all the way at the stagnation
  /// point, and not at all from the rim of the fitted region on.
  template <int dim>
  void blend_into_stagnation_fit(const Solution<dim> &solution, const GasView<dim> &physics,
                                 std::vector<WallPoint<dim>> &wall);

  /// The same for the points and the peak of what measure_surface() gave for this solution. The
  /// loads and the error estimates stay those of the samples.
  template <int dim>
  void smooth_stagnation_region(const Solution<dim> &solution, const GasView<dim> &physics,
                                const Units<dim> &units, Surface<dim> &surface);
} // namespace mdgice::internal
