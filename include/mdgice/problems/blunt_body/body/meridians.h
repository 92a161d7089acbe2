#pragma once

#include <mdgice/geometry/wall_curve.h>
#include <mdgice/problems/blunt_body/body/nose.h>
#include <mdgice/problems/blunt_body/body/wall_surface.h>

namespace mdgice::internal
{
  /// A body that is not of revolution, cut by half planes about an axis through its foremost point.
  struct Meridians
  {
    /// As Wall3d takes them, in nose radii. All end in one plane across the axis.
    std::vector<WallCurve> curves;
    double sector = 0;

    /// The file's coordinates of a point x are frame.offset + frame.rotation() * nose_radius * x.
    /// The nose lies at x = (-1, 0, 0).
    Frame frame;
    Scale scale;
    std::vector<std::string> warnings;

    double nose_radius() const { return scale.length(); }
  };

  /// The axis is the coordinate axis that is nearest to the flow. Throws an InputError that does
  /// not yet name the file if the wall is too coarse, or is more than its meridians can tell.
  Meridians cut_meridians(const RawMesh &mesh, const ImportSettings &settings);
} // namespace mdgice::internal
