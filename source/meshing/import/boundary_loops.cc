#include <mdgice/meshing/import/boundary_loops.h>

#include <algorithm>
#include <map>

namespace mdgice::internal
{
  namespace
  {
    constexpr double degrees = pi / 180;

    /// Outflow boundaries and axes meet a wall at about a right angle; flares are shallower.
    constexpr double sharp_angle = 50 * degrees;

    /// Less than this may be rounding, or a line of a smoothed grid.
    constexpr double least_angle = 5 * degrees;

    /// A corner turns this much more than its neighbours, and a wall than any rival.
    constexpr double clear_lead = 3;

    /// A nose has a face whose normal is within 60 degrees of the flow.
    constexpr double facing_cosine = 0.5;

    bool is_never_cut(int /*face*/, int /*next*/)
    {
      return false;
    }

    bool has_any(const Indices &run, const std::vector<bool> &flags)
    {
      return std::any_of(run.begin(), run.end(), [&](const int face) { return flags[face]; });
    }

    /// The number of loops with the gas inside; -1 if the boundary ends or touches itself.
    int count_outer_loops(const BoundaryLoops &loops)
    {
      int count = 0;
      for (const Indices &loop : loops.runs(is_never_cut))
      {
        if (!loops.is_closed(loop))
          return -1;
        count += loops.total_turn(loop) > 0 ? 1 : 0;
      }
      return count;
    }

    bool faces_the_flow(const Draft<2> &draft, const Indices &run, const Point<2> &direction)
    {
      return std::any_of(run.begin(), run.end(),
                         [&](const int face) {
                           return draft.normal(draft.boundary[face]).dot(direction) > facing_cosine;
                         });
    }
  } // namespace

  BoundaryLoops::BoundaryLoops(const Draft<2> &draft)
      : draft(draft)
      , following(draft.boundary.size(), -1)
      , preceding(draft.boundary.size(), -1)
  {
    // The faces that leave each vertex, and those that arrive.
    std::map<int, std::array<Indices, 2>> junctions;
    for (int face = 0; face < static_cast<int>(draft.boundary.size()); ++face)
      for (const int end : {0, 1})
        junctions[draft.boundary[face].vertices[end]][end].push_back(face);
    for (const auto &[vertex, faces] : junctions)
      if (faces[0].size() == 1 && faces[1].size() == 1)
      {
        following[faces[1][0]] = faces[0][0];
        preceding[faces[0][0]] = faces[1][0];
      }
  }

  std::vector<Indices> BoundaryLoops::runs(const std::function<bool(int, int)> &is_cut) const
  {
    const auto is_linked = [&](const int face, const int other)
    { return face >= 0 && other >= 0 && !is_cut(face, other); };
    std::vector<Indices> result;
    std::vector<bool> is_taken(following.size());
    for (const bool whole_loops : {false, true})
      for (int start = 0; start < static_cast<int>(is_taken.size()); ++start)
        if (!is_taken[start] && (whole_loops || !is_linked(previous(start), start)))
        {
          Indices &run = result.emplace_back(1, start);
          while (is_linked(run.back(), next(run.back())) && next(run.back()) != start)
            run.push_back(next(run.back()));
          for (const int face : run)
            is_taken[face] = true;
        }
    return result;
  }

  Polyline BoundaryLoops::nodes(const Indices &run) const
  {
    Polyline points = {draft.boundary[run[0]].nodes[0]};
    for (const int face : run)
      points.insert(points.end(), draft.boundary[face].nodes.begin() + 1,
                    draft.boundary[face].nodes.end());
    return points;
  }

  double BoundaryLoops::turn(const int face) const
  {
    if (face < 0 || next(face) < 0)
      return 0;
    const Polyline &own = draft.boundary[face].nodes;
    return angle_between(own.back() - own.end()[-2],
                         draft.boundary[next(face)].nodes[1] - own.back());
  }

  double BoundaryLoops::total_turn(const Indices &run) const
  {
    const Polyline points = nodes(run);
    double total = is_closed(run) ? turn(run.back()) : 0;
    for (int point = 1; point + 1 < static_cast<int>(points.size()); ++point)
      total += turning(points, point);
    return total;
  }

  bool BoundaryLoops::is_corner(const int face) const
  {
    const double nearby = std::min(std::abs(turn(previous(face))), std::abs(turn(next(face))));
    return is_sharp_left(face) || std::abs(turn(face)) > least_angle + clear_lead * nearby;
  }

