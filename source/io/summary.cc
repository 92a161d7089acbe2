#include "summary.h"

#include <mdgice/base/version.h>
#include <mdgice/io/files.h>
#include <mdgice/io/results.h>
#include <mdgice/mesh/fitted_shock.h>
#include <mdgice/problems/blunt_body/results/flow_summary.h>

#include <nlohmann/json.hpp>

namespace mdgice::internal
{
  namespace
  {
    using Json = nlohmann::ordered_json;

    Json or_null(const std::optional<double> &value)
    {
      return value ? Json(*value) : Json();
    }

    /// Always [x, y, z].
    std::vector<double> position_in_space(const Vector &position, const Frame &frame)
    {
      std::vector<double> result = placed_position(position, frame);
      result.resize(3);
      return result;
    }

    Json phases_json(const SolverWork &work)
    {
      return {{"linearization", work.linearization},
              {"regularization", work.regularization},
              {"factorisation", work.factorisation},
              {"substitution", work.substitution},
              {"line_search", work.line_search}};
    }

    template <int dim>
    Json flow_json(const FlowSummary &flow, const Units<dim> &units)
    {
      Json result;
      result["mach_number"] = flow.conditions.mach;
      result["reynolds_number"] = flow.conditions.reynolds;
      result["density"] = units.density;
      result["velocity"] = units.speed;
      result["pressure"] = flow.pressure;
      result["temperature"] = units.temperature;
      result["wall_temperature"] = or_null(flow.wall_temperature);
      result["nose_radius"] = units.length;
      result["gas"] = flow.gas_name;
      return result;
    }

    template <int dim>
    void add_stagnation(const Run<dim> &run, const Surface<dim> &surface, Json &summary)
    {
      const SurfacePoint<dim> &point = *surface.stagnation;
      const bool is_heated = surface.takes_heat;
      Json &stagnation = summary["stagnation"];
      stagnation["pressure_coefficient"] = point.pressure_coefficient;
      stagnation["stanton_number"] = point.stanton_number;
      stagnation["stanton_number_error"] = is_heated ? or_null(run.outcome.error_estimate) : Json();
      stagnation["heat_flux"] = point.heat_flux;
      stagnation["stand_off"] = or_null(surface.stand_off);
      stagnation["pressure"] = point.pressure;
      stagnation["temperature"] = point.temperature;
      stagnation["temperature_error"] = is_heated ? Json() : or_null(run.outcome.error_estimate);
      stagnation["position"] = placed_position(point.position, run.frame);
      stagnation["velocity_gradient"] = or_null(surface.velocity_gradient);
      stagnation["radiative_heat_flux"] = point.radiative_heat_flux;
      if (surface.has_diffusion)
      {
        stagnation["conductive_heat_flux"] = point.heat_flux - point.diffusive_heat_flux;
        stagnation["diffusive_heat_flux"] = point.diffusive_heat_flux;
      }
    }

    template <int dim>
    void add_wall(const Run<dim> &run, const Surface<dim> &surface, Json &summary)
    {
      if (surface.stagnation)
        add_stagnation(run, surface, summary);
      const FlowSummary flow = summarize_flow(run);
      Json &wall = summary["wall"];
      wall["peak_heat_flux"] = surface.peak->heat_flux;
      wall["peak_position"] = placed_position(surface.peak->position, run.frame);
      wall["heating_error"] = or_null(surface.heating_error);
      wall["local_heating_error"] = or_null(surface.local_heating_error);
      summary["separation"] = Json::array();
      for (const auto &[start, end] : surface.separation)
        summary["separation"].push_back({{"start", position_in_space(start, run.frame)},
                                         {"end", position_in_space(end, run.frame)}});

      summary["asymmetry"] = or_null(surface.asymmetry);
      summary["drag"] = surface.drag;
      summary["lift"] = surface.lift;
      summary["heat_load"] = surface.heat_load;

      const std::string walls = ", on " + flow.loaded_walls;
      const std::string force =
          flow.force_unit + walls + ", from friction and the pressure above the freestream's";
      Json &conventions = summary["conventions"];
      conventions["heat_flux"] = "W/m2; positive into the wall";
      conventions["stanton_number"] = flow.stanton_number;
      conventions["stand_off"] = "nose radii, from the wall to the middle of the shock";
      conventions["drag"] = force + "; positive along the freestream";
      conventions["lift"] = force + "; positive a quarter turn anticlockwise from the freestream";
      conventions["heat_load"] = flow.heat_unit + walls + "; positive into the wall";
    }

