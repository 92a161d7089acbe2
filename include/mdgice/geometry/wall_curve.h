#pragma once

#include <mdgice/base/errors.h>
#include <mdgice/geometry/body.h>

#include <cmath>

namespace mdgice::internal
{
  /// The unit vector at `angle` from -x towards +y: the normal of a round nose at that angle.
  inline Point<2> normal_at(const double angle)
  {
    return {-std::cos(angle), std::sin(angle)};
  }

  /// A nose whose normal is further from the wind, in radians, is pointed or hollow.
  constexpr double blunt_angle = 3 * pi / 180;

  /// A piece of the circle about `centre` between two angles of its normal. It is concave if the
  /// radius is negative.
  Body::Piece circular_piece(const Point<2> &centre, double radius, double from, double to);

  Body::Piece straight_piece(const Point<2> &from, const Point<2> &to);

  /// A wall on which no grid can stand, such as a curve that stray points have bent into a loop.
  class TangledWall : public InputError
  {
  public:
    explicit TangledWall(const Point<2> &position)
        : InputError("the wall kinks or doubles back, so no shock layer can be laid on it. Remove "
                     "any stray or misordered points.")
        , position(position)
    {
    }

    Point<2> position;
  };

  /// A body's outline as a function of the arc length from its first point.
  class WallCurve
  {
  public:
    struct Station
    {
      Point<2> point;

      /// Of the normal into the gas, as for normal_at().
      double angle;
    };

    explicit WallCurve(Body outline);

    const Body &body() const { return outline; }
    int n_pieces() const { return static_cast<int>(lengths.size()); }
    double start(const int piece) const { return lengths[piece].front(); }
    double end(const int piece) const { return lengths[piece].back(); }
    double length() const { return lengths.back().back(); }

    /// A junction belongs to the piece after it.
    int piece_at(double arc_length) const;

    Station at(int piece, double arc_length) const;
    Station at(const double arc_length) const { return at(piece_at(arc_length), arc_length); }

    /// Positive where the body is convex.
    double curvature(int piece, double arc_length) const;

    /// The arc lengths of a piece's own points, which are close enough together to trace it.
    const std::vector<double> &places(const int piece) const { return lengths[piece]; }

    /// Where the wall faces a flow at this angle of attack; on a flat face, its middle.
    double nose(double angle_of_attack) const;

    /// Whether the first point of half a body is a tip or an edge.
    bool is_pointed() const;

    /// The pieces between two arc lengths.
    std::vector<Body::Piece> part(double from, double to) const;

  private:
    Body outline;
    std::vector<std::vector<double>> lengths;
  };
} // namespace mdgice::internal
