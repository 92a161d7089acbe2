#pragma once

#include <mdgice/mesh/polyline.h>

#include <array>

/// The first step of the curve fitter: where the points follow a line, an arc, a conic or none.
namespace mdgice::internal
{
  enum class CurveKind
  {
    /// The step between two neighbouring points, which nothing else explains.
    gap,
    line,
    arc,

    /// An ellipse or a parabola with its axis along x.
    conic,
    free
  };

  /// The points from `first` to `last`, and the curve of its kind that fits them best.
  struct Segment
  {
    CurveKind kind = CurveKind::gap;
    int first = 0;
    int last = 0;

    /// Whether the curve meets y = 0 at a right angle.
    bool is_symmetric = false;

    /// The feet of the first and the last point, and the curve's unit tangents there.
    std::array<Point<2>, 2> ends = {};
    std::array<Point<2>, 2> tangents = {};
    double eccentricity_squared = 0;

    /// The signed distance of each point from the curve.
    Vector misses = {};
  };

  struct Segmentation
  {
    /// Each starts at the last point of the one before.
    std::vector<Segment> segments;

    /// The width of the band in which the points scatter, were they uniform in it: the step to
    /// which they were rounded, or sqrt(12) standard deviations.
    double tolerance = 0;

    /// Whether the points scatter at random, by more than their digits explain.
    bool is_noisy = false;
  };

  /// Chooses the tolerance, from that of the points' digits up to `coarsest`, at which the segments
  /// and the misses together describe the points most briefly.
  Segmentation segment_points(const Polyline &points, double rounding, double coarsest,
                              bool starts_on_axis);

  /// The size of the turn at an inner point, less what the points' tolerance may have added.
  double clear_turning(const Polyline &points, int index, double tolerance);

  /// No smooth curve turns by more at one point: a half circle of three steps turns by 60 degrees.
  constexpr double sharpest_smooth_turn = 70 * pi / 180;
} // namespace mdgice::internal
