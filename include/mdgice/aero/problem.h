#pragma once

#include <mdgice/physics/navier_stokes.h>
#include <mdgice/stages/equation_family.h>

#include <optional>

namespace mdgice
{
  /// What a Continuation solves.
  template <int dim>
  class Problem : public EquationFamily<dim>
  {
  public:
    /// The equations of a stage if they describe a gas. The automatic stages are then those for a
    /// blunt body, and its heating gets an error estimate.
    virtual std::optional<NavierStokes<dim>> gas_flow(const Stage & /*stage*/) const { return {}; }
  };

  template <int dim>
  std::shared_ptr<const Problem<dim>> make_flow_problem(const Flow &flow);

  namespace internal
  {
    /// "Mach 5, Re 200, degree 3", or the viscosity for equations that are not a gas's.
    std::string describe(const Stage &stage, bool is_gas);
  } // namespace internal
} // namespace mdgice
