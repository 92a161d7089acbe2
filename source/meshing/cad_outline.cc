#include <mdgice/base/errors.h>
#include <mdgice/meshing/boundary_loops.h>
#include <mdgice/meshing/mesh_plane.h>
#include <mdgice/meshing/point_table.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// How exactly drawings are exchanged, over their size.
    constexpr double precision = 1e-6;

    /// The plane of the drawing, with the axis of the body first.
    Frame frame_of(const RawMesh &drawing, const Point<3> &direction)
    {
      const std::optional<MeshPlane> plane = find_plane(drawing, direction);
      if (!plane)
        throw InputError(
            "the curves lie in no plane normal to x, y or z. Export the body's outline "
            "in such a plane, or the body as a solid of revolution.");
      Frame frame = plane->frame;
      if (nearest_axis(direction_in(frame, direction)) == 1)
        frame.axes.col(0).swap(frame.axes.col(1));
      return frame;
    }

    /// Without centre lines, and without the side of a half section that lies on the axis.
    void drop_lines_on_axis(RawMesh &drawing, const double height, const double tolerance)
    {
      const auto is_on_axis = [&](const RawMesh::Block &curve)
      {
        return std::all_of(curve.nodes.begin(), curve.nodes.end(),
                           [&](const int node)
                           { return std::abs(drawing.points[node][1] - height) <= tolerance; });
      };
      drawing.blocks.erase(std::remove_if(drawing.blocks.begin(), drawing.blocks.end(), is_on_axis),
                           drawing.blocks.end());
    }

    Polyline only_chain(const RawMesh &drawing)
    {
      const Draft<2> draft = make_boundary_draft(drawing);
      const BoundaryLoops loops(draft);
      const std::vector<Indices> chains =
          loops.runs([](int /*face*/, int /*next*/) { return false; });
      if (chains.empty())
        throw InputError("the drawing has no curves off the axis. Export the body's outline.");
      if (chains.size() > 1)
        throw InputError("the curves form " + std::to_string(chains.size()) +
                         " chains, two of which start at " +
                         position_text(loops.nodes(chains[0])[0]) + " and " +
                         position_text(loops.nodes(chains[1])[0]) +
                         ". Export the body's outline alone, and close any gaps in it.");
      return loops.nodes(chains[0]);
    }

    /// The section of a flow domain looks like that of a hollow body, and its far field would be
    /// taken for the nose. `points` face +x. They are closed, or both their ends lie on the axis.
    bool is_hollow(const Polyline &points)
    {
      const auto range_of = [&](const int d)
      {
        const auto [low, high] =
            std::minmax_element(points.begin(), points.end(),
                                [&](const Point<2> &a, const Point<2> &b) { return a[d] < b[d]; });
        return std::pair((*low)[d], (*high)[d]);
      };
      const bool is_closed = points.front() == points.back();
      const double middle = is_closed ? (range_of(1).first + range_of(1).second) / 2 : points[0][1];
      double base = is_closed ? range_of(0).first : std::max(points.front()[0], points.back()[0]);
      for (std::size_t i = 1; i < points.size(); ++i)
        if ((points[i - 1][1] - middle) * (points[i][1] - middle) <= 0)
          base = std::max({base, points[i - 1][0], points[i][0]});

      constexpr double deepest_recess = 0.05;
      const double behind = base + deepest_recess * (range_of(0).second - range_of(0).first);
      const auto reaches_behind = [&](const int side)
      {
        return std::any_of(points.begin(), points.end(),
                           [&](const Point<2> &point)
                           { return side * (point[1] - middle) > 0 && point[0] > behind; });
      };
      // A whole body at an angle does so on one side.
      return is_closed ? reaches_behind(-1) && reaches_behind(1)
                       : reaches_behind(-1) || reaches_behind(1);
    }

    PointTable outline_in(RawMesh drawing, const bool is_revolved, const Point<3> &direction)
    {
      PointTable table;
      table.unit = drawing.unit;
      table.is_revolved = is_revolved;
      table.frame = frame_of(drawing, direction);
      table.frame.axes.col(0) *= table.frame.axes.col(0).dot(direction) < 0 ? -1 : 1;
      double lowest = std::numeric_limits<double>::infinity();
      for (Point<3> &point : drawing.points)
      {
        point << table.frame.in_plane(point), 0;
        lowest = std::min(lowest, point[1]);
      }
      const double tolerance = precision * extent(drawing.points);
      drop_lines_on_axis(drawing, is_revolved ? lowest : 0, tolerance);
      table.points = only_chain(drawing);
      table.tolerance = tolerance;

      const Point<2> front = table.points.front();
      const Point<2> back = table.points.back();
      if (std::abs(front[1] - back[1]) <= tolerance && is_hollow(table.points))
        throw InputError("the outline is hollow at the rear, so it may be a shell or the flow "
                         "around a body. Export the curves of the outer wall alone.");
      // A half outline starts at the nose, on an axis that need not pass through the origin.
      const Point<2> nose = front[0] < back[0] ? front : back;
      const auto is_ahead = [&](const Point<2> &point) { return point[0] < nose[0] - tolerance; };
      if (front != back && std::abs(front[1]) > tolerance && std::abs(back[1]) > tolerance &&
          std::none_of(table.points.begin(), table.points.end(), is_ahead))
      {
        table.frame.offset += nose[1] * table.frame.axes.col(1);
        for (Point<2> &point : table.points)
          point[1] -= nose[1];
      }
      return table;
    }
  } // namespace

  PointTable read_cad_outline(const std::filesystem::path &path, const Point<3> &direction)
  {
    bool is_revolved = false;
    RawMesh drawing = read_cad(path, nearest_axis(direction), is_revolved);
    try
    {
      return outline_in(std::move(drawing), is_revolved, direction);
    }
    catch (const InputError &error)
    {
      throw InputError(path.string() + ": " + error.what());
    }
  }
} // namespace mdgice::internal
