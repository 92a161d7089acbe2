#pragma once

#include <mdgice/meshing/frame.h>
#include <mdgice/meshing/import.h>
#include <mdgice/meshing/raw_mesh.h>

namespace mdgice::internal
{
  /// The wall of a mesh in three dimensions. The mesh must outlive it.
  struct WallSurface
  {
    std::vector<const RawMesh::Block *> blocks;

    /// The vertices, and the shortest edge at each.
    std::vector<Point<3>> points;
    std::vector<double> spacings;

    /// The step to which the coordinates were rounded, and how far they may be off.
    double rounding = 0;
    double tolerance = 0;
    std::vector<std::string> warnings;
  };

  /// By the groups' names. A surface without groups is all wall. Throws InputError.
  WallSurface find_wall_surface(const RawMesh &mesh, const ImportSettings &settings);

  /// With its first axis through a point, and the flow's `direction` in its plane.
  Frame frame_about(const Point<3> &axis, const Point<3> &point, const Point<3> &direction);
} // namespace mdgice::internal
