#pragma once

#include <mdgice/geometry/segments.h>

#include <optional>

/// The second step of the curve fitter: lines, arcs and conics that meet, fitted all at once.
namespace mdgice::internal
{
  /// Each link starts where the one before it ends.
  struct ArcChain
  {
    struct Link
    {
      CurveKind kind = CurveKind::line;

      /// A conic's is its turn times the radius at its vertex.
      double length = 0;

      /// Both are positive to the left. Without a kink, the link is tangent to the one before.
      double turn = 0;
      std::optional<double> kink;

      double eccentricity_squared = 0;

      bool is_curved() const { return kind == CurveKind::arc || kind == CurveKind::conic; }
    };

    Point<2> start = Point<2>::Zero();

    /// The first link's kink counts from +y. If the chain starts on the axis, y stays zero.
    bool starts_on_axis = false;
    std::vector<Link> links;

    int n_parameters() const;

    /// With its parameters changed by `step`.
    ArcChain moved(const Vector &step) const;
  };

  /// A link with its start and heading. A `fraction` runs from 0 at its start to 1 at its end, and
  /// beyond.
  struct PlacedLink : ArcChain::Link
  {
    Point<2> start;
    double heading;

    Point<2> point(double fraction) const;
    Point<2> tangent(double fraction) const;

    /// That of the foot of a point near the link.
    double fraction_at(const Point<2> &target) const;

    /// Of an arc or an ellipse.
    Point<2> centre() const;
  };

  std::vector<PlacedLink> place_links(const ArcChain &chain);

  /// A chain and how it meets some points.
  struct ChainFit
  {
    ChainFit(ArcChain given, const Polyline &points);

    /// How far the chain moves towards each point, for a unit change of each parameter.
    Matrix sensitivities() const;

    ArcChain chain;

    /// For each point: the link and the fraction of its foot, and its signed distance from that.
    std::vector<std::pair<int, double>> feet;
    Vector misses;
  };

  /// Brings the chain nearer to the points, by Levenberg-Marquardt on their distances. It gives up
  /// early if the sum of their squares is not heading for `goal`.
  ChainFit fit_chain(const ArcChain &chain, const Polyline &points, double goal = INFINITY);

  /// The chain with the fewest parameters that meets the points within their `tolerance`, found
  /// from their segments, none of which is free.
  ChainFit simplest_chain(const std::vector<Segment> &segments, const Polyline &points,
                          double tolerance, bool starts_on_axis);
} // namespace mdgice::internal
