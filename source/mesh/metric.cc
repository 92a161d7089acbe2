#include <mdgice/fe/lattice.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/mesh/metric.h>
#include <mdgice/mesh/validity.h>

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <Eigen/SVD>

namespace mdgice::internal
{
  namespace
  {
    /// The degree of the lattice on which determinants are sampled: 91 points, or 165.
    constexpr std::array<int, 2> sample_degrees = {{12, 8}};

    /// Derivatives on the regular simplex, from those on the unit one. The edges from a vertex of
    /// the regular simplex have the Gram matrix (I + 1 1^T) / 2.
    template <int dim>
    std::vector<Matrix> regular_derivatives(const std::vector<Matrix> &derivatives)
    {
      const Tensor<dim> gram = (Tensor<dim>::Identity() + Tensor<dim>::Ones()) / 2;
      const Tensor<dim> to_unit = Tensor<dim>(gram.llt().matrixU()).inverse();
      std::vector<Matrix> result(dim, 0 * derivatives[0]);
      for (int regular = 0; regular < dim; ++regular)
        for (int unit = 0; unit < dim; ++unit)
          result[regular] += to_unit(unit, regular) * derivatives[unit];
      return result;
    }
  } // namespace

  template <int dim>
  CellGeometry<dim>::CellGeometry(const int geometry_degree)
      : samples(tabulate(geometry_degree, lattice_points(dim, sample_degrees[dim - 2])))
  {
    const Quadrature rule = simplex_quadrature(dim, 2 * geometry_degree);
    const std::vector<Matrix> slopes =
        regular_derivatives<dim>(tabulate(geometry_degree, rule.points).derivatives);
    const Eigen::Index n = slopes[0].cols();
    Matrix stiffness = Matrix::Zero(n, n);
    mean_gradients.resize(n, dim);
    for (int d = 0; d < dim; ++d)
    {
      const Matrix weighted = rule.weights.asDiagonal() * slopes[d];
      mean_gradients.col(d) = weighted.colwise().sum() / rule.weights.sum();
      stiffness += slopes[d].transpose().lazyProduct(weighted);
    }

    // Without its first node the matrix is definite; constants give that node's column.
    laplacian_root.resize(n - 1, n);
    laplacian_root.rightCols(n - 1) =
        Matrix(stiffness.bottomRightCorner(n - 1, n - 1)).llt().matrixU();
    laplacian_root.col(0) = -laplacian_root.rightCols(n - 1).rowwise().sum();
  }

  template <int dim>
  CellMetric<dim> CellGeometry<dim>::metric(const Matrix &nodes) const
  {
    const Eigen::JacobiSVD<Tensor<dim>> stretch(nodes.transpose().lazyProduct(mean_gradients),
                                                Eigen::ComputeFullU);
    return {stretch.matrixU(), stretch.singularValues()};
  }

  template <int dim>
  Vector CellGeometry<dim>::determinants(const Matrix &nodes) const
  {
    return jacobian_determinants(samples, nodes);
  }

  /// The derivative of the determinant by an entry of the Jacobian is that entry's cofactor.
  template <int dim>
  Matrix CellGeometry<dim>::determinant_derivatives(const Matrix &nodes) const
  {
    std::array<Matrix, dim> slopes;
    for (int a = 0; a < dim; ++a)
      slopes[a] = samples.derivatives[a].lazyProduct(nodes);
    const auto entry = [&](const int i, const int a)
    { return slopes[a % dim].col(i % dim).array(); };

    Matrix result = Matrix::Zero(samples.values.rows(), nodes.size());
    Vector cofactor;
    for (int i = 0; i < dim; ++i)
      for (int a = 0; a < dim; ++a)
      {
        if constexpr (dim == 2)
          cofactor = (i == a ? 1. : -1.) * entry(i + 1, a + 1);
        else
          cofactor =
              entry(i + 1, a + 1) * entry(i + 2, a + 2) - entry(i + 1, a + 2) * entry(i + 2, a + 1);
        result.middleCols(i * nodes.rows(), nodes.rows()) +=
            cofactor.asDiagonal() * samples.derivatives[a];
      }
    return result;
  }

  template class CellGeometry<2>;
  template class CellGeometry<3>;
} // namespace mdgice::internal
