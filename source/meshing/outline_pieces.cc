#include <mdgice/meshing/outline_pieces.h>
#include <mdgice/meshing/shape_fit.h>
#include <mdgice/meshing/wall_curve.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    using Pieces = std::vector<Body::Piece>;

    /// If two shapes touch between two points of the table, the piece between gives way to them.
    bool join_across(Body::Piece &before, Body::Piece &after, const double tolerance)
    {
      const auto sine = [&](const Point<2> &point)
      { return cross(before.shape->project(point).normal, after.shape->project(point).normal); };
      Point<2> from = before.points.back();
      Point<2> to = after.points.front();
      if (sine(from) * sine(to) > 0)
        return false;
      constexpr int n_halvings = 40;
      // In tolerances: one for each shape, and one for the points that they were fitted to.
      constexpr double largest_gap = 3;
      for (int step = 0; step < n_halvings; ++step)
      {
        const Point<2> middle = (from + to) / 2;
        (sine(from) * sine(middle) > 0 ? from : to) = middle;
      }
      const Point<2> joint = before.shape->project(from).point;
      if (distance(*after.shape, joint) > largest_gap * tolerance)
        return false;
      before.points.push_back(joint);
      after.points.insert(after.points.begin(), joint);
      return true;
    }

    Pieces trace(const Outline &outline)
    {
      Pieces pieces;
      for (const Arc &arc : recover_arcs(outline))
      {
        Body::Piece piece = {arc.shape, outline.part(arc.first, arc.last)};
        if (pieces.size() > 1 && pieces.back().points.size() == 2 &&
            pieces.back().shape->type() == "spline" &&
            join_across(pieces.end()[-2], piece, outline.tolerance))
          pieces.pop_back();
        else if (!pieces.empty())
          pieces.back().points.back() = piece.points[0] =
              meeting_point(*pieces.back().shape, *piece.shape, piece.points[0]);
        pieces.push_back(piece);
      }
      return pieces;
    }

  } // namespace

  Pieces simplest_trace(Outline outline, const double width)
  {
    // A grid's nodes often lie on a polygon that stood for the design. They then miss it in slow
    // waves, which are not known as noise, and which a spline's curvature would magnify. These are
    // the sags, over the width, of polygons with 120, 70, 40 and 20 sides to the quarter circle.
    constexpr std::array<double, 4> sags = {{1e-5, 3e-5, 1e-4, 3e-4}};
    constexpr std::size_t least_points = 30;
    constexpr std::size_t most_pieces = 9;
    const auto is_designed = [&](const Pieces &pieces)
    {
      return pieces.size() <= most_pieces &&
             std::none_of(pieces.begin(), pieces.end(),
                          [](const Body::Piece &piece)
                          { return piece.shape->type() == "spline" && piece.points.size() > 2; });
    };
    Pieces exact = trace(outline);
    if (outline.points.size() < least_points || is_designed(exact))
      return exact;
    for (const double sag : sags)
      if (sag * width > outline.tolerance)
      {
        outline.tolerance = sag * width;
        if (Pieces pieces = trace(outline); is_designed(pieces))
          return pieces;
      }
    return exact;
  }

  Body::Piece scaled_piece(const Body::Piece &piece, const Point<2> &origin, const double radius)
  {
    Body::Piece result = {rescale_shape(piece.shape, origin, radius), {}};
    const auto scaled = [&](const std::size_t i) -> Point<2>
    { return (piece.points[i] - origin) / radius; };
    const Shape<2> &shape = *result.shape;
    result.points = {scaled(0)};
    for (std::size_t i = 1; i < piece.points.size(); ++i)
    {
      const Point<2> from = scaled(i - 1);
      const Point<2> to = scaled(i);
      const double angle = angle_between(shape.project(from).normal, shape.project(to).normal);
      const int n = 1 + static_cast<int>(std::abs(angle) * 180 / pi);
      for (int step = 1; step <= n; ++step)
        result.points.push_back(shape.project(from + (to - from) * step / n).point);
    }
    result.points.back() = scaled(piece.points.size() - 1);
    return result;
  }

  double mean_nose_radius(const Body &body)
  {
    constexpr double reach = 10 * pi / 180;
    const WallCurve wall(body);
    const double nose = wall.nose(0);
    const int piece = wall.piece_at(nose);
    const std::vector<double> &places = wall.places(piece);
    const double end =
        *std::find_if(places.begin(), places.end() - 1,
                      [&](const double place) { return wall.at(piece, place).angle > reach; });
    const Point<2> chord = wall.at(piece, end).point - wall.at(nose).point;
    return chord.squaredNorm() / (2 * chord[0]);
  }
} // namespace mdgice::internal
