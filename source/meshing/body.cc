#include <mdgice/meshing/shock_layer_grid.h>

namespace mdgice
{
  namespace
  {
    constexpr int n_traced = 90;

    /// A piece of the unit circle, between angles from the upstream direction towards +y.
    Body::Piece arc(const double from, const double to)
    {
      Body::Piece piece = {make_ellipsoid<2>(Point<2>::Zero(), Point<2>::Ones()), {}};
      for (int point = 0; point <= n_traced; ++point)
      {
        const double angle = from + (to - from) * point / n_traced;
        piece.points.emplace_back(-std::cos(angle), std::sin(angle));
      }
      return piece;
    }

    Body::Piece line(const Point<2> &from, const Point<2> &to)
    {
      Body::Piece piece = {make_plane<2>(from, Point<2>(to[1] - from[1], from[0] - to[0])), {}};
      for (int point = 0; point <= n_traced; ++point)
        piece.points.emplace_back(from + (to - from) * point / n_traced);
      return piece;
    }
  } // namespace

  Body make_round_body(const bool axisymmetric, const double angle_of_attack)
  {
    return {
        {axisymmetric ? arc(0, pi / 2) : arc(-pi / 2 - angle_of_attack, pi / 2 - angle_of_attack)},
        axisymmetric};
  }

  Body make_blunted_body(const double half_angle, const double length, const bool axisymmetric)
  {
    const Body::Piece nose = arc(axisymmetric ? 0 : half_angle - pi / 2, pi / 2 - half_angle);
    const Point<2> joint = nose.points.back();
    const Point<2> end = joint + (length - 1 - joint[0]) * Point<2>(1, std::tan(half_angle));
    if (axisymmetric)
      return {{nose, line(joint, end)}, true};
    return {{line(Point<2>(end[0], -end[1]), nose.points.front()), nose, line(joint, end)}, false};
  }
} // namespace mdgice
