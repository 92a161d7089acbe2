#pragma once

#include <mdgice/meshing/shock_layer_grid.h>

#include <filesystem>
#include <optional>

namespace mdgice
{
  /// A user's outline in nose radii. The table's coordinates are origin + nose_radius * x.
  struct Profile
  {
    Body body;
    double nose_radius = 1;

    /// One nose radius behind the nose; y is zero if the body is axisymmetric.
    Point<2> origin = Point<2>::Zero();

    /// What the user should know, though it does not stop the run.
    std::vector<std::string> warnings;
  };

  /// Reads a table of points x, y along a body that faces a flow along +x: its whole outline, or
  /// the half on one side of y = 0, in either order. `nose_radius` is in the table's units; by
  /// default it is the radius of curvature at the most upstream point. Throws InputError.
  Profile read_profile(const std::filesystem::path &path, bool axisymmetric,
                       std::optional<double> nose_radius = {});
} // namespace mdgice
