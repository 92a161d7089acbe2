#pragma once

#include <mdgice/mesh/domain.h>

namespace mdgice
{
  /// The outline of a body in nose radii, facing a flow along +x.
  struct Body
  {
    /// One smooth piece of the outline.
    struct Piece
    {
      ShapePointer<2> shape;

      /// Points of the shape, close enough together to trace it. The first is the last of the
      /// piece before.
      std::vector<Point<2>> points;
    };

    /// From the nose on the x axis backwards, with y > 0, if the body is axisymmetric. Otherwise
    /// from the lower rear end, round the nose, to the upper rear end.
    std::vector<Piece> pieces;
    bool axisymmetric = false;

    /// Whether it is the upper side alone of a plane body, from its sharp edge on.
    bool is_upper_half = false;

    bool starts_at_nose() const { return axisymmetric || is_upper_half; }
  };

  /// The half of the unit circle that faces the flow: a cylinder, or a sphere.
  Body make_round_body(bool axisymmetric, double angle_of_attack = 0);

  /// The unit circle about the origin, continued by its tangents at `half_angle` (radians) to
  /// `length` behind the nose: a blunt wedge, or a sphere-cone.
  Body make_blunted_body(double half_angle, double length, bool axisymmetric);
} // namespace mdgice
