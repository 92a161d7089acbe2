#pragma once

#include <mdgice/base/errors.h>
#include <mdgice/meshing/import.h>
#include <mdgice/meshing/mesh_plane.h>
#include <mdgice/meshing/outline.h>
#include <mdgice/meshing/point_table.h>
#include <mdgice/meshing/profile.h>
#include <mdgice/meshing/wall_curve.h>

namespace mdgice::internal
{
  /// The sine by which a typed direction may miss the symmetry line.
  constexpr double direction_slack = 2e-3;

  /// The body that a file describes, turned to face +x.
  struct FileBody
  {
    /// The file's coordinates of its point x are frame.in_file(origin + nose_radius * x).
    Profile profile;
    Frame frame;

    /// What the file's numbers were multiplied by, if the nose radius showed another unit.
    double file_unit = 1;

    /// Whether the file has only the part on one side of a symmetry line.
    bool is_half = false;

    /// In order along the wall, as far as the file has it.
    std::vector<WallNode> nodes;
  };

  struct BodySettings
  {
    bool axisymmetric = false;

    /// In the outline's units. By default, the radius of curvature at the most upstream point.
    std::optional<double> nose_radius;

    /// Whether the outline has no unit, and takes its size from the nose radius.
    bool is_ratio = false;
  };

  /// The body of a whole outline that faces +x, or of the half on one side of y = 0. This and the
  /// following throw InputErrors that do not yet name the file. `lines` are as in PointTable.
  FileBody body_of_outline(const Outline &outline, const BodySettings &settings,
                           const Indices &lines = {});

  /// The same for a table, in a flow within 45 degrees of its first axis, either way. A half
  /// outline that has its nose at the other end is turned round.
  FileBody body_of_table(PointTable table, BodySettings settings, const Point<3> &direction);

  /// The same for the wall of a mesh, whatever its cells and its far field are like.
  FileBody body_of_mesh(const RawMesh &mesh, const MeshPlane &plane, ImportSettings settings);

  /// The same for a solid mesh whose wall is in groups, and is a surface of revolution or an
  /// extrusion.
  FileBody body_of_solid(const RawMesh &mesh, const ImportSettings &settings);

  /// The place of a wall that is nearest to a point, and the tangent there.
  WallNode foot_on(const WallCurve &wall, const Point<2> &point);

  /// Those of the `nodes` that lie on a part of their body, each placed at its foot on that `wall`.
  std::vector<WallNode> nodes_on(const WallCurve &wall, const std::vector<WallNode> &nodes);
} // namespace mdgice::internal
