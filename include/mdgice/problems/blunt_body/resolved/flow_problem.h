#pragma once

#include <mdgice/aero/problem.h>
#include <mdgice/base/number_text.h>
#include <mdgice/physics/fluid/fluid_view.h>

namespace mdgice::internal
{
  /// The equations of a flow under the conditions of one stage.
  template <int dim>
  NavierStokes<dim> physics_at(Flow flow, const Stage &stage)
  {
    flow.conditions = stage.conditions;
    return NavierStokes<dim>(flow, stage.formulation);
  }

  template <int dim>
  std::shared_ptr<const GasView<dim>> view_at(Flow flow, const Stage &stage)
  {
    flow.conditions = stage.conditions;
    return std::make_shared<FluidView<dim>>(flow, stage.formulation);
  }

  inline std::string describe_flow_conditions(const Conditions &conditions)
  {
    return "Mach " + rounded_text(conditions.mach) + ", Re " + rounded_text(conditions.reynolds);
  }

  /// Leads the `problem` of this flow from a thick, viscous layer to its thin shock, and estimates
  /// the error of its heating.
  template <int dim>
  std::shared_ptr<MovingMeshGuide<dim>>
  make_resolving_guide(std::shared_ptr<const Problem<dim>> problem, const Flow &flow,
                       const ContinuationSettings &settings);
} // namespace mdgice::internal
