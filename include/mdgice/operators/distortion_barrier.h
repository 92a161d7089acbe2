#pragma once

#include <mdgice/operators/grid_term.h>

namespace mdgice
{
  /// Adds (weight |e|)^2 / cells times the mean of ln^2(det / mean det) over a cell's samples to
  /// the objective, where e is the flow's residual. These rows ignore its size and aspect ratio,
  /// and are infinite at a fold. A last, one-sided row holds its thickness above `thickness_floor`
  /// viscous lengths.
  template <int dim>
  class DistortionBarrier : public GridTerm<dim>
  {
  public:
    DistortionBarrier(const int geometry_degree, const int n_cells, const double weight,
                      const double thickness_floor)
        : geometry(geometry_degree)
        , weight(weight / std::sqrt(n_cells))
        , thickness_floor(thickness_floor)
    {
    }

    Vector residual(const GridCell<dim> &cell, const Matrix &nodes) const override
    {
      const Vector determinants = geometry.determinants(nodes);
      const double mean = determinants.mean();
      const Eigen::Index n = determinants.size();
      Vector rows(n + 1);
      rows.head(n) = (determinants / mean).array().log() / std::sqrt(n);
      rows[n] = mean < least_determinant(cell) ? std::log(mean / least_determinant(cell)) : 0;
      return weight * cell.residual_norm * rows;
    }

    Matrix jacobian(const GridCell<dim> &cell) const override
    {
      const Vector determinants = geometry.determinants(cell.nodes);
      const Matrix slopes = geometry.determinant_derivatives(cell.nodes);
      const double mean = determinants.mean();
      const double scale = weight * cell.residual_norm;
      const Eigen::Index n = determinants.size();
      const Eigen::ArrayXd inverses = determinants.cwiseInverse();
      Matrix rows(n + 1, slopes.cols());
      for (int column = 0; column < slopes.cols(); ++column)
      {
        const double of_mean = slopes.col(column).mean() / mean;
        rows.col(column).head(n) =
            scale / std::sqrt(n) * (slopes.col(column).array() * inverses - of_mean);
        rows(n, column) = mean < least_determinant(cell) ? scale * of_mean : 0;
      }
      return rows;
    }

  private:
    double least_determinant(const GridCell<dim> &cell) const
    {
      return thickness_floor * cell.viscous_length * cell.metric.lengths.head(dim - 1).prod();
    }

    internal::CellGeometry<dim> geometry;
    double weight;
    double thickness_floor;
  };
} // namespace mdgice
