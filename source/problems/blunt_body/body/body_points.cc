#include <mdgice/geometry/point_sets.h>
#include <mdgice/meshing/import/mesh_plane.h>
#include <mdgice/problems/blunt_body/body/body_points.h>

namespace mdgice::internal
{
  namespace
  {
    /// Over the body's half width: how far the nose of a half outline may lie from the axis. A
    /// digitised one may start a step away from it.
    constexpr double axis_slack = 0.04;

    double width_of(const Polyline &points)
    {
      return bounding_box(points).sizes()[1];
    }

    void remove_repeats(Polyline &points)
    {
      const double round_off = 1e-9 * extent(points);
      points.erase(std::unique(points.begin(), points.end(),
                               [&](const Point<2> &a, const Point<2> &b)
                               { return (a - b).norm() <= round_off; }),
                   points.end());
      if (points.size() < 3)
        throw InputError("the outline has fewer than 3 different points. Give more.");
    }

    /// An aerofoil may be listed side by side, each from the nose or each from the tail.
    void join_sides(Polyline &points)
    {
      const double way = points[1][0] - points[0][0] + points.back()[0] - points[0][0];
      const auto goes_back = [&](const Point<2> &a, const Point<2> &b)
      { return way * (b[0] - a[0]) < 0; };
      const auto last = std::adjacent_find(points.begin(), points.end(), goes_back);
      constexpr double fraction_of_length = 0.8;
      if (last - points.begin() < 1 || points.end() - last < 3 ||
          std::adjacent_find(last + 1, points.end(), goes_back) != points.end() ||
          std::abs(last[1][0] - last[0][0]) < fraction_of_length * bounding_box(points).sizes()[0])
        return;
      way > 0 ? std::reverse(points.begin(), last + 1) : std::reverse(last + 1, points.end());
      remove_repeats(points);
    }

    /// Takes from a closed half section the side that lies on y = 0, so that it starts at its nose.
    void open_half_section(Polyline &points, const double tolerance)
    {
      const auto is_on_axis = [&](const Point<2> &point) { return point[1] <= tolerance; };
      if ((points.front() - points.back()).norm() > tolerance)
        return;
      Polyline loop(points.begin(), points.end() - 1);
      const double front = front_of(loop, {1, 0}) + tolerance;
      const auto nose = std::find_if(loop.begin(), loop.end(),
                                     [&](const Point<2> &point)
                                     { return is_on_axis(point) && point[0] <= front; });
      if (nose == loop.end())
        return;
      std::rotate(loop.begin(), nose, loop.end());
      if (is_on_axis(loop[1]))
        std::reverse(loop.begin() + 1, loop.end());
      if (is_on_axis(loop[1]) || !is_on_axis(loop.back()))
        return;
      while (is_on_axis(loop.end()[-2]))
        loop.pop_back();
      points = loop;
    }

    /// Nothing unless the points lie on one side of y = 0, and start upstream on it.
    std::optional<Polyline> as_half(Polyline points, const double tolerance)
    {
      const double slack = std::max(tolerance, axis_slack * width_of(points));
      if (-front_of(points, {0, -1}) <= slack)
        for (Point<2> &point : points)
          point[1] = -point[1];
      if (front_of(points, {0, 1}) < -slack)
        return {};
      open_half_section(points, tolerance);
      if (std::pair(points.back()[1] > slack, points.back()[0]) <
          std::pair(points.front()[1] > slack, points.front()[0]))
        std::reverse(points.begin(), points.end());
      if (points[0][1] > slack || (points.front() - points.back()).norm() <= tolerance ||
          points[0][0] > front_of(points, {1, 0}) + slack)
        return {};
      return points;
    }

    /// Makes an outline whose ends meet, or nearly, start and end at its rearmost point. Returns
    /// whether it is such a one.
    bool close_at_rear(Polyline &points, const double tolerance)
    {
      // A list that does not repeat its first point leaves a gap of about one step. An open base
      // leaves one of about the body's width.
      constexpr double most_steps = 1.5;
      constexpr double most_widths = 0.5;
      const double gap = (points.front() - points.back()).norm();
      const int last = static_cast<int>(points.size()) - 1;
      if (gap >= most_steps * std::min(step_length(points, 0), step_length(points, last - 1)) ||
          gap >= most_widths * width_of(points))
        return false;
      if (gap <= 2 * tolerance)
        points.pop_back();
      std::rotate(points.begin(), points.begin() + foremost(points, {-1, 0}), points.end());
      points.push_back(points.front());
      return true;
    }

    /// The solver has no wake. So a side that closes in ends where it is widest, or where the wind
    /// leaves it if that is later. `side` starts at the nose, and runs round towards +y.
    int end_of_side(const Polyline &side, const bool is_closed, const double angle_of_attack,
                    const double scatter)
    {
      const auto last_outermost = [&](const double angle)
      {
        const Point<2> inwards(std::sin(angle), -std::cos(angle));
        const double edge = front_of(side, inwards) + std::max(2 * scatter, 1e-9 * extent(side));
        int index = static_cast<int>(side.size()) - 1;
        while (inwards.dot(side[index]) > edge)
          --index;
        return index;
      };
      constexpr double steepest_taper = 15 * degrees;
      constexpr double least_inset = 0.04;
      const int widest = last_outermost(0);
      const int end = std::max(widest, last_outermost(std::min(angle_of_attack, 0.)));
      const double inset = least_inset * (side[widest][1] - side[0][1]) + 2 * scatter;
      bool separates = is_closed;
      for (std::size_t index = widest + 1; index < side.size(); ++index)
        if (const Point<2> step = side[index] - side[index - 1];
            side[widest][1] - side[index][1] > inset)
          separates = separates || std::atan2(-step[1], step[0]) > steepest_taper;
      return separates ? end : static_cast<int>(side.size()) - 1;
    }

