#include "formatting.h"
#include "thresholds.h"
#include "warnings.h"

namespace mdgice::internal
{
  namespace
  {
    void add_field_checks(const Diagnostics &flow, std::vector<Check> &checks)
    {
      checks.push_back({"shock_clearance", "relative change in pressure at the inflow boundary",
                        flow.inflow_disturbance, thresholds::inflow_disturbance, false,
                        "The shock touches the inflow boundary. Enlarge the domain, upstream and "
                        "to the sides, until the whole shock fits. If it should fit, the mesh is "
                        "far too coarse."});
      checks.push_back({"mass_balance", "net mass flow through the boundary, over the inflow",
                        flow.mass_imbalance, thresholds::mass_imbalance, false,
                        "Mass is not conserved, so the shock is not resolved. Use a finer mesh."});
      checks.push_back({"energy_balance", "net energy flow through the boundary, over the inflow",
                        flow.energy_imbalance, thresholds::energy_imbalance, false,
                        "Energy is not conserved, so the shock or the boundary layer is not "
                        "resolved. Use a finer mesh."});
      checks.push_back({"undershoot",
                        "lowest temperature ahead of the shock, over the freestream's",
                        flow.undershoot, thresholds::lowest_temperature, true,
                        "The solution oscillates at the shock, which has too few cells. Use a "
                        "finer mesh where the shock stands."});
    }

    template <int dim>
    Check pitot_check(const NavierStokes<dim> &physics, const SurfacePoint<dim> &stagnation)
    {
      const Flow &flow = physics.flow();
      const double pitot =
          NormalShock(flow.conditions.mach, flow.gas.gamma).pitot_pressure_coefficient;
      // The mass flux behind a normal shock is the freestream's, which is 1.
      const double reynolds =
          1 / physics.viscosity(flow.total_temperature() * flow.freestream_energy());
      return {"stagnation_pressure",
              "relative deviation of the stagnation pressure from the pitot value",
              std::abs(stagnation.pressure_coefficient / pitot - 1),
              thresholds::pitot_deviation + thresholds::viscous_pitot_deviation / reynolds,
              false,
              "This is not the flow behind a detached bow shock. Use a finer mesh between the nose "
              "and the shock, and make sure that the body is blunt and faces the flow."};
    }

    template <int dim>
    void add_wall_checks(const Run<dim> &run, const Surface<dim> &surface,
                         std::vector<Check> &checks)
    {
      const bool is_heated = surface.kind == WallKind::isothermal;
      const std::string goal = is_heated ? "stagnation heating" : "stagnation temperature";
      const double accuracy = std::max(run.accuracy, thresholds::finest_accuracy);
      checks.push_back(pitot_check(*run.gas, *surface.stagnation));
      if (surface.asymmetry)
        checks.push_back({"symmetry",
                          std::string("largest difference in ") +
                              (is_heated ? "heating" : "pressure") +
                              (dim == 2 ? " between the two sides" : " between like points") +
                              ", over the stagnation value",
                          *surface.asymmetry, thresholds::asymmetry * accuracy, false,
                          "The flow about a symmetric body is lopsided. Use a finer mesh, or half "
                          "of the domain with a symmetry boundary."});
      if (run.outcome.degree_change)
        checks.push_back(
            {"degree_change", "relative change in " + goal + " between the last two degrees",
             std::abs(*run.outcome.degree_change), thresholds::degree_change * accuracy, false,
             "The answer still depends on the degree. Use a finer mesh, or allow a "
             "higher degree."});
      if (run.outcome.error_estimate)
        checks.push_back({"accuracy", "estimated relative error in " + goal,
                          *run.outcome.error_estimate, run.accuracy, false,
                          "The requested accuracy was not reached. Use a finer mesh, allow a "
                          "higher degree, or ask for less."});
    }

    /// The first failed check gives the remedy: the checks are listed with causes before effects.
    std::string failure_reason(const std::vector<Check> &checks)
    {
      std::string reason;
      std::string others;
      for (const Check &check : checks)
        if (!check.passed() && reason.empty())
          reason = "The check " + check.name + " failed: the " + check.description + " is " +
                   rounded_text(check.value, 3) + ", and must be " +
                   (check.is_lower_limit ? "above " : "at most ") + rounded_text(check.limit, 3) +
                   ". " + check.remedy;
        else if (!check.passed())
          others += (others.empty() ? " Also failed: " : ", ") + check.name;
      return others.empty() ? reason : reason + others + '.';
    }

    template <int dim>
    void pass_verdict(const Run<dim> &run, Assessment<dim> &result)
    {
      const Outcome &outcome = run.outcome;
      if (outcome.status == Outcome::Status::converged)
      {
        result.reason = failure_reason(result.checks);
        result.status = result.reason.empty() ? Status::converged : Status::untrustworthy;
        return;
      }
      const bool interrupted = outcome.status == Outcome::Status::interrupted;
      result.status = interrupted ? Status::interrupted : Status::not_converged;
      result.reason = outcome.reason;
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

  std::string to_string(const Status status)
  {
    constexpr std::array<const char *, 4> names = {
        {"converged", "not converged", "untrustworthy", "interrupted"}};
    return names.at(static_cast<std::size_t>(status));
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
      const Diagnostics diagnostics = diagnose(run.solution, *run.gas);
      result.minimum_temperature = diagnostics.minimum_temperature;
      result.surface = measure_surface(run.solution, *run.gas, run.quantities.units);
      add_field_checks(diagnostics, result.checks);
      if (result.surface->stagnation)
        add_wall_checks(run, *result.surface, result.checks);
      result.warnings = flow_warnings(run, *result.surface, diagnostics);
    }
    pass_verdict(run, result);
    return result;
  }

  template Assessment<2> assess(const Run<2> &);
  template Assessment<3> assess(const Run<3> &);
} // namespace mdgice::internal
