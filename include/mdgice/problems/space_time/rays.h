#pragma once

#include <mdgice/physics/unsteady_euler.h>

namespace mdgice::internal
{
  /// A straight line of the first mesh, from the start to the end time.
  struct Ray
  {
    double at(const double fraction_of_time) const
    {
      return foot + fraction_of_time * (top - foot);
    }

    double foot;
    double top;

    /// A guess at the gas on either side. It counts only between two rays with the same foot.
    GasTube::Gas left = {};
    GasTube::Gas right = {};
  };

  /// From left to right: a ray for each wave that a jump in the initial data should send out, more
  /// within a rarefaction, and others about 1 / `divisions` apart. Throws InputError if a jump
  /// leaves a vacuum, or its waves meet another's or an end of the tube.
  std::vector<Ray> lay_rays(const GasTube &tube, int divisions);

  /// The triangles between the rays, in layers of time.
  Domain<2> make_tube_domain(const std::vector<Ray> &rays, double end_time, int n_layers);

  /// The initial data carried along the rays, and their guesses in between. The time is above 0.
  GasTube::Gas guess_gas(const GasTube &tube, const std::vector<Ray> &rays, const Point<2> &point);
} // namespace mdgice::internal
