#include <mdgice/base/text.h>
#include <mdgice/meshing/import/boundary_loops.h>
#include <mdgice/problems/blunt_body/body/boundary_kinds.h>
#include <mdgice/problems/blunt_body/body/file_body.h>

#include <Eigen/LU>

namespace mdgice::internal
{
  namespace
  {
    /// The nodes of the wall in order.
    struct Wall
    {
      Polyline points;

      /// Whether each is a vertex, rather than a node within a face.
      std::vector<bool> is_vertex;
    };

    Wall find_wall(const Draft<2> &draft)
    {
      std::vector<BoundaryFace<2>> faces;
      std::copy_if(draft.boundary.begin(), draft.boundary.end(), std::back_inserter(faces),
                   [](const BoundaryFace<2> &face) { return face.kind == BoundaryKind::wall; });
      const BoundaryLoops loops(faces);
      const std::vector<Indices> runs = loops.runs();
      if (runs.empty())
        throw InputError("the mesh has no wall. Name its group under Boundaries/Wall.");
      if (runs.size() > 1)
        throw InputError("the wall is in " + std::to_string(runs.size()) +
                         " pieces, two of which start at " +
                         position_text(loops.nodes(runs[0])[0]) + " and " +
                         position_text(loops.nodes(runs[1])[0]) +
                         ". List only the body's own groups under Boundaries/Wall.");
      Wall wall = {loops.nodes(runs[0]), {true}};
      for (const int face : runs[0])
      {
        wall.is_vertex.resize(wall.is_vertex.size() + faces[face].nodes.size() - 1);
        wall.is_vertex.back() = true;
      }
      return wall;
    }

    /// The far end of the symmetry boundary that starts at a point, if there is one.
    std::optional<Point<2>> far_end_of_axis(const Draft<2> &draft, const Point<2> &start)
    {
      const BoundaryLoops loops(draft.boundary);
      const auto is_cut = [&](const int face, const int next) {
        return draft.boundary[face].kind != draft.boundary[next].kind || loops.is_sharp_left(face);
      };
      for (const Indices &run : loops.runs(is_cut))
        if (const Polyline nodes = loops.nodes(run);
            draft.boundary[run[0]].kind == BoundaryKind::symmetry &&
            (nodes.front() == start || nodes.back() == start))
          return nodes.front() == start ? nodes.back() : nodes.front();
      return {};
    }

    /// The body's frame within the plane of the mesh: the flow runs along its first axis.
    struct Placement
    {
      Placement(const Point<2> &along, const double side, const Point<2> &on_axis)
      {
        axes << along, side * perpendicular(along);
        offset = axes.col(1) * axes.col(1).dot(on_axis);
      }

      Point<2> local(const Point<2> &point) const { return axes.transpose() * (point - offset); }

      Tensor<2> axes;
      Point<2> offset;
    };

    /// Half a body starts on a symmetry line, and lies on the frame's positive side.
    std::optional<Placement> place_half(const Draft<2> &draft, const Polyline &wall,
                                        const Point<2> &direction, const double tolerance)
    {
      const bool starts_upstream = direction.dot(wall.back() - wall.front()) > 0;
      const Point<2> &nose = starts_upstream ? wall.front() : wall.back();
      const std::optional<Point<2>> far_end = far_end_of_axis(draft, nose);
      if (!far_end)
        return {};
      const Point<2> axis = nose - *far_end;
      if (axis.dot(direction) <= 0)
        return {};
      const double miss = std::abs(cross(direction, axis));
      if (miss > direction_slack * axis.norm())
        throw InputError("the flow crosses the symmetry boundary at " + position_text(*far_end) +
                         ". Check Flow/Direction, now " + position_text(direction) +
                         ", or mesh both halves for an angle of attack.");
      const Point<2> along = miss > 2 * tolerance ? axis.normalized() : direction;
      return Placement(along, cross(along, wall[wall.size() / 2] - nose) < 0 ? -1 : 1, nose);
    }

    /// A whole wall must run back from its nose on both sides.
    Placement place_whole(const Polyline &wall, const Point<2> &nose, const Point<2> &direction,
                          const bool axisymmetric)
    {
      const double lead =
          std::min(direction.dot(wall.front() - nose), direction.dot(wall.back() - nose));
      if (wall.front() != wall.back() && lead <= 0)
        throw InputError("the wall ends at its most upstream point, " + position_text(nose) +
                         ", but on no symmetry line along the flow. Check Flow/Direction, now " +
                         position_text(direction) + ", and the Boundaries.");
      const Point<2> left = perpendicular(direction);
      if (axisymmetric && std::max(front_of(wall, left), front_of(wall, -left)) >= 0)
        throw InputError("the wall does not reach the axis, so it is a ring. Give the mesh a "
                         "symmetry line, or unset Geometry/Axisymmetric.");
      return {direction, 1, Point<2>::Zero()};
    }

