#include <mdgice/meshing/outline.h>
#include <mdgice/meshing/shape_fit.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// Searches a part of an outline for lines, or for circles.
    class Search
    {
    public:
      Search(const Outline &outline, const int first, const int last, const bool for_lines)
          : outline(outline)
          , first(first)
          , last(last)
          , for_lines(for_lines)
      {
      }

      std::vector<Arc> run() const
      {
        // Any three points lie on a circle, and so do four that are symmetric.
        const int least_faces = ((for_lines ? 2 : 4) + outline.stride - 1) / outline.stride;
        std::vector<Arc> found;
        for (int start = first; start + least_faces <= last;)
        {
          Arc arc = {start, start + least_faces, nullptr};
          if (!fit(arc))
          {
            ++start;
            continue;
          }
          grow(arc, arc.last, last);
          grow(arc, arc.first, first);
          arc.shape = fit(arc);
          const bool is_line = arc.shape->type() == "plane";
          const bool is_found = is_line == for_lines && ends_abruptly(arc, arc.first, first) &&
                                ends_abruptly(arc, arc.last, last);
          if (is_found)
            found.push_back(arc);
          start = std::max(start + 1, is_found ? arc.last : (start + arc.last) / 2);
        }
        return found;
      }

    private:
      /// A short part of a circle is straight within the tolerance.
      ShapePointer<2> fit(const Arc &arc) const
      {
        const Polyline points = outline.part(arc.first, arc.last);
        ShapePointer<2> line = fit_plane(points, outline.tolerance);
        return line || for_lines ? line : fit_sphere(points, outline.tolerance);
      }

      /// Moves the arc's `end` towards `limit` for as long as the points fit.
      void grow(Arc &arc, int &end, const int limit) const
      {
        const int sign = limit > end ? 1 : -1;
        bool is_doubling = true;
        for (int step = 1; step > 0; step = is_doubling ? 2 * step : step / 2)
        {
          const int before = end;
          end += sign * step;
          if (sign * (limit - end) < 0 || !fit(arc))
          {
            end = before;
            is_doubling = false;
          }
        }
      }

      /// A smooth curve leaves the shape that fits a part of it gradually: a quarter of that
      /// part's length further on, it is some ten tolerances away. After a joint it is far more.
      bool ends_abruptly(const Arc &arc, const int end, const int limit) const
      {
        // In tolerances. A line through many points is known better than a circle.
        constexpr double far_from_long_line = 40;
        constexpr double far_from_others = 100;
        const double reach = extent(outline.part(arc.first, arc.last)) / 4;
        const bool is_long_line = for_lines && (arc.last - arc.first) * outline.stride > 4;
        const double far =
            (is_long_line ? far_from_long_line : far_from_others) * outline.tolerance;
        const int sign = limit > end ? 1 : -1;
        const int n_beyond = std::abs(limit - end) * outline.stride;
        for (int count = 1; count <= n_beyond; ++count)
        {
          const Point<2> &point = outline.points[end * outline.stride + sign * count];
          if (distance(*arc.shape, point) > far)
            return true;
          if (count > 1 && (point - outline.vertex(end)).norm() > reach)
            return false;
        }
        return n_beyond == 0;
      }

      const Outline &outline;
      int first;
      int last;
      bool for_lines;
    };

    /// Within the tolerance two tangent shapes share several points. They are parted where their
    /// normals agree best, and fitted again without the other's points.
    void part_overlapping(const Outline &outline, Arc &before, Arc &after)
    {
      int joint = after.first;
      double least = 2;
      for (int v = after.first; v <= before.last; ++v)
      {
        const double sine = std::abs(cross(before.shape->project(outline.vertex(v)).normal,
                                           after.shape->project(outline.vertex(v)).normal));
        joint = sine < least ? v : joint;
        least = std::min(least, sine);
      }
      before.last = after.first = joint;
      for (Arc *arc : {&before, &after})
        if (arc->shape->type() != "plane")
          if (const auto circle =
                  fit_sphere(outline.part(arc->first, arc->last), outline.tolerance))
            arc->shape = circle;
    }
  } // namespace

  std::vector<Arc> find_lines_and_circles(const Outline &outline, const int first, const int last)
  {
    std::vector<Arc> candidates = Search(outline, first, last, true).run();
    for (const Arc &circle : Search(outline, first, last, false).run())
      candidates.push_back(circle);
    std::stable_sort(candidates.begin(), candidates.end(),
                     [](const Arc &a, const Arc &b) { return a.first < b.first; });

    // Of two that mostly coincide, the one with more faces stays.
    const auto size = [](const Arc &arc) { return arc.last - arc.first; };
    std::vector<Arc> arcs;
    for (Arc &arc : candidates)
    {
      const auto coincides = [&]
      {
        return !arcs.empty() &&
               2 * (arcs.back().last - arc.first) > std::min(size(arcs.back()), size(arc));
      };
      while (coincides() && size(arcs.back()) < size(arc))
        arcs.pop_back();
      if (coincides())
        continue;
      if (!arcs.empty() && arcs.back().last > arc.first)
        part_overlapping(outline, arcs.back(), arc);
      arcs.push_back(arc);
    }
    return arcs;
  }
} // namespace mdgice::internal
