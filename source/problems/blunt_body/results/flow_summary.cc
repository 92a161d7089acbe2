#include <mdgice/mesh/fitted_shock.h>
#include <mdgice/physics/gas/real_gas.h>
#include <mdgice/physics/wall/wall_heat.h>
#include <mdgice/problems/blunt_body/results/flow_summary.h>
#include <mdgice/problems/blunt_body/results/headline.h>

namespace mdgice::internal
{
  template <int dim>
  FlowSummary summarize_flow(const Run<dim> &run)
  {
    const Flow &flow = run.gas->flow();
    const Units<dim> &units = run.quantities.units;
    FlowSummary summary;
    summary.gas_name = gas_name(flow);
    summary.facts = {{"Body", run.body},
                     {"Stream", flow_description(flow, units.temperature)},
                     {"Gas", summary.gas_name},
                     {"Flow model", flow.is_inviscid  ? "inviscid"
                                    : flow.turbulence ? "turbulent, by Spalart and Allmaras's model"
                                                      : "laminar"},
                     {"Method", has_fitted_shock(run.solution.mesh->domain())
                                    ? "discontinuous Galerkin, with the bow shock fitted"
                                : run.captured ? "discontinuous Galerkin, with captured shocks"
                                               : "MDG-ICE, with the shock resolved"}};
    summary.wall_slips = flow.wall.slips;
    summary.is_plane = dim == 2 && !flow.axisymmetric;
    summary.conditions = flow.conditions;
    summary.direction = flow.direction;
    summary.pressure = units.pressure() * flow.freestream_pressure();
    if (has_one_wall_temperature(flow))
      summary.wall_temperature = units.temperature * flow.conditions.wall_temperature;
    summary.wall_takes_heat = flow.wall.takes_heat();
    summary.stanton_number = flow.gas.real ? "heat flux over rho v (h_total - h_wall)"
                                           : "heat flux over rho v c_p (T_total - T_wall)";
    summary.force_unit = load_unit("N", dim, flow);
    summary.heat_unit = load_unit("W", dim, flow);
    summary.loaded_walls =
        std::string(flow.axisymmetric                         ? "the whole body of revolution"
                    : run.captured && !run.captured->has_nose ? "the walls that were solved"
                    : dim == 2                                ? "the whole plane body"
                                                              : "the walls in the mesh") +
        (run.outline.given.has_afterbody ? ", without the body behind the solved wall"
                                         : ", without its base");
    return summary;
  }

  template FlowSummary summarize_flow(const Run<2> &);
  template FlowSummary summarize_flow(const Run<3> &);
} // namespace mdgice::internal
