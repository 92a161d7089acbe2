#pragma once

#include <mdgice/fe/quadrature.h>
#include <mdgice/mesh/solution.h>

namespace mdgice::internal
{
  /// A solution at the points of a rule on one face.
  struct FaceValues
  {
    /// A row per point.
    Matrix positions;

    /// A row per point: the unit normal out of the cell.
    Matrix normals;

    /// The rule's weights, scaled to the curved face.
    Vector areas;

    /// A column per point.
    Matrix fields;
  };

  /// Evaluates a solution on a boundary face with FEFaceValues. The rule's coordinates follow the
  /// order of the face's corners. Using a recent rule again is many times cheaper than a new one.
  template <int dim>
  FaceValues evaluate_on_face(const Solution<dim> &solution, const Face &face,
                              const Quadrature &rule);

  /// Evaluates the fields in a cell with FEValues, at the rows of `points` on the unit simplex. The
  /// result has a column per point.
  template <int dim>
  Matrix evaluate_in_cell(const Solution<dim> &solution, int cell, const Matrix &points);
} // namespace mdgice::internal
