#include "warnings.h"
#include "formatting.h"
#include "thresholds.h"

namespace mdgice::internal
{
  namespace
  {
    /// The largest Reynolds number at the boundary layer's edge, where the gas has expanded
    /// isentropically from the pitot state to the wall's pressure.
    template <int dim>
    double edge_reynolds_number(const NavierStokes<dim> &physics, const Surface<dim> &surface,
                                const Units<dim> &units)
    {
      const Flow &flow = physics.flow();
      const double gamma = flow.gas.gamma;
      const double pitot_pressure =
          NormalShock(flow.conditions.mach, gamma).pitot_pressure * flow.freestream_pressure();
      const double total_energy = flow.total_temperature() * flow.freestream_energy();
      double largest = 0;
      for (const SurfacePoint<dim> &point : surface.points)
      {
        const double pressure = std::min(point.pressure / units.pressure(), pitot_pressure);
        const double energy = total_energy * std::pow(pressure / pitot_pressure, 1 - 1 / gamma);
        const double density = pressure / ((gamma - 1) * energy);
        const double speed = std::sqrt(2 * gamma * (total_energy - energy));
        const double distance =
            (point.position - surface.stagnation->position).norm() / units.length;
        largest = std::max(largest, density * speed * distance / physics.viscosity(energy));
      }
      return largest;
    }
  } // namespace

  template <int dim>
  std::vector<std::string> flow_warnings(const Run<dim> &run, const Surface<dim> &surface,
                                         const Diagnostics &diagnostics)
  {
    const Flow &flow = run.gas->flow();
    std::vector<std::string> warnings;

    const double hottest = flow.total_temperature() * run.quantities.units.temperature;
    if (hottest > thresholds::dissociation_temperature &&
        flow.gas.gamma < thresholds::molecular_gamma)
      warnings.push_back("The gas reaches " + rounded_text(hottest, 3) +
                         " K behind the shock, and air dissociates above about " +
                         rounded_text(thresholds::dissociation_temperature) +
                         " K. The model is a perfect gas: real air is cooler, its shock lies "
                         "closer, and its heating depends on the wall's catalysis.");

    const double knudsen =
        std::sqrt(pi * flow.gas.gamma / 2) * flow.conditions.mach / flow.conditions.reynolds;
    if (knudsen > thresholds::knudsen_number)
      warnings.push_back("The flow is rarefied: its Knudsen number is " + rounded_text(knudsen, 2) +
                         ". The model has no slip or temperature jump at the wall, so it tends to "
                         "overstate heating and friction.");

    const double reynolds = edge_reynolds_number(*run.gas, surface, run.quantities.units);
    if (reynolds > thresholds::transition_reynolds_number && flow.wall != WallKind::slip)
      warnings.push_back("The boundary layer may turn turbulent: its Reynolds number reaches " +
                         rounded_text(reynolds, 2) +
                         ". The model is laminar, and turbulent heating away from the stagnation "
                         "point can be several times higher.");

    if (diagnostics.subsonic_outflow > thresholds::subsonic_outflow)
      warnings.push_back(percent_text(diagnostics.subsonic_outflow) +
                         " of the gas leaves the domain at subsonic speed, where nothing sets its "
                         "pressure. Move the outflow boundary further downstream.");

    if (run.outcome.error_estimate && !surface.heating_error)
      warnings.emplace_back("The error is estimated at the stagnation point only, since the "
                            "checkpoint does not hold the wall of the lower degree. Start afresh "
                            "to have the whole wall checked.");
    return warnings;
  }

  template std::vector<std::string> flow_warnings(const Run<2> &, const Surface<2> &,
                                                  const Diagnostics &);
  template std::vector<std::string> flow_warnings(const Run<3> &, const Surface<3> &,
                                                  const Diagnostics &);
} // namespace mdgice::internal
