#pragma once

#include <mdgice/mesh/mesh.h>

namespace mdgice::internal
{
  /// Takes a point onto a patch, or onto the edge between two. A corner stays where it is.
  template <int dim>
  Point<dim> project_to_patches(const Domain<dim> &domain, const Indices &patches,
                                const Point<dim> &point);

  /// The paper's b(u): takes every boundary node of the Euler vector onto its shapes.
  template <int dim>
  void project_to_boundary(const Mesh<dim> &mesh, Matrix &nodes);

  /// The derivative of b(u) at one node, as a matrix whose leading columns are an orthonormal
  /// basis of the directions in which the node may move. The other columns are zero.
  template <int dim>
  Tensor<dim> sliding_frame(const Mesh<dim> &mesh, int node, const Point<dim> &position,
                            bool slide_on_walls);
} // namespace mdgice::internal
