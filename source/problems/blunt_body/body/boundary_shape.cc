#include <mdgice/meshing/import/boundary_loops.h>
#include <mdgice/problems/blunt_body/body/boundary_kinds.h>

// What the shape of a plane mesh says of the boundaries that have no name.
namespace mdgice::internal
{
  namespace
  {
    /// Whether all loops are closed, and just one has the gas inside.
    bool has_one_outer_loop(const BoundaryLoops &loops)
    {
      int count = 0;
      for (const Indices &loop : loops.runs())
      {
        if (!loops.is_closed(loop))
          return false;
        count += loops.total_turn(loop) > 0 ? 1 : 0;
      }
      return count == 1;
    }
  } // namespace

  Indices wall_by_shape(const Draft<2> &draft, const std::vector<Role> &roles,
                        const Point<2> &direction)
  {
    const BoundaryLoops loops(draft.boundary);
    const auto is_unknown = [&](const int face) { return roles[face] == Role::unknown; };
    const auto is_cut = [&](const int face, const int next)
    { return is_unknown(face) != is_unknown(next) || loops.is_sharp_left(face); };
    // A nose has a face whose normal is within 60 degrees of the flow.
    const auto faces_the_flow = [&](const int face)
    { return draft.normal(draft.boundary[face]).dot(direction) > 0.5; };
    Indices wall;
    double bulge = 0;
    double rival_bulge = 0;
    for (const Indices &run : loops.runs(is_cut))
      if (is_unknown(run[0]) && std::any_of(run.begin(), run.end(), faces_the_flow))
      {
        const double own = -loops.total_turn(run);
        rival_bulge = std::max(rival_bulge, std::min(own, bulge));
        wall = own > bulge ? run : wall;
        bulge = std::max(own, bulge);
      }
    // The wall must turn three times as far as any other curve that might be one.
    if (!has_one_outer_loop(loops) || bulge < std::max(BoundaryLoops::least_turn, 3 * rival_bulge))
      return {};
    // A shallow corner may start a flare, or the outflow boundary.
    const auto is_kink = [&](const int face)
    { return loops.turn(face) > 0 && loops.is_corner(face); };
    return !loops.is_closed(wall) && std::any_of(wall.begin(), wall.end() - 1, is_kink) ? Indices()
                                                                                        : wall;
  }

  Indices axis_by_shape(const Draft<2> &draft, const std::vector<Role> &roles,
                        const Point<2> &direction)
  {
    const BoundaryLoops loops(draft.boundary);
    const int n_faces = static_cast<int>(roles.size());
    const Polyline &vertices = draft.domain.vertices;
    const auto end_of = [&](const int face, const int end)
    { return vertices[draft.boundary[face].vertices[end]]; };
    // Round numbers look like coarse rounding, but text has six digits of the mesh's size.
    const double tolerance = std::min(2 * draft.rounding.step(vertices), 1e-5 * extent(vertices));
    const auto is_on_axis = [&](const int face, const Point<2> &nose)
    {
      return roles[face] != Role::wall &&
             std::abs(cross(direction, end_of(face, 0) - nose)) <= tolerance &&
             std::abs(cross(direction, end_of(face, 1) - nose)) <= tolerance;
    };
    for (int face = 0; face < n_faces; ++face)
      for (const int end : {0, 1})
      {
        const int other = end == 0 ? loops.previous(face) : loops.next(face);
        const Point<2> nose = end_of(face, end);
        if (roles[face] != Role::wall || other < 0 || !is_on_axis(other, nose) ||
            direction.dot(end_of(other, end) - nose) > 0)
          continue;
        Indices axis;
        double reach = 0;
        for (int candidate = 0; candidate < n_faces; ++candidate)
          if (is_on_axis(candidate, nose))
          {
            axis.push_back(candidate);
            reach = std::max(reach, direction.dot(nose - end_of(candidate, end)));
          }
        // The first faces of a clustered outflow are shorter than the tolerance, so they lie on any
        // line.
        if (reach > 10 * tolerance)
          return axis;
      }
    return {};
  }

  int possible_wall(const Draft<2> &draft, const std::vector<Role> &roles)
  {
    const BoundaryLoops loops(draft.boundary);
    for (int face = 0; face < static_cast<int>(roles.size()); ++face)
      if (const int next = loops.next(face); next >= 0 && !loops.is_sharp_left(face))
        for (const auto &[wall, other] : {std::pair(face, next), {next, face}})
          if (roles[wall] == Role::wall && roles[other] == Role::unknown)
            return other;
    for (const Indices &loop : loops.runs())
      if (loops.is_closed(loop) && loops.total_turn(loop) < 0)
        for (const int face : loop)
          if (roles[face] == Role::unknown)
            return face;
    return -1;
  }

  bool is_outer_boundary(const Draft<2> &draft, const std::vector<Role> &roles)
  {
    const BoundaryLoops loops(draft.boundary);
    for (const Indices &loop : loops.runs())
    {
      const bool is_hole = loops.total_turn(loop) < 0;
      // At the tip of a crack the boundary turns back.
      for (const int face : loop)
        if (roles[face] == Role::unknown &&
            (is_hole || std::abs(loops.turn(face)) > pi - BoundaryLoops::least_turn))
          return false;
    }
    return has_one_outer_loop(loops);
  }
} // namespace mdgice::internal
