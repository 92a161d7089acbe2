#pragma once

#include <mdgice/fe/quadrature.h>
#include <mdgice/operators/grid_term.h>

#include <Eigen/Cholesky>

namespace mdgice::internal
{
  /// Pulls a cell towards a straight one: the paper's P1 term, h^beta lambda_1 |u - Pi_1 u|^2. Here
  /// h is the cell's thickness, and the norm and the projection are those of L2 on the unit
  /// simplex.
  template <int dim>
  class CurvatureTerm : public GridTerm<dim>
  {
  public:
    CurvatureTerm(const int geometry_degree, const double weight, const double beta)
        : weight(weight)
        , beta(beta)
    {
      const Quadrature rule = simplex_quadrature(dim, 2 * geometry_degree);
      const Vector roots = rule.weights.cwiseSqrt();
      const Matrix curved = roots.asDiagonal() * tabulate(geometry_degree, rule.points).values;
      const Matrix straight = roots.asDiagonal() * tabulate(1, rule.points).values;
      const Matrix mass = straight.transpose().lazyProduct(straight);
      const Matrix projection = mass.llt().solve(Matrix(straight.transpose().lazyProduct(curved)));
      bulge = curved - straight.lazyProduct(projection);
    }

    Vector residual(const GridCell<dim> &cell, const Matrix &nodes) const override
    {
      const Matrix rows = factor(cell) * bulge.lazyProduct(nodes);
      return rows.reshaped();
    }

    Matrix jacobian(const GridCell<dim> &cell) const override
    {
      Matrix rows = Matrix::Zero(dim * bulge.rows(), dim * bulge.cols());
      for (int d = 0; d < dim; ++d)
        rows.block(d * bulge.rows(), d * bulge.cols(), bulge.rows(), bulge.cols()) =
            factor(cell) * bulge;
      return rows;
    }

  private:
    /// A rollback raises lambda_1 by the square of its factor on the other terms, but spares thin
    /// cells, which must bend to follow a curved layer.
    double factor(const GridCell<dim> &cell) const
    {
      constexpr double thin_aspect_ratio = 10;
      const double thickness = cell.metric.lengths[dim - 1];
      const bool is_thin = cell.metric.lengths[0] > thin_aspect_ratio * thickness;
      return std::sqrt(weight * cell.residual_norm * std::pow(thickness, beta)) *
             (is_thin ? 1 : cell.stiffness);
    }

    /// Takes the nodes' values of u to the weighted values of u - Pi_1 u at the quadrature points.
    Matrix bulge;
    double weight;
    double beta;
  };
} // namespace mdgice::internal
