#pragma once

#include <mdgice/geometry/frame.h>
#include <mdgice/meshing/readers/raw_mesh.h>

namespace mdgice::internal
{
  /// The plane of a mesh that is two-dimensional, or one cell thick.
  struct MeshPlane
  {
    /// Midway between the sides.
    Frame frame;

    /// The one or two planes in which the nodes lie.
    std::vector<Frame> sides;

    /// Whether the sides meet in an axis, which is the frame's first.
    bool is_wedge = false;
  };

  /// The coordinate axis that is nearest to a direction.
  int nearest_axis(const Point<3> &direction);

  /// The two planes normal to a coordinate axis between which the points just fit.
  MeshPlane slab_around(const std::vector<Point<3>> &points, int axis);

  /// Finds a plane normal to a coordinate axis, or a thin wedge about one.
  /// Throws InputError if a coordinate is not finite.
  std::optional<MeshPlane> find_plane(const RawMesh &mesh);

  /// Whether the solver cannot take the cells as they are: they are in zones, or 3D but not
  /// all tetrahedra.
  bool needs_flattening(const RawMesh &mesh);

  /// The largest ratio of the longest to the shortest side of any cell of a plane mesh.
  double largest_aspect_ratio(const RawMesh &mesh);

  /// The mesh of the plane's first side, in its coordinates. Zones are joined.
  RawMesh flattened(const RawMesh &mesh, const MeshPlane &plane);

  /// A direction in the plane's coordinates, with a third component of zero. Throws InputError if
  /// it leaves the plane.
  Point<3> direction_in(const Frame &frame, const Point<3> &direction);
} // namespace mdgice::internal
