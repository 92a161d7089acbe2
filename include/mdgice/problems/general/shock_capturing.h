#pragma once

#include <mdgice/problems/general/region.h>
#include <mdgice/stages/guide.h>

namespace mdgice::internal
{
  /// What a solver with captured shocks makes its meshes from.
  struct ShockCapturing
  {
    /// `size` multiplies the height of a region around a wall.
    Region region(const Flow &flow, double size = 1) const;

    /// A body's outline or, if that is null, the user's own domain.
    std::shared_ptr<const WallCurve> wall;
    Domain<2> domain = {};

    std::optional<IncidentShock> incident = {};

    /// Multiplies the number of cells of every mesh in each direction.
    double refinement = 1;

    /// The cells of the finest mesh that a run may make.
    int most_cells() const;
  };

  /// Solves the conservative form with artificial viscosity, starting at the flow's own conditions.
  /// It then remeshes in rounds, with ever more cells, until the wall has settled between them. The
  /// `flow` must have the incident shock's inflow among its patches.
  ///
  /// A guide that loads a checkpoint of the same flow goes on from it; after any other it starts
  /// afresh.
  std::shared_ptr<Guide<2>> make_capturing_guide(const Flow &flow,
                                                 const ContinuationSettings &settings,
                                                 const ShockCapturing &capturing);
} // namespace mdgice::internal
