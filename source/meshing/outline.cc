#include <mdgice/base/median.h>
#include <mdgice/mesh/spline.h>
#include <mdgice/meshing/outline.h>
#include <mdgice/meshing/shape_fit.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    constexpr double degrees = pi / 180;

    /// A half circle of three faces turns by 60 degrees at each vertex.
    constexpr double sharp_angle = 70 * degrees;

    bool is_line(const Arc &arc)
    {
      return arc.shape && arc.shape->type() == "plane";
    }

    /// The line, circle or ellipse on which all the points lie, if any.
    ShapePointer<2> simple_shape(const Polyline &points, const double rounding)
    {
      // Over the points' extent. A shape that fits to six digits is the design.
      constexpr double least_tolerance = 1e-6;
      // The logarithm of the ratio of two steps, which is then 1.5.
      constexpr double most_uneven_steps = 0.4;
      const double tolerance = std::max(rounding, least_tolerance * extent(points));
      if (ShapePointer<2> line = fit_plane(points, tolerance))
        return line;
      // So few points lie on a circle by chance, unless they are spaced as a circle's would be.
      const int last = static_cast<int>(points.size()) - 1;
      for (int i = 1; i < last && last < 4; ++i)
        if (std::abs(std::log(step_length(points, i) / step_length(points, i - 1))) >
            most_uneven_steps)
          return nullptr;
      ShapePointer<2> circle = fit_sphere(points, tolerance);
      return circle ? circle : fit_ellipsoid(points, tolerance);
    }

    /// Splits an open outline into arcs. Those that are to be splines get no shape yet.
    class Splitter
    {
    public:
      explicit Splitter(const Outline &outline)
          : outline(outline)
          , points(outline.points)
          , stride(outline.stride)
      {
        int start = 0;
        for (int v = 1; v <= outline.n_faces(); ++v)
          if (v == outline.n_faces() || clear_turning(v) > sharp_angle)
          {
            split_run(start, v);
            start = v;
          }
      }

      std::vector<Arc> arcs;

    private:
      /// The turn at a vertex, less what rounding may have added.
      double clear_turning(const int v) const
      {
        const int i = v * stride;
        return std::abs(turning(points, i)) -
               2 * outline.tolerance *
                   (1 / step_length(points, i - 1) + 1 / step_length(points, i));
      }

      ShapePointer<2> whole_shape(const int first, const int last) const
      {
        return simple_shape(outline.part(first, last), outline.tolerance);
      }

      void split_run(int first, const int last)
      {
        if (const ShapePointer<2> shape = whole_shape(first, last))
          return arcs.push_back({first, last, shape});
        ShapePointer<2> before;
        for (const Arc &arc : find_lines_and_circles(outline, first, last))
        {
          split_gap(first, arc.first, before, arc.shape);
          arcs.push_back(arc);
          before = arc.shape;
          first = arc.last;
        }
        split_gap(first, last, before, nullptr);
      }

      /// Splits the faces between two known shapes, either of which may be null.
      void split_gap(const int first, const int last, const ShapePointer<2> &before,
                     const ShapePointer<2> &after)
      {
        if (first == last)
          return;
        const auto is_straight = [&](const int face)
        {
          return stride == 1 && face >= first && face < last &&
                 ((face == first && is_tangent(before, first, 1, last)) ||
                  (face == last - 1 && is_tangent(after, last, -1, first)) ||
                  is_long_and_straight(face, 1, first) || is_long_and_straight(face + 1, -1, last));
        };
        int start = first;
        for (int v = first + 1; v <= last; ++v)
          if (v == last || is_straight(v - 1) || is_straight(v) || is_corner(v, first, last))
          {
            const bool hides_a_joint =
                last - first == 1 && stride == 1 && before && after &&
                (before->type() != "plane" || after->type() != "plane") &&
                !(is_tangent(before, first, 1, last) && is_tangent(after, last, -1, first));
            arcs.push_back({start, v, hides_a_joint ? nullptr : whole_shape(start, v)});
            start = v;
          }
      }

      /// Whether the face from vertex v in the direction `sign` continues a shape that ends at v
      /// along its tangent, and is followed by a turn or by the vertex `limit`.
      bool is_tangent(const ShapePointer<2> &shape, const int v, const int sign,
                      const int limit) const
      {
        if (!shape)
          return false;
        // Over what rounding explains. A smooth curve does not leave its tangent so abruptly.
        constexpr double clear_departure = 100;
        const Point<2> normal = shape->project(points[v]).normal;
        const Point<2> step = points[v + sign] - points[v];
        const double slack =
            outline.tolerance * (2 + step.norm() / (points[v] - points[v - sign]).norm());
        return std::abs(normal.dot(step)) < slack &&
               (v + sign == limit ||
                std::abs(normal.dot(points[v + 2 * sign] - points[v])) > clear_departure * slack);
      }

      /// A table may give a straight flank by its two ends. Then the face from vertex v is much
      /// longer than those behind it, and the curve does not turn into it as its length demands.
      bool is_long_and_straight(const int v, const int sign, const int limit) const
      {
        // Over the two faces behind it. No graded spacing grows that fast.
        constexpr double much_longer = 3;
        return std::abs(v - limit) >= 2 &&
               (points[v + sign] - points[v]).norm() >
                   much_longer * (points[v] - points[v - 2 * sign]).norm() &&
               clear_turning(v) < std::abs(turning(points, v - sign));
      }

      /// A corner turns much more than the curvature next to it explains.
      bool is_corner(const int v, const int first, const int last) const
      {
        const int i = v * stride;
        // The curvature of a smooth curve does not triple from one point to the next.
        constexpr double clear_lead = 3;
        constexpr double least_corner = 0.5 * degrees;
        const int lowest = first * stride + 1;
        const int highest = last * stride - 1;
        double nearby = 0;
        for (const int other : {i > lowest ? i - 1 : i + 2, i < highest ? i + 1 : i - 2})
          if (other >= lowest && other <= highest)
            nearby = std::max(nearby, std::abs(curvature(points, other)));
        // Between two points of inflection the nearest points have no curvature.
        if (i - 2 >= lowest && i + 2 <= highest)
          nearby = std::max(
              nearby,
              std::min(std::abs(curvature(points, i - 2)), std::abs(curvature(points, i + 2))) / 2);
        const double explained = nearby * (step_length(points, i - 1) + step_length(points, i)) / 2;
        return clear_turning(v) > clear_lead * explained + least_corner;
      }

      const Outline &outline;
      const Polyline &points;
      int stride;
    };

    /// The same closed outline from vertex `start`, for some laps.
    Outline rotated(const Outline &outline, const int start, const int n_laps = 1)
    {
      Outline result = outline;
      result.points.clear();
      const int n = static_cast<int>(outline.points.size()) - 1;
      for (int i = 0; i <= n_laps * n; ++i)
        result.points.push_back(outline.points[(start * outline.stride + i) % n]);
      return result;
    }

    /// The unit tangent of a shape at one `end` (0 or 1) of `points`, in their direction.
    Point<2> tangent_along(const Point<2> &normal, const Polyline &points, const int end)
    {
      const Point<2> step = end == 0 ? points[1] - points[0] : points.back() - points.end()[-2];
      const Point<2> tangent = perpendicular(normal);
      return tangent.dot(step) < 0 ? Point<2>(-tangent) : tangent;
    }

    /// A spline that takes up its neighbours' `normals` where it nearly has them anyway. `bend` is
    /// their curvature, for a single face that cannot tell its own.
    ShapePointer<2> joined_spline(const Polyline &points, const double tolerance,
                                  const std::array<std::optional<Point<2>>, 2> &normals,
                                  const double bend)
    {
      const int last = static_cast<int>(points.size()) - 1;
      // A free spline's end is off by a few degrees, and by more the coarser its points are.
      constexpr double least_doubt = 3 * degrees;
      constexpr double most_doubt = 30 * degrees;
      SplineData data = {points, false, tolerance, {}};
      const ShapePointer<2> free = fit_spline(data);
      for (const int end : {0, 1})
        if (const std::optional<Point<2>> &normal = normals[end])
        {
          const double doubt = last == 1 ? bend * step_length(points, 0)
                                         : std::abs(turning(points, end == 0 ? 1 : last - 1)) / 2;
          const Point<2> own = free->project(points[end == 0 ? 0 : last]).normal;
          if (std::abs(cross(own, *normal)) < least_doubt + std::min(doubt, most_doubt))
            data.tangents[end] = tangent_along(*normal, points, end);
        }
      if (data.tangents[0] || data.tangents[1])
        return fit_spline(data);
      return last == 1 ? fit_plane(points, tolerance) : free;
    }

    /// Makes the arcs meet: lines and splines pass through the ends of the circles and ellipses.
    void join_arcs(Outline outline, std::vector<Arc> &arcs)
    {
      const int n = static_cast<int>(arcs.size());
      for (const Arc &arc : arcs)
        for (const int i : {arc.first * outline.stride, arc.last * outline.stride})
          if (arc.shape && !is_line(arc))
            outline.points[i] = arc.shape->project(outline.points[i]).point;
      for (Arc &arc : arcs)
        if (const Point<2> &start = outline.vertex(arc.first); is_line(arc))
          arc.shape =
              make_plane<2>(start, perpendicular(outline.vertex(arc.last) - start).normalized());

      const std::vector<Arc> simple = arcs;
      for (int index = 0; index < n; ++index)
      {
        Arc &arc = arcs[index];
        if (arc.shape)
          continue;
        std::array<std::optional<Point<2>>, 2> normals;
        double bend = 0;
        for (const int end : {0, 1})
        {
          const int next = index + 2 * end - 1;
          const Arc &other = simple[(next + n) % n];
          if (!outline.closed && (next < 0 || next == n))
          {
            if (const std::optional<Point<2>> &mirror = outline.mirrors[end])
              normals[end] = perpendicular(*mirror);
          }
          else if (other.shape)
          {
            normals[end] = other.shape->project(outline.vertex(end ? arc.last : arc.first)).normal;
            if ((other.last - other.first) * outline.stride > 1)
              bend = std::max(
                  bend, std::abs(curvature(outline.points, end ? other.first * outline.stride + 1
                                                               : other.last * outline.stride - 1)));
          }
        }
        arc.shape =
            joined_spline(outline.part(arc.first, arc.last), outline.tolerance, normals, bend);
      }
    }

    std::vector<Arc> open_arcs(const Outline &outline)
    {
      std::vector<Arc> arcs = Splitter(outline).arcs;
      join_arcs(outline, arcs);
      return arcs;
    }

    std::vector<Arc> shifted(std::vector<Arc> arcs, const int shift)
    {
      for (Arc &arc : arcs)
        arc = {arc.first + shift, arc.last + shift, arc.shape};
      return arcs;
    }

    /// The arcs of a closed outline that starts at a joint. A corner lies between two arcs, so a
    /// single spline is cut in two: at a quarter, since the nose is likely to be at its middle.
    std::vector<Arc> loop_arcs(const Outline &outline)
    {
      std::vector<Arc> arcs = open_arcs(outline);
      if (arcs.size() > 1 || arcs[0].shape->type() != "spline")
        return arcs;
      const int n = outline.n_faces();
      const int cut = (n + 3) / 4;
      const Point<2> normal = arcs[0].shape->project(outline.vertex(cut)).normal;
      return {{0, cut, joined_spline(outline.part(0, cut), outline.tolerance, {{{}, normal}}, 0)},
              {cut, n, joined_spline(outline.part(cut, n), outline.tolerance, {{normal, {}}}, 0)}};
    }

    /// The second of three laps shows where a closed outline has a joint at which to start.
    std::vector<Arc> closed_arcs(const Outline &outline)
    {
      const int n = outline.n_faces();
      const Outline laps = rotated(outline, 0, 3);
      for (const Arc &arc : Splitter(laps).arcs)
        if (arc.first >= n && arc.first < 2 * n)
          return shifted(loop_arcs(rotated(outline, arc.first - n)), arc.first - n);
      const ShapePointer<2> shape = simple_shape(outline.points, outline.tolerance);
      return {{0, n, shape ? shape : fit_spline({outline.points, true, outline.tolerance, {}})}};
    }

    /// Points may scatter more than their digits say: they were digitised, or scaled after
    /// rounding. Then the curvature zigzags about its trend. Returns how far they stray.
    double scatter(const Polyline &points)
    {
      // A zigzag is the fourth difference, whose weights 1, 4, 6, 4, 1 have this norm.
      constexpr double noise_gain = 8.4;
      // Noise reverses its sign at four points in five. Fewer points cannot show that.
      constexpr double least_reversals = 0.6;
      constexpr std::size_t least_points = 16;
      // In standard deviations, and over the points' extent: more is a design.
      constexpr double reach = 4;
      constexpr double most_scatter = 1e-3;
      std::vector<double> zigzags;
      double n_reversals = 0;
      double previous = 0;
      for (int i = 2; i + 2 < static_cast<int>(points.size()); ++i)
      {
        const double behind = (points[i + 1] - points[i - 2]).norm();
        const double ahead = (points[i + 2] - points[i - 1]).norm();
        const double trend =
            (ahead * curvature(points, i - 1) + behind * curvature(points, i + 1)) /
            (ahead + behind);
        const double zigzag = 2 * (trend - curvature(points, i)) * behind * ahead / 9;
        n_reversals += zigzag * previous < 0 ? 1 : 0;
        previous = zigzag;
        zigzags.push_back(std::abs(zigzag));
      }
      if (zigzags.size() < least_points || n_reversals < least_reversals * double(zigzags.size()))
        return 0;
      const double deviation = median(zigzags) / (median_of_normal_error * noise_gain);
      return std::min(reach * deviation, most_scatter * extent(points));
    }

    std::vector<Arc> arcs_through_all_points(Outline outline)
    {
      if (const double noise = scatter(outline.points); noise > 2 * outline.tolerance)
        outline.tolerance = noise;
      return outline.closed ? closed_arcs(outline) : open_arcs(outline);
    }

    /// If a curve was cut into many straight facets and these into faces, only the ends of the
    /// facets lie on it. Returns the vertices that do, or none if this is no such outline.
    Indices facet_ends(const Outline &outline)
    {
      const int n = outline.n_faces();
      // Fewer lines, or sharper turns than those of a dodecagon, are a design.
      constexpr std::size_t least_facets = 6;
      constexpr double sharpest_facets = 31 * degrees;
      // Over the median. A longer line is a straight part of the body.
      constexpr double longest_ratio = 4;
      std::vector<Arc> lines = find_lines_and_circles(outline, 0, n);
      if (lines.size() < least_facets || !std::all_of(lines.begin(), lines.end(), is_line))
        return {};
      const auto chord = [&](const Arc &line) -> Point<2>
      { return outline.vertex(line.last) - outline.vertex(line.first); };
      std::vector<double> lengths;
      std::vector<double> angles;
      for (std::size_t i = 1; i < lines.size(); ++i)
      {
        lengths.push_back(chord(lines[i]).norm());
        angles.push_back(std::abs(angle_between(chord(lines[i - 1]), chord(lines[i]))));
      }
      if (median(angles) > sharpest_facets)
        return {};

      const double longest_facet = longest_ratio * median(lengths);
      Indices ends;
      auto line = lines.begin();
      for (int v = 0; v <= n; ++v)
      {
        if (line != lines.end() && line->last == v)
          ++line;
        if (line == lines.end() || v <= line->first || chord(*line).norm() > longest_facet)
          ends.push_back(v);
      }
      return ends;
    }

    /// The vertex at which a closed outline turns most.
    int sharpest_vertex(const Outline &outline)
    {
      const int n = outline.n_faces();
      const Outline laps = rotated(outline, 0, 2);
      std::vector<double> angles;
      for (int v = 1; v <= n; ++v)
        angles.push_back(std::abs(turning(laps.points, v * outline.stride)));
      return static_cast<int>(std::max_element(angles.begin(), angles.end()) - angles.begin() + 1) %
             n;
    }
  } // namespace

  std::vector<Arc> recover_arcs(const Outline &outline)
  {
    const int start = outline.closed ? sharpest_vertex(outline) : 0;
    const Outline turned = outline.closed ? rotated(outline, start) : outline;
    const Indices ends = facet_ends(turned);
    if (ends.empty())
      return shifted(arcs_through_all_points(turned), start);

    Outline facets = {{}, outline.closed, 1, outline.tolerance, outline.mirrors};
    for (const int v : ends)
      facets.points.push_back(turned.vertex(v));
    const int n = facets.n_faces();
    const auto original = [&](const int v) { return ends[v % n] + v / n * outline.n_faces(); };
    std::vector<Arc> arcs = arcs_through_all_points(facets);
    for (Arc &arc : arcs)
      arc = {original(arc.first), original(arc.last), arc.shape};
    return shifted(arcs, start);
  }
} // namespace mdgice::internal