  bool BoundaryLoops::is_sharp_left(const int face) const
  {
    return turn(face) > sharp_angle;
  }

  Indices wall_by_shape(const Draft<2> &draft, const std::vector<bool> &unknown,
                        const Point<2> &direction)
  {
    const BoundaryLoops loops(draft);
    if (count_outer_loops(loops) != 1)
      return {};
    Indices wall;
    double bulge = 0;
    double rival_bulge = 0;
    for (const Indices &run :
         loops.runs([&](const int face, const int next)
                    { return unknown[face] != unknown[next] || loops.is_sharp_left(face); }))
      if (unknown[run[0]] && faces_the_flow(draft, run, direction))
      {
        const double own = -loops.total_turn(run);
        rival_bulge = std::max(rival_bulge, std::min(own, bulge));
        wall = own > bulge ? run : wall;
        bulge = std::max(own, bulge);
      }
    if (bulge < least_angle || bulge < clear_lead * rival_bulge)
      return {};
    // A shallow corner may start a flare, or the outflow boundary.
    const auto is_kink = [&](const int face)
    { return loops.turn(face) > 0 && loops.is_corner(face); };
    const bool is_doubtful =
        !loops.is_closed(wall) && std::any_of(wall.begin(), wall.end() - 1, is_kink);
    return is_doubtful ? Indices() : wall;
  }

  Indices axis_by_shape(const Draft<2> &draft, const std::vector<bool> &is_wall,
                        const Point<2> &direction)
  {
    const BoundaryLoops loops(draft);
    const int n_faces = static_cast<int>(is_wall.size());
    const auto end_of = [&](const int face, const int end) -> const Point<2> &
    { return draft.domain.vertices[draft.boundary[face].vertices[end]]; };
    // Over the mesh's size. Round numbers look like coarse rounding, but text has six digits.
    constexpr double largest_tolerance = 1e-5;

    const double tolerance = std::min(2 * draft.rounding.step(draft.domain.vertices),
                                      largest_tolerance * extent(draft.domain.vertices));
    const auto lies_on_line = [&](const int face, const Point<2> &point)
    {
      return std::abs(cross(direction, end_of(face, 0) - point)) <= tolerance &&
             std::abs(cross(direction, end_of(face, 1) - point)) <= tolerance;
    };
    for (int face = 0; face < n_faces; ++face)
      for (const int end : {0, 1})
      {
        const int other = end == 0 ? loops.previous(face) : loops.next(face);
        const Point<2> &nose = end_of(face, end);
        if (!is_wall[face] || other < 0 || is_wall[other] || !lies_on_line(other, nose) ||
            direction.dot(end_of(other, end) - nose) > 0)
          continue;
        Indices axis;
        for (int candidate = 0; candidate < n_faces; ++candidate)
          if (!is_wall[candidate] && lies_on_line(candidate, nose))
            axis.push_back(candidate);
        return axis;
      }
    return {};
  }

  int possible_wall(const Draft<2> &draft, const std::vector<bool> &unknown,
                    const std::vector<bool> &is_wall)
  {
    const BoundaryLoops loops(draft);
    for (int face = 0; face < static_cast<int>(unknown.size()); ++face)
      if (const int next = loops.next(face);
          next >= 0 && !loops.is_sharp_left(face) &&
          ((is_wall[face] && unknown[next]) || (unknown[face] && is_wall[next])))
        return unknown[face] ? face : next;
    for (const Indices &loop : loops.runs(is_never_cut))
      if (loops.is_closed(loop) && loops.total_turn(loop) < 0 && has_any(loop, unknown))
        return *std::find_if(loop.begin(), loop.end(),
                             [&](const int face) { return unknown[face]; });
    return -1;
  }

  bool is_outer_boundary(const Draft<2> &draft, const std::vector<bool> &unknown)
  {
    const BoundaryLoops loops(draft);
    for (const Indices &loop : loops.runs(is_never_cut))
      for (const int face : loop)
        if (unknown[face] && std::abs(loops.turn(face)) > pi - least_angle)
          return false;
    for (const Indices &loop : loops.runs(is_never_cut))
      if (has_any(loop, unknown) && loops.total_turn(loop) < 0)
        return false;
    return count_outer_loops(loops) == 1;
  }
} // namespace mdgice::internal
