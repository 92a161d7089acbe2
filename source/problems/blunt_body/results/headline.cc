#include <mdgice/base/number_text.h>
#include <mdgice/flight/radiation.h>
#include <mdgice/mesh/fitted_shock.h>
#include <mdgice/physics/gas/real_gas.h>
#include <mdgice/physics/wall/wall_heat.h>
#include <mdgice/problems/blunt_body/results/headline.h>

namespace mdgice::internal
{
  namespace
  {
    /// Ends at the first digit that a relative `error` puts in doubt, but has two to four.
    std::string text_within(const double value, const std::optional<double> error)
    {
      const auto place = [](const double number)
      { return std::floor(std::log10(std::abs(number))); };
      if (!(std::abs(value) > 0))
        return rounded_text(value);
      const double last = error && *error > 0 ? place(value * *error) : -HUGE_VAL;
      const double unit = std::pow(10, std::clamp(last, place(value) - 3, place(value) - 1));
      return rounded_text(unit * std::round(value / unit));
    }

    template <int dim>
    Figure peak_figure(const Surface<dim> &surface, const Flow &flow, const Frame &frame,
                       const std::optional<double> error, const bool is_captured = false)
    {
      const SurfacePoint<dim> &peak = *surface.peak;
      const std::string place =
          peak.arc_length == 0 ? "at the stagnation point"
                               : "at " + place_in_metres(peak.position, frame) + ", " +
                                     rounded_text(std::abs(peak.arc_length)) + " m along the wall";
      if (is_captured && flow.wall.slips)
        return {"Peak pressure", text_within(peak.pressure, error), "Pa", place};
      if (!flow.wall.takes_heat())
        return {"Peak temperature", text_within(peak.temperature, error), "K", place};
      return {"Peak heat flux", text_within(peak.heat_flux, error), "W/m2",
              place + "; Stanton number " + text_within(peak.stanton_number, error)};
    }

    template <int dim>
    void add_separation(const Surface<dim> &surface, const Frame &frame,
                        std::vector<Figure> &figures)
    {
      for (const auto &[start, end] : surface.separation)
        figures.push_back(
            {"Separation", rounded_text((end - start).norm(), 3), "m",
             "from " + place_in_metres(start, frame) + " to " + place_in_metres(end, frame)});
    }

    template <int dim>
    std::vector<Figure> captured_figures(const Run<dim> &run, const Surface<dim> &surface)
    {
      const Flow &flow = run.gas->flow();
      std::vector<Figure> figures = {
          peak_figure(surface, flow, run.frame, run.outcome.error_estimate, true)};
      if (!run.captured->sharp_edges.empty())
        figures[0].note += "; sharp edges are left out";
      if (surface.stagnation && flow.wall.takes_heat())
        figures.push_back({"Stagnation heat flux",
                           text_within(surface.stagnation->heat_flux, run.outcome.error_estimate),
                           "W/m2", ""});
      add_separation(surface, run.frame, figures);
      if (run.outcome.error_estimate)
        figures.push_back({"Estimated error", percent_text(*run.outcome.error_estimate), "",
                           "in the peaks, the bubble's ends and the wall's mean"});
      if (surface.heating_error)
        figures.push_back({"Error along the wall", percent_text(*surface.heating_error), "",
                           "the largest estimate"});
      const std::string part = flow.axisymmetric ? "" : ", on the solved wall";
      if (flow.wall.takes_heat())
        figures.push_back({"Heat load", text_within(surface.heat_load, run.outcome.error_estimate),
                           load_unit("W", dim, flow), "into the wall" + part});
      figures.push_back({"Drag", rounded_text(surface.drag), load_unit("N", dim, flow),
                         "along the freestream" + part});
      return figures;
    }