    void add_nodes(const Wall &wall, const bool vertices_only, const MeshPlane &plane,
                   const Placement &placement, FileBody &body)
    {
      const std::size_t n_points =
          wall.points.size() - (wall.points.front() == wall.points.back() ? 1 : 0);
      const auto local = [&](const std::size_t point)
      { return placement.local(wall.points[std::min(point, wall.points.size() - 1)]); };
      for (const Frame &side : plane.sides)
        for (std::size_t point = 0; point < n_points; ++point)
          if (wall.is_vertex[point] || !vertices_only)
            body.nodes.push_back(
                {body.scale.file_unit * side.in_file(wall.points[point]),
                 body.in_radii(local(point)),
                 (local(point + 1) - local(point == 0 ? 0 : point - 1)).normalized()});
    }

    /// A mirror beside the body stands for a second body, which the wall alone does not tell of.
    /// The shock that it reflects cannot come back to a body that is shorter than their distance.
    void check_mirrors(const Draft<2> &draft, const Placement &placement, const bool is_half,
                       const Polyline &wall, std::vector<std::string> &warnings)
    {
      const double reach = direction_slack * extent(draft.domain.vertices);
      const double middle = is_half ? 0 : wall[wall.size() / 2][1];
      for (const BoundaryFace<2> &face : draft.boundary)
      {
        const double height = std::abs(placement.local(draft.centre(face))[1] - middle);
        if (face.kind != BoundaryKind::symmetry || (is_half && height <= reach))
          continue;
        const std::string fact = "symmetry boundary " + quote(face.name) + " at " +
                                 position_text(draft.centre(face)) + " lies beside the body";
        if (height < 2 * extent(wall))
          throw InputError("the " + fact + ", and may reflect the shock onto it. If it is a far " +
                           "field, list it under Boundaries/Inflow.");
        return warnings.push_back("The " + fact + ", and is left out.");
      }
    }
  } // namespace

  FileBody body_of_mesh(const RawMesh &mesh, const MeshPlane &plane, ImportSettings settings)
  {
    const BodySettings body_settings = {settings.axisymmetric, settings.nose_radius};
    settings.direction = direction_in(plane.frame, settings.direction).normalized();
    settings.axisymmetric = false;
    const Point<2> direction = settings.direction.head<2>();

    RawMesh flat = flattened(mesh, plane);
    const std::vector<RawMesh::Group> groups = flat.groups;
    Draft<2> draft = make_boundary_draft(std::move(flat));
    assign_kinds(draft, groups, settings, Needed::wall_and_axis);
    Wall wall = find_wall(draft);
    const Point<2> nose = wall.points[foremost(wall.points, direction)];
    check_direction(draft, direction, nose, Needed::wall_and_axis);

    PointTable outline;
    outline.tolerance = draft.rounding.step(wall.points);
    const std::optional<Placement> half =
        place_half(draft, wall.points, direction, outline.tolerance);
    const Placement placement =
        half ? *half : place_whole(wall.points, nose, direction, body_settings.axisymmetric);
    // With the gas on its left, a wall runs from the lower rear end round the nose.
    if (placement.axes.determinant() < 0)
    {
      std::reverse(wall.points.begin(), wall.points.end());
      std::reverse(wall.is_vertex.begin(), wall.is_vertex.end());
    }
    for (const Point<2> &point : wall.points)
      outline.points.push_back(placement.local(point));

    outline.frame = {plane.frame.axes * placement.axes, plane.frame.in_file(placement.offset)};
    FileBody body = body_of_outline(outline, body_settings);
    body.is_half = half.has_value();
    add_nodes(wall, mesh.is_script, plane, placement, body);
    if (body_settings.axisymmetric && placement.offset.norm() > 2 * outline.tolerance)
      draft.warnings.push_back(
          "The axis of revolution is taken to be the symmetry line, which runs through " +
          position_text(placement.offset) + " rather than the origin.");
    check_mirrors(draft, placement, half.has_value(), outline.points, draft.warnings);
    body.warnings.insert(body.warnings.begin(), draft.warnings.begin(), draft.warnings.end());
    return body;
  }
} // namespace mdgice::internal
