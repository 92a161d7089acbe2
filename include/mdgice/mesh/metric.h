#pragma once

#include <mdgice/fe/shape_table.h>

namespace mdgice
{
  /// The mesh-implied metric of a cell: the stretch that takes the regular simplex with unit edges
  /// to the cell, on average. It does not depend on the order of the cell's vertices.
  template <int dim>
  struct CellMetric
  {
    /// The principal directions, as columns, and the lengths along them, the longest first.
    Tensor<dim> axes;
    Point<dim> lengths;
  };

  namespace internal
  {
    /// Measures cells of one geometry degree, given their nodes as rows.
    template <int dim>
    class CellGeometry
    {
    public:
      explicit CellGeometry(int geometry_degree);

      CellMetric<dim> metric(const Matrix &nodes) const;

      /// The Jacobian determinant on a fine lattice.
      Vector determinants(const Matrix &nodes) const;

      /// Their derivatives: a column for the x of each node, then for each y and z.
      Matrix determinant_derivatives(const Matrix &nodes) const;

      /// A matrix R such that |R u|^2 is the integral of |grad u|^2 over the regular simplex, at
      /// the volume of the unit one.
      const Matrix &root_of_laplacian() const { return laplacian_root; }

    private:
      ShapeTable samples;
      Matrix mean_gradients;
      Matrix laplacian_root;
    };
  } // namespace internal
} // namespace mdgice