    Json checks_json(const std::vector<Check> &checks)
    {
      Json result = Json::object();
      for (const Check &check : checks)
      {
        Json &entry = result[check.name];
        entry["passed"] = check.passed();
        entry["value"] = check.value;
        entry["limit"] = check.limit;
        entry["limit_is"] = check.is_lower_limit ? "lower" : "upper";
        entry["description"] = check.description;
        entry["remedy"] = check.passed() ? Json() : Json(check.remedy);
      }
      return result;
    }

    std::string json_text(const Json &json)
    {
      return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
    }
  } // namespace

  template <int dim>
  std::string summary_json(const Run<dim> &run, const Assessment<dim> &assessment)
  {
    const Solution<dim> &solution = run.solution;
    Json summary;
    summary["case"] = run.name;
    summary["version"] = run.version;
    summary["status"] = to_string(assessment.status);
    summary["reason"] = assessment.reason.empty() ? Json() : Json(assessment.reason);
    summary["cells"] = solution.mesh->n_cells();
    summary["state_degree"] = solution.degree;
    summary["geometry_degree"] = solution.mesh->geometry_degree();
    summary["iterations"] = run.history.empty() ? 0 : run.history.back().iteration;
    summary["residual"] = run.history.empty() ? Json() : Json(run.history.back().residual);
    summary["min_jacobian"] = assessment.minimum_jacobian;
    summary["seconds"] = run.seconds;
    summary["phase_seconds"] = phases_json(run.outcome.work);
    summary["peak_memory_mb"] = std::max(run.peak_memory, peak_memory()) / 1024 / 1024;
    if (run.gas)
    {
      summary["shock"] = has_fitted_shock(solution.mesh->domain()) ? "fitted"
                         : run.captured                            ? "captured"
                                                                   : "resolved";
      summary["flow"] = flow_json(summarize_flow(run), run.quantities.units);
      summary["flow"]["turbulence"] = run.gas->flow().turbulence ? "spalart-allmaras" : "laminar";
      summary["min_temperature_ratio"] = or_null(assessment.minimum_temperature);
    }
    if (assessment.surface && assessment.surface->peak)
      add_wall(run, *assessment.surface, summary);
    if (const std::optional<Surface<dim>> &turbulent = assessment.turbulent_surface)
      summary["turbulent_wall"] = {
          {"passed", assessment.trusts_turbulent_surface},
          {"peak_heat_flux", turbulent->peak->heat_flux},
          {"peak_position", placed_position(turbulent->peak->position, run.frame)},
          {"heat_load", turbulent->heat_load}};
    if (const std::optional<Coefficients> &whole = assessment.coefficients)
      summary["coefficients"] = {{"drag", whole->drag},
                                 {"lift", whole->lift},
                                 {"pitching_moment", whole->pitching_moment}};
    summary["checks"] = checks_json(assessment.checks);
    summary["warnings"] = assessment.warnings;
    return json_text(summary);
  }

  std::string summary_json(const TrajectoryRun &run, const WallHistory &history)
  {
    Json summary = {{"status", to_string(run.status)},
                    {"reason", run.reason},
                    {"name", run.name},
                    {"version", version()},
                    {"seconds", run.seconds},
                    {"warnings", run.warnings}};
    Json &trajectory = summary["trajectory"];
    trajectory["points"] = run.points.size();
    trajectory["solved"] = history.solved.size();
    if (!history.solved.empty())
    {
      const Vector loads = history.heat_load.bottomRows(1).transpose();
      trajectory["peak_time"] = run.points[history.hottest].row.time;
      trajectory["peak_heat_flux"] = history.heat_flux.maxCoeff();
      trajectory["peak_wall_temperature"] = history.temperature.maxCoeff();
      trajectory["peak_heat_load"] = loads.maxCoeff();
      trajectory["stagnation_heat_load"] = loads[0];
      trajectory["heat_load_error"] = history.load_error();
    }
    summary["checks"] = checks_json(run.checks);
    return json_text(summary);
  }

  void write_summary(const std::filesystem::path &folder, const std::string &text)
  {
    sync_folder(folder);
    write_atomically(folder / "summary.json", text);
    sync_folder(folder);
  }

  template std::string summary_json(const Run<2> &, const Assessment<2> &);
  template std::string summary_json(const Run<3> &, const Assessment<3> &);
} // namespace mdgice::internal