    template <int dim>
    std::vector<Figure> wall_figures(const Run<dim> &run, const Surface<dim> &surface,
                                     const Coefficients &whole)
    {
      const Flow &flow = run.gas->flow();
      const SurfacePoint<dim> &stagnation = *surface.stagnation;
      const std::string error = run.outcome.error_estimate
                                    ? "estimated error " + percent_text(*run.outcome.error_estimate)
                                    : "no error estimate";
      const std::string part =
          (whole.n_sectors > 1
               ? ", on the solved 1/" + rounded_text(whole.n_sectors) + " of the body"
               : "") +
          (run.outline.given.has_afterbody
               ? std::string(", without the body behind the solved wall")
               : "");
      std::vector<Figure> figures;
      if (flow.wall.takes_heat())
        figures = {{"Stagnation heat flux",
                    text_within(stagnation.heat_flux, run.outcome.error_estimate), "W/m2", error},
                   {"Stagnation Stanton number",
                    text_within(stagnation.stanton_number, run.outcome.error_estimate), "", ""},
                   {"Heat load", text_within(surface.heat_load, run.outcome.error_estimate),
                    load_unit("W", dim, flow), "into the wall" + part}};
      else
        figures = {{"Stagnation temperature", rounded_text(stagnation.temperature), "K", error}};
      if (flow.wall.heat_loss)
        figures.push_back({"Wall temperature", rounded_text(stagnation.temperature), "K",
                           "at the stagnation point"});
      figures.push_back(peak_figure(surface, flow, run.frame,
                                    surface.peak->arc_length == 0
                                        ? run.outcome.error_estimate
                                        : surface.peak->local_heating_error));
      if (const auto judged = has_fitted_shock(run.solution.mesh->domain())
                                  ? surface.local_heating_error
                                  : surface.heating_error)
        figures.push_back(
            {"Error along the wall", percent_text(*judged), "", "the largest estimate"});
      add_separation(surface, run.frame, figures);
      figures.push_back({"Stagnation pressure", rounded_text(stagnation.pressure, 5), "Pa",
                         "coefficient " + rounded_text(stagnation.pressure_coefficient, 5)});
      if (surface.stand_off)
        figures.push_back({"Shock stand-off", rounded_text(*surface.stand_off), "nose radii", ""});
      figures.push_back({"Drag", rounded_text(surface.drag), load_unit("N", dim, flow),
                         "along the freestream" + part});
      // On a symmetric body, lift is only the error that the asymmetry measures better.
      if (surface.asymmetry)
        figures.push_back({"Asymmetry", percent_text(*surface.asymmetry), "", ""});
      else if (!flow.axisymmetric && !whole.is_level)
        figures.push_back({"Lift", rounded_text(surface.lift), load_unit("N", dim, flow),
                           "a quarter turn anticlockwise from the freestream" + part});
      return figures;
    }

    /// What follows the first figure: the parts of the heating, and the turbulent wall.
    template <int dim>
    std::vector<Figure> further_heating(const Run<dim> &run, const Assessment<dim> &assessment)
    {
      const Flow &flow = run.gas->flow();
      const std::optional<SurfacePoint<dim>> &nose = assessment.surface->stagnation;
      std::vector<Figure> figures;
      if (nose && flow.gas.reactions && flow.wall.takes_heat())
        figures.push_back({"Of that by diffusion",
                           text_within(nose->diffusive_heat_flux, run.outcome.error_estimate),
                           "W/m2", "at the stagnation point; the rest is conduction"});
      if (nose && flow.radiative_heating > 0)
        figures.insert(
            figures.end(),
            {{"Radiative heat flux",
              text_within(nose->radiative_heat_flux, ShockLayerRadiation::uncertainty), "W/m2",
              "at the stagnation point; a correlation, good to about " +
                  percent_text(ShockLayerRadiation::uncertainty)},
             {"Total heat flux",
              text_within(nose->heat_flux + nose->radiative_heat_flux,
                          ShockLayerRadiation::uncertainty),
              "W/m2", "at the stagnation point, convective and radiative"}});
      if (const std::optional<Surface<dim>> &turbulent = assessment.turbulent_surface)
      {
        Figure &peak = figures.emplace_back(
            peak_figure(*turbulent, flow, run.frame, turbulent->heating_error));
        peak.label =
            flow.wall.takes_heat() ? "Turbulent peak heat flux" : "Turbulent peak temperature";
        peak.note += assessment.trusts_turbulent_surface ? "; if turbulent from the nose"
                                                         : "; that run failed a check";
        if (flow.wall.takes_heat())
          figures.push_back({"Turbulent heat load",
                             text_within(turbulent->heat_load, turbulent->heating_error),
                             load_unit("W", dim, flow), "if turbulent from the nose"});
      }
      return figures;
    }

    std::string padded(const std::string &text, const std::size_t width)
    {
      return text + std::string(std::max(width, text.size() + 1) - text.size(), ' ');
    }
  } // namespace

