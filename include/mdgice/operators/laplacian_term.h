#pragma once

#include <mdgice/operators/grid_term.h>

namespace mdgice
{
  /// Damps the gradient of the mesh's motion, the more along the directions in which a cell is
  /// thin: the paper's anisotropic Laplacian. For the increment du and a test motion v, it adds
  ///
  ///     lambda (grad (H^(-alpha/2) du), grad (H^(-alpha/2) v))_K,
  ///
  /// where H is the metric. It is isotropic for alpha = 0. `over_volume` divides the weight by det
  /// H, the cell's volume over the regular simplex's.
  template <int dim>
  class LaplacianTerm : public GridTerm<dim>
  {
  public:
    LaplacianTerm(const int geometry_degree, const double weight, const double alpha,
                  const bool over_volume = false)
        : root(internal::CellGeometry<dim>(geometry_degree).root_of_laplacian())
        , weight(weight)
        , alpha(alpha)
        , over_volume(over_volume)
    {
    }

    Matrix jacobian(const GridCell<dim> &cell) const override
    {
      const double lambda = weight * cell.residual_norm * cell.damping * cell.stiffness /
                            (over_volume ? cell.metric.lengths.prod() : 1);
      Matrix rows(dim * root.rows(), dim * root.cols());
      for (int axis = 0; axis < dim; ++axis)
      {
        const double factor = std::sqrt(lambda * std::pow(cell.metric.lengths[axis], -alpha));
        for (int d = 0; d < dim; ++d)
          rows.block(axis * root.rows(), d * root.cols(), root.rows(), root.cols()) =
              factor * cell.metric.axes(d, axis) * root;
      }
      return rows;
    }

  private:
    Matrix root;
    double weight;
    double alpha;
    bool over_volume;
  };
} // namespace mdgice
