#pragma once

#include <mdgice/base/types.h>
#include <mdgice/fe/lattice.h>

#include <algorithm>
#include <array>
#include <numeric>

/// Stacks of prisms over a mesh of triangles, split into tetrahedra. The mesh passes through a
/// slice one vertex at a time, in an order that all triangles share, so that their faces fit. Each
/// move of a triangle's vertex sweeps out one tetrahedron.
namespace mdgice::internal
{
  /// A copy of a vertex, after so many slices.
  struct VertexCopy
  {
    int vertex;
    int slice;
  };

  /// The simplices that an edge or a triangle sweeps out. `turn` has each vertex's rank in the
  /// order of the moves, or -1 if it stays. A triangle that moves along its normal makes positive
  /// cells.
  template <std::size_t size>
  std::vector<std::array<VertexCopy, size + 1>> sweep(const std::array<int, size> &vertices,
                                                      const Indices &turn, const int n_slices)
  {
    std::array<VertexCopy, size + 1> front{};
    Indices order(size);
    std::iota(order.begin(), order.end(), 0);
    for (const int corner : order)
      front[corner] = {vertices[corner], 0};
    std::sort(order.begin(), order.end(),
              [&](const int a, const int b) { return turn[vertices[a]] < turn[vertices[b]]; });

    std::vector<std::array<VertexCopy, size + 1>> simplices;
    for (int slice = 1; slice <= n_slices; ++slice)
      for (const int corner : order)
        if (turn[vertices[corner]] >= 0)
        {
          front[size] = {vertices[corner], slice};
          simplices.push_back(front);
          front[corner] = front[size];
        }
    return simplices;
  }

  /// The vertices of a simplex, given the `number` of each copy.
  template <std::size_t size, typename Numbering>
  std::array<int, size> numbered(const std::array<VertexCopy, size> &copies,
                                 const Numbering &number)
  {
    std::array<int, size> result{};
    std::transform(copies.begin(), copies.end(), result.begin(), number);
    return result;
  }

  /// For each Lagrange node of a tetrahedron, that of its triangle on which it stands.
  inline Indices base_nodes(const std::array<int, 3> &triangle,
                            const std::array<VertexCopy, 4> &corners, const int degree)
  {
    const std::vector<LatticeIndex> plane = lattice(2, degree);
    Indices result;
    for (const LatticeIndex &node : lattice(3, degree))
    {
      LatticeIndex base = {};
      for (int corner = 0; corner < 4; ++corner)
        base[std::find(triangle.begin(), triangle.end(), corners[corner].vertex) -
             triangle.begin()] += node[corner];
      result.push_back(
          static_cast<int>(std::find(plane.begin(), plane.end(), base) - plane.begin()));
    }
    return result;
  }
} // namespace mdgice::internal
