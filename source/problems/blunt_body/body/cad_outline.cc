#include <mdgice/meshing/import/boundary_loops.h>
#include <mdgice/problems/blunt_body/body/file_body.h>

namespace mdgice::internal
{
  namespace
  {
    /// How exactly drawings are exchanged, over their size.
    constexpr double precision = 1e-6;

    /// The plane of the drawing, with the axis of the body first.
    Frame frame_of(const RawMesh &drawing, const Point<3> &direction)
    {
      const std::optional<MeshPlane> plane = find_plane(drawing);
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
    void drop_lines_on_axis(RawMesh &drawing, const double tolerance)
    {
      const auto is_on_axis = [&](const RawMesh::Block &curve)
      {
        return std::all_of(curve.nodes.begin(), curve.nodes.end(),
                           [&](const int node)
                           { return std::abs(drawing.points[node][1]) <= tolerance; });
      };
      drawing.blocks.erase(std::remove_if(drawing.blocks.begin(), drawing.blocks.end(), is_on_axis),
                           drawing.blocks.end());
    }

    Polyline only_chain(const RawMesh &drawing)
    {
      const Draft<2> draft = make_boundary_draft(drawing);
      const BoundaryLoops loops(draft.boundary);
      const std::vector<Indices> chains = loops.runs();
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

    /// The half width of a cavity in the rear, over the body's; zero if there is none. `points`
    /// face +x. They are closed, or both their ends lie on the axis.
    double cavity_of(const Polyline &points)
    {
      const auto box = bounding_box(points);
      const bool is_closed = points.front() == points.back();
      const double middle = is_closed ? box.center()[1] : points[0][1];
      double base = is_closed ? box.min()[0] : std::max(points.front()[0], points.back()[0]);
      for (std::size_t i = 1; i < points.size(); ++i)
        if ((points[i - 1][1] - middle) * (points[i][1] - middle) <= 0)
          base = std::max({base, points[i - 1][0], points[i][0]});

      // Just ahead of the rear, each side has an inner wall and an outer one.
      const double station = box.max()[0] - deepest_recess * box.sizes()[0];
      std::vector<double> heights;
      for (std::size_t i = 1; i < points.size(); ++i)
        if ((points[i - 1][0] < station) != (points[i][0] < station))
          heights.push_back(std::abs(points[i][1] - middle));
      const auto [inner, outer] = std::minmax_element(heights.begin(), heights.end());
      return base < station && heights.size() >= (is_closed ? 4U : 2U) ? *inner / *outer : 0;
    }
  } // namespace

  PointTable outline_of_drawing(RawMesh drawing, const ImportSettings &settings)
  {
    PointTable table;
    table.unit = drawing.unit;
    table.frame = frame_of(drawing, settings.direction);
    table.frame.axes.col(0) *= table.frame.axes.col(0).dot(settings.direction) < 0 ? -1 : 1;
    for (Point<3> &point : drawing.points)
      point << table.frame.in_plane(point), 0;
    const double tolerance = table.tolerance = precision * extent(drawing.points);
    drop_lines_on_axis(drawing, tolerance);
    table.points = only_chain(drawing);

    const Point<2> front = table.points.front();
    const Point<2> back = table.points.back();
    if (const double cavity =
            std::abs(front[1] - back[1]) <= tolerance ? cavity_of(table.points) : 0;
        cavity > 0)
      require_shell(cavity, settings);

    // A half outline starts at the nose, on an axis that need not pass through the origin.
    const Point<2> nose = front[0] < back[0] ? front : back;
    if (front != back && std::abs(front[1]) > tolerance && std::abs(back[1]) > tolerance &&
        front_of(table.points, {1, 0}) >= nose[0] - tolerance)
    {
      table.frame.offset += nose[1] * table.frame.axes.col(1);
      for (Point<2> &point : table.points)
        point[1] -= nose[1];
    }
    return table;
  }
} // namespace mdgice::internal