    /// Whether a half outline reaches the axis only at its downstream end, as r = R sin(a),
    /// z = R cos(a) does. Returns its other end.
    std::optional<Point<2>> rim_if_backwards(const Polyline &points, const double tolerance)
    {
      const bool ends_downstream = points.back()[0] > points.front()[0];
      const Point<2> &rear = ends_downstream ? points.back() : points.front();
      const Point<2> &front = ends_downstream ? points.front() : points.back();
      if (std::abs(rear[1]) <= tolerance && rear[0] >= -front_of(points, {-1, 0}) - tolerance &&
          front[0] <= front_of(points, {1, 0}) + tolerance &&
          std::abs(front[1]) > std::max(tolerance, width_of(points) / 2))
        return front;
      return {};
    }
  } // namespace

  BodyPoints arrange_points(const PointTable &table, const double angle_of_attack,
                            const double scatter)
  {
    Polyline points = table.points;
    remove_repeats(points);
    join_sides(points);
    if (std::optional<Polyline> half = table.is_half ? points : as_half(points, table.tolerance))
    {
      const int last = static_cast<int>(half->size()) - 1;
      const bool is_closed = half->back()[1] <= axis_slack * width_of(*half);
      const std::array<int, 2> ends = {{end_of_side(*half, is_closed, -angle_of_attack, scatter),
                                        end_of_side(*half, is_closed, angle_of_attack, scatter)}};
      if (std::min(ends[0], ends[1]) == 0 || (*half)[ends[1]][0] <= (*half)[0][0])
        throw InputError("the outline has no length or no width. Give points along its side too.");
      half->resize(std::max(ends[0], ends[1]) + 1);
      return {std::move(*half), true, ends, ends[0] < last || ends[1] < last};
    }

    const bool is_closed = close_at_rear(points, table.tolerance);
    double area = cross(points.back(), points.front());
    for (std::size_t i = 1; i < points.size(); ++i)
      area += cross(points[i - 1], points[i]);
    if (area > 0)
      std::reverse(points.begin(), points.end());

    const auto nose = points.begin() + foremost(points, {1, 0});
    Polyline lower(std::make_reverse_iterator(nose + 1), points.rend());
    for (Point<2> &point : lower)
      point[1] = -point[1];
    const auto first = nose - end_of_side(lower, is_closed, -angle_of_attack, scatter);
    const auto last = nose + end_of_side({nose, points.end()}, is_closed, angle_of_attack, scatter);
    if ((*first)[1] >= (*last)[1] || std::min((*first)[0], (*last)[0]) <= (*nose)[0])
      throw InputError("the outline's most upstream point, " + position_text(*nose) +
                       ", is not a nose that faces a flow along +x. A half outline must start on " +
                       "y = 0, and a whole one must run back from the nose on both sides. If it " +
                       "does, check Flow/Direction, or look for a mistyped row.");
    return {{first, last + 1},
            false,
            {{0, static_cast<int>(last - first)}},
            first != points.begin() || last + 1 != points.end()};
  }

  void face_the_flow(PointTable &table, const Point<3> &direction,
                     std::vector<std::string> &warnings)
  {
    const auto turn_round = [&]
    {
      table.frame.axes.col(0) *= -1;
      for (Point<2> &point : table.points)
        point[0] = -point[0];
    };
    if (Point<3> own = table.frame.rotation().transpose() * direction; nearest_axis(own) == 1)
    {
      table.frame.axes.col(0).swap(table.frame.axes.col(1));
      for (Point<2> &point : table.points)
        point.reverseInPlace();
    }
    if (table.frame.axes.col(0).dot(direction) < 0)
      turn_round();

    // Over the body's size, for points that were measured rather than computed.
    const double tolerance = std::max(table.tolerance, 1e-3 * extent(table.points));
    const std::optional<Point<2>> rim = rim_if_backwards(table.points, tolerance);
    if (!rim)
      return;
    if (!table.is_revolved && std::abs((*rim)[0]) <= tolerance &&
        std::abs(std::abs((*rim)[1]) + front_of(table.points, {-1, 0})) > tolerance)
      throw InputError("the outline runs from one axis to the other, so either may be the body's. "
                       "Give the wind that meets its nose, as in \"set Flow/Direction = " +
                       std::string((*rim)[1] > 0 ? "-y" : "+y") +
                       "\" or \"= " + (table.frame.axes(0, 0) > 0 ? "-x" : "+x") + "\".");
    turn_round();
    warnings.push_back("The outline has its nose at the downstream end, so the flow is turned "
                       "round, to run along " +
                       position_text(table.frame.axes.col(0)) + ".");
  }

  void check_order(const PointTable &table, const Polyline &points, const double scatter)
  {
    // No trailing edge is sharper than 5 degrees.
    constexpr double sharpest_turn = 0.97 * pi;
    for (int index = 1; index + 1 < static_cast<int>(points.size()); ++index)
      if (std::abs(turning(points, index)) > sharpest_turn &&
          std::min(step_length(points, index - 1), step_length(points, index)) > 2 * scatter)
      {
        const auto row =
            std::size_t(std::find(table.points.begin(), table.points.end(), points[index + 1]) -
                        table.points.begin());
        throw InputError(
            "the outline doubles back at " + position_text(points[index + 1]) +
            (row < table.lines.size() ? ", line " + std::to_string(table.lines[row]) : "") +
            ". List the points in their order along the body.");
      }
  }
} // namespace mdgice::internal
