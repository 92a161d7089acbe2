#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/physics/gas_view.h>

namespace mdgice::internal
{
  /// Whether a geometry node lies on two planes of symmetry that cross.
  bool is_on_axis(const Solution<3> &solution, int node);

  /// Where two planes of symmetry meet on a wall, the true heating has no slope. But the cells
  /// there have so little volume that least squares may leave a cusp. It outlasts a rise in degree,
  /// and makes no jump between faces, since each meets its own mirror image.
  ///
  /// For each point of sample_wall(), this gives the relative height of the cusp on its face over a
  /// paraboloid through that face. It is zero on all other faces.
  std::vector<double> axis_cusps(const Solution<3> &solution, const GasView<3> &physics);
} // namespace mdgice::internal
