#include <mdgice/meshing/import/boundary_loops.h>

#include <map>

namespace mdgice::internal
{
  BoundaryLoops::BoundaryLoops(const std::vector<BoundaryFace<2>> &faces)
      : faces(faces)
      , following(faces.size(), -1)
      , preceding(faces.size(), -1)
  {
    // The faces that leave each vertex, and those that arrive.
    std::map<int, std::array<Indices, 2>> junctions;
    for (int face = 0; face < static_cast<int>(faces.size()); ++face)
      for (const int end : {0, 1})
        junctions[faces[face].vertices[end]][end].push_back(face);
    for (const auto &[vertex, own] : junctions)
      if (const auto &[leaving, arriving] = own; leaving.size() == 1 && arriving.size() == 1)
      {
        following[arriving[0]] = leaving[0];
        preceding[leaving[0]] = arriving[0];
      }
  }

  std::vector<Indices> BoundaryLoops::runs(const std::function<bool(int, int)> &is_cut) const
  {
    const auto is_linked = [&](const int face, const int other)
    { return face >= 0 && other >= 0 && !(is_cut && is_cut(face, other)); };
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
    Polyline points = {faces[run[0]].nodes[0]};
    for (const int face : run)
      points.insert(points.end(), faces[face].nodes.begin() + 1, faces[face].nodes.end());
    return points;
  }

  double BoundaryLoops::turn(const int face) const
  {
    if (face < 0 || next(face) < 0)
      return 0;
    const Polyline &own = faces[face].nodes;
    return angle_between(own.back() - own.end()[-2], faces[next(face)].nodes[1] - own.back());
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
    // The curvature of a smooth curve does not triple from one vertex to the next.
    const double nearby = std::min(std::abs(turn(previous(face))), std::abs(turn(next(face))));
    return is_sharp_left(face) || std::abs(turn(face)) > least_turn + 3 * nearby;
  }

  bool BoundaryLoops::is_sharp_left(const int face) const
  {
    // Outflow boundaries and axes meet a wall at about a right angle; flares are shallower.
    return turn(face) > 50 * degrees;
  }
} // namespace mdgice::internal
