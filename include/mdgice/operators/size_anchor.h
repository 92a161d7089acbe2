#pragma once

#include <mdgice/operators/grid_term.h>

namespace mdgice::internal
{
  /// The row ln(mean det / its first value) of a cell.
  ///
  /// A cell's residual shrinks with the cell, so least squares would squeeze the cells with the
  /// most error until they vanish. This term lets a layer move to where it is needed, at a price
  /// that grows as it thins.
  template <int dim>
  class SizeAnchor : public GridTerm<dim>
  {
  public:
    /// `sizes` holds each cell's first mean determinant, and must outlive this.
    SizeAnchor(const int geometry_degree, const Vector &sizes, const double weight)
        : geometry(geometry_degree)
        , sizes(sizes)
        , weight(weight)
    {
    }

    Vector residual(const GridCell<dim> &cell, const Matrix &nodes) const override
    {
      return Vector::Constant(
          1, scale(cell) * std::log(geometry.determinants(nodes).mean() / sizes[cell.index]));
    }

    Matrix jacobian(const GridCell<dim> &cell) const override
    {
      return scale(cell) / geometry.determinants(cell.nodes).mean() *
             geometry.determinant_derivatives(cell.nodes).colwise().mean();
    }

  private:
    double scale(const GridCell<dim> &cell) const
    {
      return weight * cell.residual_norm / std::sqrt(sizes.size());
    }

    CellGeometry<dim> geometry;
    const Vector &sizes;
    double weight;
  };
} // namespace mdgice::internal
