#include <mdgice/geometry/point_sets.h>
#include <mdgice/problems/blunt_body/body/file_body.h>

namespace mdgice::internal
{
  namespace
  {
    /// How far a node may lie from the wall, over the body's half width: a rounded corner does.
    constexpr double corner_reach = 0.03;

    /// How far it may lie beyond the wall's end, in nose radii: its digits allow that.
    constexpr double end_reach = 1e-4;

    /// The cosine between the tangents of a corner's node and of its rounding. The rear of a body
    /// may be near to its front, but runs the other way.
    constexpr double least_alignment = 0.5;

    Point<2> tangent_at(const WallCurve::Station &station)
    {
      return normal_at(station.angle + pi / 2);
    }
  } // namespace

  double nearest_arc_length(const WallCurve &wall, const Point<2> &point)
  {
    // The nearest of the points that trace the wall starts a few steps along the tangent.
    std::pair<double, double> nearest = {INFINITY, 0};
    for (int piece = 0; piece < wall.n_pieces(); ++piece)
      for (std::size_t index = 0; index < wall.places(piece).size(); ++index)
        nearest = std::min(nearest, {(wall.body().pieces[piece].points[index] - point).norm(),
                                     wall.places(piece)[index]});
    constexpr int n_steps = 6;
    double along = nearest.second;
    for (int step = 0; step < n_steps; ++step)
    {
      const WallCurve::Station station = wall.at(along);
      along = std::clamp(along + tangent_at(station).dot(point - station.point), 0., wall.length());
    }
    return along;
  }

  WallNode foot_on(const WallCurve &wall, const Point<2> &point)
  {
    const WallCurve::Station foot = wall.at(nearest_arc_length(wall, point));
    return {Point<3>::Zero(), foot.point, tangent_at(foot)};
  }

  void SolvedOutline::measure(std::shared_ptr<const WallCurve> solved,
                              const std::vector<std::pair<Point<2>, double>> &roundings)
  {
    wall = std::move(solved);
    for (const Point<2> &point : given.points)
    {
      const double along = nearest_arc_length(*wall, point);
      const WallCurve::Station foot = wall->at(along);
      const double distance = (point - foot.point).norm();
      const auto is_rounded = [&](const std::pair<Point<2>, double> &corner)
      { return (point - corner.first).norm() <= corner.second; };
      if (distance > miss && along < wall->length() &&
          (along > 0 || wall->body().starts_at_nose()) &&
          std::none_of(roundings.begin(), roundings.end(), is_rounded))
        std::tie(miss, worst) = std::pair(distance, point);
    }
  }

  std::vector<WallNode> nodes_on(const WallCurve &wall, const std::vector<WallNode> &nodes)
  {
    std::vector<WallNode> kept;
    for (WallNode node : nodes)
    {
      if (wall.body().axisymmetric && node.place[1] < 0)
      {
        node.place[1] *= -1;
        node.tangent[0] *= -1;
      }
      const WallNode foot = foot_on(wall, node.place);
      const Point<2> miss = node.place - foot.place;
      if (miss.norm() <= corner_reach * std::max(1., std::abs(foot.place[1])) &&
          std::abs(foot.tangent.dot(miss)) <= end_reach &&
          foot.tangent.dot(node.tangent) >= least_alignment)
        kept.push_back({node.position, foot.place, foot.tangent});
    }
    return kept;
  }
} // namespace mdgice::internal