  template <int dim>
  std::vector<Figure> headline_figures(const Run<dim> &run, const Assessment<dim> &assessment)
  {
    std::vector<Figure> figures;
    if (run.captured && assessment.surface && assessment.surface->peak)
      figures = captured_figures(run, *assessment.surface);
    else if (assessment.surface && assessment.surface->stagnation)
      figures =
          wall_figures(run, *assessment.surface, assessment.coefficients.value_or(Coefficients()));
    if (!figures.empty())
    {
      const std::vector<Figure> further = further_heating(run, assessment);
      figures.insert(figures.begin() + 1, further.begin(), further.end());
    }
    if (const std::optional<Coefficients> &whole = assessment.coefficients)
    {
      figures.push_back({"Drag coefficient", rounded_text(whole->drag), "",
                         run.outline.given.has_afterbody ? "forebody, on its frontal area"
                                                         : "whole body, on its frontal area"});
      if (run.gas->flow().direction[1] != 0)
        figures.insert(figures.end(), {{"Lift coefficient", rounded_text(whole->lift), "", ""},
                                       {"Pitching moment coefficient",
                                        rounded_text(whole->pitching_moment), "", "nose up"}});
    }
    figures.push_back({"Mesh", std::to_string(run.solution.mesh->n_cells()), "cells",
                       "degree " + std::to_string(run.solution.degree) + ", geometry " +
                           std::to_string(run.solution.mesh->geometry_degree())});
    if (!run.history.empty())
      figures.push_back({"Residual", rounded_text(run.history.back().residual, 3), "",
                         std::to_string(run.history.back().iteration) + " iterations, " +
                             rounded_text(run.seconds, 3) + " s"});
    return figures;
  }

  std::string place_in_metres(const Vector &position, const Frame &frame)
  {
    constexpr double round_off = 1e-9;
    std::string text;
    for (const double value : placed_position(position, frame))
      text += (text.empty() ? "(" : ", ") +
              rounded_text(std::abs(value) < round_off * position.norm() ? 0 : value);
    return text + ") m";
  }

  std::string flow_description(const Flow &flow, const double freestream_temperature)
  {
    std::string wall = flow.wall.has_given_temperature ? "wall temperature from a table"
                                                       : flow.wall.name + " wall";
    if (has_one_wall_temperature(flow))
      wall = "wall at " +
             rounded_text(flow.conditions.wall_temperature * freestream_temperature, 6) + " K";
    return "Mach " + rounded_text(flow.conditions.mach) +
           (flow.is_inviscid ? ", inviscid"
                             : ", Reynolds number " + rounded_text(flow.conditions.reynolds)) +
           ", freestream at " + rounded_text(freestream_temperature, 6) + " K, " +
           (flow.gas.real ? gas_name(flow) + ", " : "") + wall +
           (flow.turbulence ? ", turbulent" : "") + (flow.axisymmetric ? ", axisymmetric" : "");
  }

  template <int dim>
  std::string describe(const Run<dim> &run, const Assessment<dim> &assessment)
  {
    std::string text = assessment.status == Status::converged ? "Results" : "Last state";
    if (run.gas)
      text += " for " + flow_description(run.gas->flow(), run.quantities.units.temperature);
    text += '\n';
    for (const Figure &figure : headline_figures(run, assessment))
      text += "  " + padded(figure.label, 28) + figure.value +
              (figure.unit.empty() ? "" : ' ' + figure.unit) +
              (figure.note.empty() ? "" : " (" + figure.note + ')') + '\n';

    text += "Checks\n";
    for (const Check &check : assessment.checks)
      text += (check.passed() ? "  passed  " : "  FAILED  ") + padded(check.name, 21) +
              padded(rounded_text(check.value, 3), 11) +
              (check.is_lower_limit ? "above " : "at most ") + rounded_text(check.limit, 3) + '\n' +
              (check.passed() ? "" : "          " + check.remedy + '\n');
    for (const std::string &warning : assessment.warnings)
      text += "Warning: " + warning + '\n';
    text += "Status: " + to_string(assessment.status) + '\n';
    return assessment.reason.empty() ? text : text + assessment.reason + '\n';
  }

  template std::vector<Figure> headline_figures(const Run<2> &, const Assessment<2> &);
  template std::vector<Figure> headline_figures(const Run<3> &, const Assessment<3> &);
  template std::string describe(const Run<2> &, const Assessment<2> &);
  template std::string describe(const Run<3> &, const Assessment<3> &);
} // namespace mdgice::internal
