#pragma once

#include <mdgice/mesh/mesh.h>

namespace mdgice::internal
{
  /// The first Euler vector, a row per node: the domain's cells, bent to fit its boundary shapes.
  /// Where that would fold a cell, the cells around it are bent too. Throws InputError if no
  /// valid mesh comes of it.
  template <int dim>
  Matrix initial_nodes(const Mesh<dim> &mesh);

  /// Carries the displacement of some vertices, edges and faces of a cell to its other nodes. A
  /// node depends only on the smallest face that holds it, so neighbouring cells agree.
  class Blending
  {
  public:
    Blending(int dim, int degree);

    /// The same `displacement`, with new rows for the nodes that are not `given`.
    Matrix operator()(const Matrix &displacement, const std::vector<bool> &given) const;

  private:
    /// The nodes of vertices, then of edges, then of faces, then of the interior.
    Indices order;

    /// What each node (row) takes from each node on the boundary of its own edge, face or cell.
    Matrix weights;
  };
} // namespace mdgice::internal
