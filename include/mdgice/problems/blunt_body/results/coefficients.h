#pragma once

#include <mdgice/problems/run.h>

namespace mdgice::internal
{
  /// Of the whole body, mirror images included, on the dynamic pressure and the frontal area. The
  /// moment is also on the diameter of that area, or on a plane body's width, and lifts the nose.
  struct Coefficients
  {
    double drag = 0;
    double lift = 0;
    double pitching_moment = 0;

    /// How many sectors like the mesh's make up a 3D body, and whether they cancel its lift.
    double n_sectors = 1;
    bool is_level = false;
  };

  /// For the run of a gas with a wall. None if the wind is over 45 degrees from +x, along which
  /// the body is taken to lie.
  template <int dim>
  std::optional<Coefficients> measure_coefficients(const Run<dim> &run);
} // namespace mdgice::internal
