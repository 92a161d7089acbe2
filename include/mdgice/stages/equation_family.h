#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/nonlinear/settings.h>

namespace mdgice
{
  template <int dim>
  class Equation;

  /// The equations along which a continuation moves to its target. Derive from Problem, not from
  /// this.
  template <int dim>
  class EquationFamily
  {
  public:
    virtual ~EquationFamily() = default;

    virtual Conditions target() const = 0;
    virtual std::shared_ptr<const Equation<dim>> equation(const Stage &stage) const = 0;

    /// The initial guess: a crude solution for the first stage.
    virtual Solution<dim> first_guess(const Domain<dim> &domain, int geometry_degree,
                                      const Stage &stage) const = 0;

    /// Adapts the state of a solution of one stage to the conditions of another.
    virtual void transfer(const Stage & /*from*/, const Stage & /*to*/,
                          Solution<dim> & /*solution*/) const
    {
    }
  };
} // namespace mdgice
