#pragma once

#include <mdgice/mesh/domain.h>

namespace mdgice
{
  /// The outline of a blunt body in nose radii, facing a flow along +x.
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
  };

  /// The half of the unit circle that faces the flow: a cylinder, or a sphere.
  Body make_round_body(bool axisymmetric, double angle_of_attack = 0);

  /// The unit circle about the origin, continued by its tangents at `half_angle` (radians) to
  /// `length` behind the nose: a blunt wedge, or a sphere-cone.
  Body make_blunted_body(double half_angle, double length, bool axisymmetric);

  /// What a mesh has to know of the flow that it is made for.
  struct ShockLayerGrid
  {
    double mach = 5;
    double reynolds = 1e5;
    double gamma = 1.4;

    /// The flow's direction from +x towards +y, in radians.
    double angle_of_attack = 0;

    /// Multiplies the number of cells in each direction.
    double refinement = 1;
  };

  /// A domain that holds the body's bow shock, and a mesh of it.
  Domain<2> make_shock_layer_grid(const Body &body, const ShockLayerGrid &grid);
} // namespace mdgice
