#pragma once

#include <mdgice/adaptation/triangle_mesh.h>

#include <functional>

namespace mdgice::internal
{
  /// A metric M gives a vector t the length sqrt(t . M t).
  using MetricField = std::function<Tensor<2>(const Point<2> &)>;

  /// A mesh of the same region and sides whose edges have about unit length in the metric. It is
  /// made by splitting, collapsing and swapping edges, and by moving vertices. Its cells are in the
  /// order of x.
  TriangleMesh remesh(TriangleMesh mesh, const MetricField &metric);
} // namespace mdgice::internal
