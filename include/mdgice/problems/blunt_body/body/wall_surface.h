#pragma once

#include <mdgice/geometry/frame.h>
#include <mdgice/meshing/import.h>
#include <mdgice/meshing/readers/raw_mesh.h>

namespace mdgice::internal
{
  /// The wall of a mesh in three dimensions. The mesh must outlive it.
  struct WallSurface
  {
    /// An element of the mesh. Those of one block follow each other.
    struct Face
    {
      const RawMesh::Block *block;
      const int *nodes;
    };

    std::vector<Face> faces;

    /// The vertices, and the other nodes of faces that Gmsh has just laid on an exact surface. For
    /// each, the shortest edge there and the points that edges lead to.
    std::vector<Point<3>> points;
    std::vector<double> spacings;
    std::vector<Indices> neighbours;

    /// Whether the points include some within the faces, which lie on the true surface.
    bool has_inner_nodes = false;

    /// The step to which the coordinates were rounded, and how far they may be off.
    double rounding = 0;
    double tolerance = 0;
    std::vector<std::string> warnings;
  };

  /// By the groups' names. A surface without groups is all wall, but for a far field around it.
  /// Throws InputError.
  WallSurface find_wall_surface(const RawMesh &mesh, const ImportSettings &settings);

  /// What lies within this fraction of a body's length from its rear is a recess, not a cavity.
  constexpr double deepest_recess = 0.05;

  /// The gas ahead of a body looks like a thick shell around a `cavity`, which has this fraction of
  /// its width. Throws InputError unless the shell is thin, or the settings name its outer wall.
  void require_shell(double cavity, const ImportSettings &settings);

  /// With its first axis through a point, and the flow's `direction` in its plane.
  Frame frame_about(const Point<3> &axis, const Point<3> &point, const Point<3> &direction);
} // namespace mdgice::internal
