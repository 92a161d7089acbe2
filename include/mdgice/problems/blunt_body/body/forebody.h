#pragma once

#include <mdgice/geometry/wall_curve.h>

#include <functional>
#include <optional>

namespace mdgice::internal
{
  /// A sharp corner is given this radius, over the body's half width there.
  constexpr double corner_radius_ratio = 0.025;

  /// A body of revolution with a unit nose radius, as far as its largest radius: a sphere-cone, or
  /// without a `half_angle` (radians) a spherical segment. Nothing if the radii leave no room for
  /// the nose.
  std::optional<Body> make_capsule(std::optional<double> half_angle, double base_radius,
                                   double shoulder_radius);

  /// What the choice of a forebody has to know of the flow. Angles are in radians.
  struct ForebodyFlow
  {
    double angle_of_attack = 0;

    /// The steepest slope to the wind at which the flow along a flank is safely supersonic.
    double supersonic_slope = 0;

    /// The turn of a concave corner that separates the flow, at this distance from the nose.
    std::function<double(double distance)> separating_turn;
  };

  /// The part of a body that a fitted shock can be solved on, and how it differs from the whole.
  struct Forebody
  {
    struct Corner
    {
      Point<2> position;

      /// In radians; negative if the corner is concave.
      double turn;
      double radius;

      /// Whether it is the body's rear end, beyond which a shoulder was added.
      bool is_end;
    };

    /// A feature at which the body is beyond the method.
    struct Obstacle
    {
      enum class Kind
      {
        pointed_nose,
        hollow_nose,
        separating_corner
      };

      Kind kind;
      Point<2> position;
      double turn;
    };

    Body body;

    /// The corners that were rounded.
    std::vector<Corner> corners;

    /// If there is one, `body` keeps it, and no shock can be fitted.
    std::optional<Obstacle> obstacle;

    /// Whether some of the body lies behind the forebody's end.
    bool is_cut = false;
  };

  /// Rounds sharp corners, and ends the body where the flow along it is supersonic: on a shoulder,
  /// behind which it would separate, or on one that is added to a steep rear end.
  Forebody make_forebody(const Body &body, const ForebodyFlow &flow);

  /// The forebody with an outflow buffer at each rear end, which goes on with the end's curvature.
  /// The outflow's influence on the boundary layer dies away along it.
  Body with_runouts(const WallCurve &forebody);
} // namespace mdgice::internal
