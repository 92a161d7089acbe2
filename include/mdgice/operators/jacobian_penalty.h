#pragma once

#include <mdgice/operators/grid_term.h>

namespace mdgice::internal
{
  /// The paper's penalty lambda_b |max(0, J_b - det)|^2, integrated over the unit simplex with
  /// equal weights on a cell's samples. J_b is the largest of `bound`, the target that a rollback
  /// has set, and the determinant of a cell that is `thickness_floor` viscous lengths thick.
  template <int dim>
  class JacobianPenalty : public GridTerm<dim>
  {
  public:
    JacobianPenalty(const int geometry_degree, const double weight, const double bound,
                    const double thickness_floor = 0)
        : geometry(geometry_degree)
        , weight(weight)
        , bound(bound)
        , thickness_floor(thickness_floor)
    {
    }

    Vector residual(const GridCell<dim> &cell, const Matrix &nodes) const override
    {
      const Eigen::ArrayXd shortfall = aim(cell) - geometry.determinants(nodes).array();
      return factor(cell, shortfall.size()) * shortfall.max(0);
    }

    Matrix jacobian(const GridCell<dim> &cell) const override
    {
      const Vector active = residual(cell, cell.nodes).cwiseSign();
      if (active.sum() == 0)
        return Matrix::Zero(active.size(), cell.nodes.size());
      return (-factor(cell, active.size()) * active).asDiagonal() *
             geometry.determinant_derivatives(cell.nodes);
    }

  private:
    double aim(const GridCell<dim> &cell) const
    {
      const double breadth = cell.metric.lengths.head(dim - 1).prod();
      return std::max(
          {bound, cell.jacobian_target, thickness_floor * cell.viscous_length * breadth});
    }

    double factor(const GridCell<dim> &cell, const Eigen::Index n_samples) const
    {
      constexpr double volume = dim == 2 ? 1. / 2 : 1. / 6;
      return std::sqrt(weight * cell.residual_norm * cell.stiffness * volume / n_samples);
    }

    CellGeometry<dim> geometry;
    double weight;
    double bound;
    double thickness_floor;
  };
} // namespace mdgice::internal
