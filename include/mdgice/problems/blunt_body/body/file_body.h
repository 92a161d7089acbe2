#pragma once

#include <mdgice/geometry/solved_outline.h>
#include <mdgice/geometry/wall_curve.h>
#include <mdgice/meshing/import/mesh_plane.h>
#include <mdgice/meshing/readers/point_table.h>
#include <mdgice/problems/blunt_body/body/nose.h>
#include <mdgice/problems/blunt_body/body/wall_surface.h>

namespace mdgice::internal
{
  /// The sine by which a typed direction may miss the symmetry line.
  constexpr double direction_slack = 2e-3;

  /// The body that a file describes, in nose radii and turned to face +x.
  struct FileBody
  {
    Body body;

    /// The file's coordinates of its point x are frame.in_file(origin + nose_radius() * x). The
    /// origin lies one nose radius behind the nose, and on the axis of a body of revolution.
    Scale scale;
    Point<2> origin = Point<2>::Zero();
    Frame frame;

    /// Whether the file has only the part on one side of a symmetry line.
    bool is_half = false;
    GivenOutline given;

    /// In order along the wall, as far as the file has it.
    std::vector<WallNode> nodes;
    std::vector<std::string> warnings;

    double nose_radius() const { return scale.length(); }

    /// From the numbers of the outline that it was made from.
    Point<2> in_radii(const Point<2> &point) const
    {
      return (scale.file_unit * point - origin) / nose_radius();
    }
  };

  struct BodySettings
  {
    bool axisymmetric = false;

    /// In the outline's units. By default, the radius of curvature at the most upstream point.
    std::optional<double> nose_radius;

    /// In radians.
    double angle_of_attack = 0;

    /// Of a pointed body that is given no nose radius. By default, its length along x.
    std::optional<double> reference_length = {};
  };

  /// The body of a whole outline that faces +x, or of the half on one side of y = 0. This and the
  /// following throw InputErrors that do not yet name the file.
  FileBody body_of_outline(const PointTable &table, const BodySettings &settings);

  /// The outline that the curves of a CAD file draw, about the coordinate axis nearest to the flow.
  PointTable outline_of_drawing(RawMesh drawing, const ImportSettings &settings);

  /// The body of a table, which lies along the axis that is nearest to the flow's `direction`.
  FileBody body_of_table(PointTable table, BodySettings settings, const Point<3> &direction);

  /// The same for the wall of a plane mesh, whatever its cells and its far field are like.
  FileBody body_of_mesh(const RawMesh &mesh, const MeshPlane &plane, ImportSettings settings);

  /// The same for the wall of a 3D mesh, if it is a surface of revolution or an extrusion.
  std::optional<FileBody> swept_body(const RawMesh &mesh, const WallSurface &wall,
                                     const ImportSettings &settings);

  /// The steps of import_mesh() for a mesh that is 3D, or lies in a plane z = constant.
  ImportedMesh import_cells(const RawMesh &raw, const ImportSettings &settings);

  /// The coordinate axis about which the wall is of revolution with two unlike ends, if any.
  std::optional<int> axis_with_a_nose(const WallSurface &wall);

  /// The arc length at which a wall is nearest to a point.
  double nearest_arc_length(const WallCurve &wall, const Point<2> &point);

  /// The nearest point of the wall, and the tangent there.
  WallNode foot_on(const WallCurve &wall, const Point<2> &point);

  /// Those of the `nodes` that lie on a part of their body, each placed at its foot on that `wall`.
  std::vector<WallNode> nodes_on(const WallCurve &wall, const std::vector<WallNode> &nodes);
} // namespace mdgice::internal
