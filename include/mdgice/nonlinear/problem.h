#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/nonlinear/settings.h>

#include <optional>

namespace mdgice
{
  template <int dim>
  class Equation;

  /// A family of equations along which a continuation moves to its target.
  template <int dim>
  class Problem
  {
  public:
    virtual ~Problem() = default;

    virtual Conditions target() const = 0;
    virtual std::shared_ptr<const Equation<dim>> equation(const Stage &stage) const = 0;

    /// A crude solution for the first stage.
    virtual Solution<dim> first_guess(const Domain<dim> &domain, int geometry_degree,
                                      const Stage &stage) const = 0;

    /// Adapts the state of a solution of one stage to the conditions of another.
    virtual void transfer(const Stage & /*from*/, const Stage & /*to*/,
                          Solution<dim> & /*solution*/) const
    {
    }

    /// The equations of a stage if they describe a gas, whose walls can then be sampled.
    virtual std::optional<NavierStokes<dim>> gas_flow(const Stage & /*stage*/) const { return {}; }
  };

  template <int dim>
  std::shared_ptr<const Problem<dim>> make_flow_problem(const Flow &flow);

  std::shared_ptr<const Problem<2>> make_burgers_problem(double viscosity);
} // namespace mdgice
