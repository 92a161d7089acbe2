#pragma once

#include <mdgice/mesh/polyline.h>

namespace mdgice::internal
{
  /// A curve of lines, circular arcs and perhaps one conic, each tangent to the next: what bodies
  /// are designed from. It has so few parameters that scattered points can determine them.
  struct ArcChain
  {
    enum class Kind
    {
      line,
      arc,

      /// With its axis along x. At the heading h its curvature is that of the arc times
      /// (1 - e^2 cos^2 h)^(3/2).
      conic
    };

    struct Link
    {
      Kind kind = Kind::arc;
      double length = 0;

      /// The curvature times the length; positive to the left.
      double turn = 0;
    };

    Point<2> start = Point<2>::Zero();

    /// From +x towards +y.
    double heading = 0;

    /// Whether it leaves y = 0 at a right angle, whatever the points say.
    bool starts_on_axis = false;

    std::vector<Link> links;
    double eccentricity_squared = 0;

    int n_parameters() const;

    /// With its parameters changed by `step`.
    ArcChain moved(const Vector &step) const;
  };

  /// The points of a chain by their arc length. Beyond its ends it goes on as it ended.
  class ChainTrace
  {
  public:
    explicit ChainTrace(const ArcChain &chain);

    struct Place
    {
      Point<2> point;
      Point<2> tangent;
    };

    Place at(double length) const;

  private:
    /// A stretch of constant curvature.
    struct Step
    {
      double length_before;
      Point<2> start;
      double heading;
      double curvature;

      Point<2> point(double distance) const;
    };

    std::vector<Step> steps;
  };

  /// A chain and how it meets some points.
  struct ChainFit
  {
    ArcChain chain;

    /// For each point: the arc length of its foot on the chain, and its signed distance from that.
    Vector feet;
    Vector misses;
  };

  /// Brings the chain nearer to the points, by Levenberg-Marquardt on their distances. The feet are
  /// an initial guess.
  ChainFit fit_chain(ArcChain chain, Vector feet, const Polyline &points, int n_iterations);
} // namespace mdgice::internal
