#pragma once

#include <mdgice/mesh/domain.h>
#include <mdgice/operators/point_operator.h>

namespace mdgice
{
  /// A Physics together with its cell, interface and boundary operators, as the solver sees it.
  template <int dim>
  class Equation
  {
  public:
    virtual ~Equation() = default;

    virtual int n_states() const = 0;
    virtual int n_fields() const = 0;

    virtual const internal::PointOperator &cell_operator() const = 0;
    virtual const internal::PointOperator &interface_operator() const = 0;
    virtual std::shared_ptr<const internal::PointOperator>
    boundary_operator(const BoundaryPatch<dim> &patch) const = 0;

    /// The largest Physics::relative_change() between two sets of states, a column per point.
    virtual double relative_change(const Matrix &before, const Matrix &after) const = 0;

    virtual double auxiliary_scale() const = 0;
    virtual double viscous_length() const = 0;
    virtual std::string equation_name(int row) const = 0;
  };

  /// The library holds this function for Burgers and NavierStokes. For a physics of your own,
  /// include <mdgice/operators/make_equation.h>.
  template <typename PhysicsType>
  std::shared_ptr<const Equation<PhysicsType::dim>> make_equation(const PhysicsType &physics);
} // namespace mdgice
