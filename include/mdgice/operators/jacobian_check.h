#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/operators/equation.h>
#include <mdgice/operators/point_term.h>

namespace mdgice
{
  /// The largest difference between a Jacobian and central differences of its `function` at
  /// `point`, over the largest entry of either. It is about 1e-8 if the Jacobian is right, and
  /// infinite if an entry is not finite. The steps suit a function that varies over lengths of 1.
  double jacobian_error(const std::function<Vector(const Vector &)> &function,
                        const Matrix &jacobian, const Vector &point);

  /// The largest such error among the cells, and an equation's faces, of a solution. A small mesh
  /// will do, but its fields should not be uniform. A term sees a residual norm of 1.
  template <int dim>
  double jacobian_error(const std::shared_ptr<const Equation<dim>> &equation,
                        const Solution<dim> &solution);

  template <int dim>
  double jacobian_error(const PointTerm<dim> &term, const Solution<dim> &solution);

  /// Throws std::invalid_argument for a term that only damps, which has no rows to compare with.
  template <int dim>
  double jacobian_error(const GridTerm<dim> &term, const Solution<dim> &solution);
} // namespace mdgice
