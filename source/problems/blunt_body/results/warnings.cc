#include <mdgice/aero/thresholds.h>
#include <mdgice/base/number_text.h>
#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/physics/gas/gas_limits.h>
#include <mdgice/problems/blunt_body/results/warnings.h>

namespace mdgice::internal
{
  namespace
  {
    /// The largest Reynolds number at the boundary layer's edge, where the gas has expanded
    /// isentropically from the pitot state to the wall's pressure.
    template <int dim>
    double edge_reynolds_number(const GasView<dim> &physics, const Surface<dim> &surface,
                                const Units<dim> &units)
    {
      const GasModel &gas = physics.gas_model();
      const GasState<> pitot = pitot_state(physics.flow());
      const double pitot_pressure = gas.pressure(pitot.density, pitot.energy);
      double largest = 0;
      for (const SurfacePoint<dim> &point : surface.points)
      {
        const auto [density, energy] = isentrope_to_pressure(
            gas, pitot, std::min(point.pressure / units.pressure(), pitot_pressure));
        const double speed = std::sqrt(
            2 * std::max(0., physics.flow().total_enthalpy() - gas.enthalpy(density, energy)));
        // Behind a sharp edge the gas is about as fast as the freestream.
        largest = std::max(
            largest, surface.stagnation
                         ? density * speed *
                               (point.position - surface.stagnation->position).norm() /
                               units.length / gas.viscosity(density, energy)
                         : physics.flow().conditions.reynolds * point.arc_length / units.length);
      }
      return largest;
    }
  } // namespace

  template <int dim>
  std::vector<std::string> flow_warnings(const Run<dim> &run, const Surface<dim> &surface)
  {
    const Flow &flow = run.gas->flow();
    const Units<dim> &units = run.quantities.units;
    std::vector<std::string> warnings = gas_warnings(flow, units.temperature, units.length);

    const double knudsen = knudsen_number(flow);
    if (knudsen > thresholds::knudsen_number && !flow.is_inviscid)
      warnings.push_back("The flow is rarefied: its Knudsen number is " + rounded_text(knudsen, 2) +
                         ". The model has no slip or temperature jump at the wall, so it tends to "
                         "overstate heating and friction.");

    const double reynolds = edge_reynolds_number(*run.gas, surface, units);
    if (reynolds > thresholds::transition_reynolds_number && !flow.wall.slips)
      warnings.push_back("The boundary layer may turn turbulent: its Reynolds number reaches " +
                         rounded_text(reynolds, 2) +
                         ". The model is laminar, and turbulent heating away from the stagnation "
                         "point can be several times higher.");

    if (run.outcome.error_estimate && surface.stagnation && !surface.heating_error)
      warnings.emplace_back("The error is estimated at the stagnation point only, since the "
                            "checkpoint does not hold the wall of the lower degree. Start afresh "
                            "to have the whole wall checked.");
    return warnings;
  }

  template std::vector<std::string> flow_warnings(const Run<2> &, const Surface<2> &);
  template std::vector<std::string> flow_warnings(const Run<3> &, const Surface<3> &);
} // namespace mdgice::internal
