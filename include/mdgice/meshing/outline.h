#pragma once

#include <mdgice/mesh/polyline.h>
#include <mdgice/mesh/shape.h>

#include <array>
#include <optional>

namespace mdgice::internal
{
  /// A chain of faces in the plane, known by its nodes alone.
  struct Outline
  {
    /// In order, no two neighbours alike. If the outline is closed, the last is the first again.
    Polyline points;
    bool closed = false;

    /// Vertex v is point v * stride; the points between lie within the faces.
    int stride = 1;

    /// The step to which the coordinates were rounded.
    double tolerance = 0;

    /// The unit normal of the symmetry line on which each end lies, if it does.
    std::array<std::optional<Point<2>>, 2> mirrors;

    int n_faces() const { return static_cast<int>(points.size() - 1) / stride; }
    const Point<2> &vertex(const int v) const { return points[std::size_t(v) * stride]; }

    /// The points from one vertex to another.
    Polyline part(const int first, const int last) const
    {
      return {&vertex(first), &vertex(last) + 1};
    }
  };

  /// The faces from vertex `first` to vertex `last`, which lie on one smooth shape. On a closed
  /// outline the numbers may run on into a second lap.
  struct Arc
  {
    int first = 0;
    int last = 0;
    ShapePointer<2> shape;
  };

  /// Splits an outline at its corners, and where a line or a circle ends. Each arc is a line, a
  /// circle or an ellipse if its points fit one, and otherwise a spline.
  std::vector<Arc> recover_arcs(const Outline &outline);

  /// The stretches between two vertices that are lines or circles by design, not merely because
  /// they are short. They are in order and do not overlap.
  std::vector<Arc> find_lines_and_circles(const Outline &outline, int first, int last);
} // namespace mdgice::internal
