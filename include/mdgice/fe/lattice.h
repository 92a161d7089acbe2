#pragma once

#include <mdgice/base/types.h>

#include <array>

namespace mdgice::internal
{
  /// The barycentric coordinates of a Lagrange node, times the degree. Entry 0 belongs to the
  /// origin of the unit simplex, entry d + 1 to the vertex on axis d; unused entries are zero.
  using LatticeIndex = std::array<int, 4>;

  /// The Lagrange nodes of a simplex of dimension 1 to 3. The first coordinate runs fastest.
  std::vector<LatticeIndex> lattice(int dim, int degree);

  int lattice_size(int dim, int degree);

  /// The same nodes as rows of coordinates on the unit simplex.
  Matrix lattice_points(int dim, int degree);

  /// The cell's nodes on the face spanned by its vertices `corners`, in the order of the face's
  /// own lattice.
  Indices face_lattice(int degree, const Indices &corners);

  /// Points on the unit face, as points of the unit cell whose face has the vertices `corners`.
  Matrix face_to_cell(const Matrix &face_points, const Indices &corners);

  /// Minus the gradient of the barycentric coordinate that vanishes on that face.
  Vector reference_normal(const Indices &corners);

  /// Numbers the Lagrange nodes of simplices with these vertices, so that neighbours agree. Returns
  /// the numbers of each simplex, and how many there are in all.
  template <int dim>
  std::pair<std::vector<Indices>, int>
  number_lattice_nodes(const std::vector<std::array<int, dim + 1>> &simplices, int degree);
} // namespace mdgice::internal
