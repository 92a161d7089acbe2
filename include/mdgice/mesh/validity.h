#pragma once

#include <mdgice/base/types.h>
#include <mdgice/fe/shape_table.h>

namespace mdgice::internal
{
  /// The Jacobian determinant of a cell at the points of `geometry`. `nodes` has a row per node.
  Vector jacobian_determinants(const ShapeTable &geometry, const Matrix &nodes);

  /// Proves that the Jacobian determinant is positive over a whole cell. The determinant is a
  /// polynomial, which its smallest Bernstein coefficient bounds from below; bisecting the cell
  /// tightens the bound.
  class ValidityTest
  {
  public:
    ValidityTest(int dim, int geometry_degree);

    /// Whether the determinant is proved to exceed `bound` everywhere in the cell.
    bool is_valid(const Matrix &nodes, double bound = 0) const;

    /// A proved lower bound on the determinant, within about a hundredth of its minimum.
    double minimum(const Matrix &nodes) const;

  private:
    /// Refines the lower bound until it exceeds `sufficient`, or a value found does not, or the
    /// two agree to the relative `tolerance`.
    double lower_bound(const Matrix &nodes, double sufficient, double tolerance) const;

    int dim;
    int degree;
    ShapeTable samples;
    Matrix to_bernstein;
  };
} // namespace mdgice::internal
