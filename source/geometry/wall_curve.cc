#include <mdgice/base/roots.h>
#include <mdgice/geometry/wall_curve.h>
#include <mdgice/mesh/polyline.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// The steps in which a built piece is traced.
    constexpr int n_steps = 90;

    /// The first arc length at which the normal has turned beyond `angle`, or the end.
    double first_beyond(const WallCurve &wall, const double angle)
    {
      double before = 0;
      for (int piece = 0; piece < wall.n_pieces(); ++piece)
        for (const double next : wall.places(piece))
        {
          const auto overturn = [&](const double arc_length)
          { return wall.at(piece, arc_length).angle - angle; };
          if (overturn(next) > 0)
            return rising_root(overturn, before, next);
          before = next;
        }
      return before;
    }
  } // namespace

  Body::Piece circular_piece(const Point<2> &centre, const double radius, const double from,
                             const double to)
  {
    Body::Piece piece = {make_ellipsoid<2>(centre, Point<2>::Constant(std::abs(radius))), {}};
    for (int step = 0; step <= n_steps; ++step)
      piece.points.emplace_back(centre + radius * normal_at(from + (to - from) * step / n_steps));
    return piece;
  }

  Body::Piece straight_piece(const Point<2> &from, const Point<2> &to)
  {
    Body::Piece piece = {make_plane<2>(from, Point<2>(to[1] - from[1], from[0] - to[0])), {}};
    for (int step = 0; step <= n_steps; ++step)
      piece.points.emplace_back(from + (to - from) * step / n_steps);
    return piece;
  }

  WallCurve::WallCurve(Body outline)
      : outline(std::move(outline))
  {
    double arc_length = 0;
    for (Body::Piece &piece : this->outline.pieces)
    {
      piece.points.erase(std::unique(piece.points.begin(), piece.points.end()), piece.points.end());
      if (piece.points.size() < 2)
        throw InputError("a piece of the wall has no length. Remove any stray or doubled points.");
      std::vector<double> &own = lengths.emplace_back(1, arc_length);
      for (int step = 0; step + 1 < static_cast<int>(piece.points.size()); ++step)
        own.push_back(arc_length += step_length(piece.points, step));
    }
  }

  int WallCurve::piece_at(const double arc_length) const
  {
    int piece = 0;
    while (piece + 1 < n_pieces() && arc_length >= end(piece))
      ++piece;
    return piece;
  }

  WallCurve::Station WallCurve::at(const int piece, const double arc_length) const
  {
    const std::vector<double> &own = lengths[piece];
    const Polyline &points = outline.pieces[piece].points;
    const auto next = std::upper_bound(own.begin() + 1, own.end() - 1, arc_length) - own.begin();
    const Point<2> chord = points[next] - points[next - 1];
    const double fraction = (arc_length - own[next - 1]) / (own[next] - own[next - 1]);
    const auto foot = outline.pieces[piece].shape->project(points[next - 1] + fraction * chord);
    const Point<2> normal = cross(chord, foot.normal) > 0 ? foot.normal : Point<2>(-foot.normal);
    return {foot.point, std::atan2(normal[1], -normal[0])};
  }

  double WallCurve::curvature(const int piece, const double arc_length) const
  {
    const double reach = (end(piece) - start(piece)) / (4 * n_steps);
    const double from = std::max(start(piece), arc_length - reach);
    const double to = std::min(end(piece), arc_length + reach);
    return (at(piece, to).angle - at(piece, from).angle) / (to - from);
  }

  double WallCurve::nose(const double angle_of_attack) const
  {
    constexpr double flat = 1e-6;
    if (outline.starts_at_nose())
      return 0;
    return (first_beyond(*this, -angle_of_attack - flat) +
            first_beyond(*this, -angle_of_attack + flat)) /
           2;
  }

  bool WallCurve::is_pointed() const
  {
    return outline.starts_at_nose() && at(0).angle > blunt_angle;
  }

  std::vector<Body::Piece> WallCurve::part(const double from, const double to) const
  {
    constexpr double round_off = 1e-9;
    const double least = round_off * length();
    std::vector<Body::Piece> pieces;
    for (int piece = 0; piece < n_pieces(); ++piece)
    {
      const double first = std::max(from, start(piece));
      const double last = std::min(to, end(piece));
      if (last - first <= least)
        continue;
      Polyline points = {at(piece, first).point};
      for (std::size_t index = 0; index < lengths[piece].size(); ++index)
        if (lengths[piece][index] > first + least && lengths[piece][index] < last - least)
          points.push_back(outline.pieces[piece].points[index]);
      points.push_back(at(piece, last).point);
      pieces.push_back({outline.pieces[piece].shape, points});
    }
    return pieces;
  }
} // namespace mdgice::internal
