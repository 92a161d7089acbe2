#pragma once

#include <mdgice/app/input/geometry/geometry.h>

namespace mdgice::internal
{
  /// Fits the shock about the wall with these `meridians`, which are forebodies; see Wall3d. The
  /// `geometry` has its length and origin. Throws InputError.
  void fit_solid(Parameters &parameters, std::vector<WallCurve> meridians, double sector,
                 const Flow &flow, Geometry<3> &geometry);

  /// The same for the body of revolution whose `section` has a fitted shock.
  Geometry<3> revolve_fitted(Parameters &parameters, const Geometry<2> &section, Flow &flow);
} // namespace mdgice::internal
