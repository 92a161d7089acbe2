#include <mdgice/aero/stagnation_fit.h>
#include <mdgice/aero/thresholds.h>
#include <mdgice/base/number_text.h>
#include <mdgice/problems/blunt_body/results/checks.h>
#include <mdgice/problems/blunt_body/results/headline.h>
#include <mdgice/problems/blunt_body/results/warnings.h>
#include <mdgice/problems/equation_checks.h>
#include <mdgice/problems/model_checks.h>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    Surface<dim> measure_wall(const Run<dim> &run)
    {
      if constexpr (dim == 2)
        if (run.captured)
          return run.captured->measure(run.solution, *run.gas, run.quantities.units,
                                       run.outcome.wall_errors);
      return measure_surface(run.solution, *run.gas, run.quantities.units, run.outcome.wall_errors);
    }

    template <int dim>
    void place_gauges(const Run<dim> &run, Assessment<dim> &result)
    {
      const auto find = [&](const std::vector<Gauge> &gauges, const std::string &what)
      {
        auto points = find_gauges(gauges, run.solution, run.gas->flow(), run.quantities.units,
                                  run.frame, *result.surface);
        if (const auto count = std::count(points.begin(), points.end(), std::nullopt); count > 0)
          result.warnings.push_back(
              std::to_string(count) + " of the " + std::to_string(points.size()) + " " + what +
              " are not on the solved wall, and have no values. Check their unit and their origin "
              "against surface.csv.");
        return points;
      };
      result.gauges = find(run.gauges, "gauges");
      std::vector<Gauge> places(run.profiles.size());
      for (std::size_t index = 0; index < places.size(); ++index)
        places[index].arc_length = run.profiles[index];
      result.profiles = find(places, "profiles");
    }

    template <int dim>
    void pass_verdict(const Run<dim> &run, Assessment<dim> &result)
    {
      const Outcome &outcome = run.outcome;
      if (outcome.status == Outcome::Status::converged ||
          outcome.status == Outcome::Status::untrustworthy)
      {
        result.reason = failure_reason(result.checks);
        result.status = result.reason.empty() ? Status::converged : Status::untrustworthy;
        return;
      }
      const bool interrupted = outcome.status == Outcome::Status::interrupted;
      result.status = interrupted ? Status::interrupted : Status::not_converged;
      result.reason = outcome.reason;
      if (outcome.place.size() == dim)
        result.reason +=
            " The trouble is at " +
            place_in_metres(run.quantities.units.position(outcome.place), run.frame) +
            (run.captured
                 ? "."
                 : ", where the flow may separate or a second shock stand. End the body "
                   "ahead of that place, smooth the wall there, or set Solver/Shock = captured.");
      if (result.reason.empty() && interrupted)
        result.reason = "The run was stopped before its end. Go on with --restart.";

      // A domain that is too small is the one cause of a failure that the solver cannot see.
      if (!interrupted && run.gas &&
          run.gas->flow().conditions.reynolds >= thresholds::thin_shock_reynolds_number)
        for (const Check &check : result.checks)
          if (check.name == "shock_clearance" && !check.passed())
            result.reason += ' ' + check.remedy;
    }
  } // namespace

  std::string failure_reason(const std::vector<Check> &checks)
  {
    std::string reason;
    std::string others;
    for (const Check &check : checks)
      if (!check.passed() && reason.empty())
        reason = "The check " + check.name + " failed: the " + check.description + " is " +
                 (std::isnan(check.value) ? "unknown" : rounded_text(check.value, 3)) +
                 ", and must be " + (check.is_lower_limit ? "above " : "at most ") +
                 rounded_text(check.limit, 3) + ". " + check.remedy;
      else if (!check.passed())
        others += (others.empty() ? " Also failed: " : ", ") + check.name;
    return others.empty() ? reason : reason + others + '.';
  }

  template <int dim>
  Assessment<dim> assess(const Run<dim> &run)
  {
    Assessment<dim> result;
    result.minimum_jacobian = minimum_jacobian(run.solution);
    result.checks.push_back({"mesh_validity", "proved lower bound on the Jacobian determinant",
                             result.minimum_jacobian, 0, true,
                             "A cell is folded or flat. Start from a finer mesh of well-shaped "
                             "cells."});
    if (run.gas)
    {
      const Diagnostics diagnostics =
          diagnose(run.solution, *run.gas,
                   run.captured ? thresholds::captured_inflow_depth : thresholds::inflow_depth);
      result.minimum_temperature = diagnostics.minimum_temperature;
      result.surface = measure_wall(run);
      if (result.surface->stagnation || (run.gas->flow().axisymmetric && run.outline.wall))
        result.coefficients = measure_coefficients(run);
      for (const Check &check : flow_checks(run, *result.surface, diagnostics))
        result.checks.push_back(check);
      result.warnings = flow_warnings(run, *result.surface);
      // Half a plane body has the loads of the whole.
      if (dim == 2 && !run.gas->flow().axisymmetric && result.coefficients &&
          result.coefficients->is_level)
      {
        result.surface->drag *= 2;
        result.surface->heat_load *= 2;
        result.surface->lift = 0;
      }
      // This comes last, so that it can hide nothing from the checks.
      if (!run.captured)
        smooth_stagnation_region(run.solution, *run.gas, run.quantities.units, *result.surface);
      result.boundary_layer =
          measure_boundary_layer(run.solution, *run.gas, run.quantities.units, *result.surface);
      result.is_accurate =
          run.outcome.status == Outcome::Status::converged && failure_reason(result.checks).empty();
      for (const Check &check : model_checks(run, result))
        result.checks.push_back(check);
      if (!result.surface->points.empty())
        place_gauges(run, result);
    }
    else
      for (const Check &check : equation_checks(run))
        result.checks.push_back(check);
    pass_verdict(run, result);
    result.is_accurate = result.is_accurate || result.status == Status::converged;
    return result;
  }

  template Assessment<2> assess(const Run<2> &);
  template Assessment<3> assess(const Run<3> &);
} // namespace mdgice::internal
