#include <mdgice/aero/thresholds.h>
#include <mdgice/base/number_text.h>
#include <mdgice/flight/radiation.h>
#include <mdgice/physics/fluid/reacting_air.h>
#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/problems/blunt_body/results/headline.h>
#include <mdgice/problems/model_checks.h>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    Check check_transition(const Run<dim> &run, const Assessment<dim> &assessment)
    {
      const std::vector<LayerStation> &layer = assessment.boundary_layer;
      const LayerStation &worst = *std::max_element(
          layer.begin(), layer.end(),
          [](const auto &a, const auto &b) { return a.transition_ratio() < b.transition_ratio(); });
      return {"transition",
              "largest Re_theta, over that at which a laminar layer may turn turbulent",
              worst.transition_ratio(),
              1,
              false,
              "Re_theta is " + rounded_text(worst.re_theta, 3) + " at " +
                  place_in_metres(assessment.surface->points[worst.point].position, run.frame) +
                  ", and turbulent heating can be several times higher. Choose: set "
                  "Turbulence/Model = laminar, or spalart-allmaras."};
    }

    /// The correlation is for a sphere. Radiation grows with the thickness of the shock layer, and
    /// that of a sphere is 0.78 radii over the density ratio (Seiff, NASA SP-24, 1962).
    template <int dim>
    Check check_radiation(const Run<dim> &run, const Surface<dim> &surface)
    {
      const Flow &flow = run.gas->flow();
      const Units<dim> &units = run.quantities.units;
      const ShockLayerRadiation radiation(flow.freestream_pressure() * units.speed * units.speed /
                                              units.temperature,
                                          units.density, units.speed);
      const double like_radius =
          units.length * surface.stand_off.value_or(0) * NormalShock(flow).density / 0.78;
      const double used = radiation.heat_flux(units.length);
      const double like = surface.stand_off ? radiation.heat_flux(like_radius) : used;
      std::string fault = radiation.outside_range(units.length);
      if (fault.empty() && std::abs(like - used) > radiation.uncertainty * used)
        fault = "the shock stands as far out as on a sphere of " + rounded_text(like_radius, 3) +
                " m, which would receive " + rounded_text(like, 3) + " W/m2";
      return {"radiation",
              "radiative heating for which the correlation does not hold, over the convective",
              fault.empty() ? 0 : std::max(used, like) / std::abs(surface.stagnation->heat_flux),
              run.accuracy,
              false,
              "Tauber and Sutton's correlation does not hold: " + fault +
                  ". Find the radiation in another way, and set Gas/Radiation = none."};
    }

    /// Five species hold less enthalpy at the stagnation temperature than air with ions does.
    Check check_ions(const Flow &flow)
    {
      const ReactingAir air(flow);
      const auto gas = air.at(air.settled(pitot_state(flow)));
      return {"ionisation",
              "fraction of the total enthalpy that ions would hold",
              std::max(0., 1 - (gas.energy + gas.pressure / gas.density) / flow.total_enthalpy()),
              thresholds::ionised_enthalpy,
              false,
              "Five species will not do at this speed. Set Gas/Model = equilibrium air."};
    }
  } // namespace

  template <int dim>
  std::vector<Check> model_checks(const Run<dim> &run, const Assessment<dim> &assessment)
  {
    const Flow &flow = run.gas->flow();
    const Surface<dim> &surface = *assessment.surface;
    std::vector<Check> checks;
    if (flow.gas.reactions)
      checks.push_back(check_ions(flow));
    if (run.estimates_radiation && surface.stagnation && surface.takes_heat)
      checks.push_back(check_radiation(run, surface));
    if (run.must_stay_laminar && !assessment.boundary_layer.empty())
      checks.push_back(check_transition(run, assessment));
    return checks;
  }

  template std::vector<Check> model_checks(const Run<2> &, const Assessment<2> &);
  template std::vector<Check> model_checks(const Run<3> &, const Assessment<3> &);
} // namespace mdgice::internal
