#include <mdgice/aero/thresholds.h>
#include <mdgice/base/number_text.h>
#include <mdgice/physics/gas/gas_limits.h>
#include <mdgice/problems/blunt_body/results/warnings.h>

namespace mdgice::internal
{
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

    if (run.outcome.error_estimate && surface.stagnation && !surface.heating_error)
      warnings.emplace_back("The error is estimated at the stagnation point only, since the "
                            "checkpoint does not hold the wall of the lower degree. Start afresh "
                            "to have the whole wall checked.");
    return warnings;
  }

  template std::vector<std::string> flow_warnings(const Run<2> &, const Surface<2> &);
  template std::vector<std::string> flow_warnings(const Run<3> &, const Surface<3> &);
} // namespace mdgice::internal
