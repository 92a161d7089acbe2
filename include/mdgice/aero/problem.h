#pragma once

#include <mdgice/physics/gas_view.h>
#include <mdgice/stages/equation_family.h>
#include <mdgice/stages/stages.h>

namespace mdgice
{
  namespace internal
  {
    template <int dim>
    class MovingMeshGuide;
  }

  /// What a Continuation solves.
  template <int dim>
  class Problem : public EquationFamily<dim>, public std::enable_shared_from_this<Problem<dim>>
  {
  public:
    /// What leads through the stages. By default it lowers the viscosity, and estimates no error.
    virtual std::shared_ptr<internal::MovingMeshGuide<dim>>
    make_guide(const ContinuationSettings &settings) const;

    /// The gas of a stage, for the wall's values and the checks. Null if the equations have none.
    virtual std::shared_ptr<const GasView<dim>> gas_flow(const Stage & /*stage*/) const
    {
      return {};
    }
  };

  /// The flow of a gas over a blunt body, with its shock resolved.
  template <int dim>
  std::shared_ptr<const Problem<dim>> make_flow_problem(const Flow &flow);
} // namespace mdgice
