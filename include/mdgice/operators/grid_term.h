#pragma once

#include <mdgice/mesh/metric.h>

#include <memory>

namespace mdgice
{
  /// What a regularisation term knows of one cell at the present iterate.
  template <int dim>
  struct GridCell
  {
    int index = 0;

    /// The positions of the geometry nodes, a row each, in lattice order.
    Matrix nodes;
    int geometry_degree = 1;
    CellMetric<dim> metric;

    /// The norm of the flow's residual, or its floor. A term that scales with it fades as the
    /// iteration converges.
    double residual_norm = 0;

    /// The factors by which the step strategy stiffens all cells, and this one.
    double damping = 1;
    double stiffness = 1;

    /// The Jacobian determinant that a rollback wants the cell to regain, or zero.
    double jacobian_target = 0;

    /// Physics::viscous_length().
    double viscous_length = 0;
  };

  /// A regularisation term: extra rows of the least-squares problem, on each cell's geometry.
  template <int dim>
  class GridTerm
  {
  public:
    virtual ~GridTerm() = default;

    /// The derivative of the rows at `cell.nodes`: a column for the x of each node, then for each y
    /// and z.
    virtual Matrix jacobian(const GridCell<dim> &cell) const = 0;

    /// The rows, if the cell had the `nodes` of a trial step. A term that leaves them empty only
    /// damps the step, and does not change the solution.
    virtual Vector residual(const GridCell<dim> & /*cell*/, const Matrix & /*nodes*/) const
    {
      return {};
    }
  };

  template <int dim>
  using GridTerms = std::vector<std::shared_ptr<const GridTerm<dim>>>;
} // namespace mdgice
