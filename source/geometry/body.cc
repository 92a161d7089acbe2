#include <mdgice/geometry/wall_curve.h>

namespace mdgice
{
  namespace
  {
    /// A piece of the unit circle, between angles from the upstream direction towards +y.
    Body::Piece arc(const double from, const double to)
    {
      return internal::circular_piece(Point<2>::Zero(), 1, from, to);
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
    const Point<2> junction = nose.points.back();
    const Point<2> end = junction + (length - 1 - junction[0]) * Point<2>(1, std::tan(half_angle));
    if (axisymmetric)
      return {{nose, internal::straight_piece(junction, end)}, true};
    return {{internal::straight_piece(Point<2>(end[0], -end[1]), nose.points.front()), nose,
             internal::straight_piece(junction, end)},
            false};
  }
} // namespace mdgice
