#pragma once

#include <mdgice/adaptation/remesh.h>

namespace mdgice::internal
{
  /// For each vertex, a tensor whose size in a direction measures the error of some discontinuous
  /// polynomials there, stored as Solution::fields are. It sums their squared gradients, which find
  /// jumps, and their Hessians. It is scaled to spread the error evenly in the L1 norm (Loseille
  /// and Alauzet, SIAM J. Numerical Analysis 49, 2011). It does not ask for cells beyond the
  /// `longest`.
  std::vector<Tensor<2>> error_tensors(const TriangleMesh &mesh, const Matrix &fields, int degree,
                                       double longest);

  /// The multiple of such tensors that makes about `n_cells`, once it asks for no less than the
  /// `least` metric at each vertex, and changes gradually. The mesh must outlive the result.
  MetricField metric_for(const TriangleMesh &mesh, const std::vector<Tensor<2>> &errors,
                         const std::vector<Tensor<2>> &least, double n_cells);

  /// The least metric in which no vector is shorter than in either of these.
  Tensor<2> intersection(const Tensor<2> &first, const Tensor<2> &second);
} // namespace mdgice::internal
