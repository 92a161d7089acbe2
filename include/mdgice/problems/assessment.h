#pragma once

#include <mdgice/aero/boundary_layer.h>
#include <mdgice/aero/verdict.h>
#include <mdgice/problems/blunt_body/results/coefficients.h>

namespace mdgice::internal
{
  /// What a run gave, and whether to believe it.
  template <int dim>
  struct Assessment
  {
    Status status = Status::not_converged;

    /// Unless converged: why, and a remedy.
    std::string reason;
    std::vector<Check> checks;

    /// Ways in which the flow lies outside the model. They leave the status alone.
    std::vector<std::string> warnings;

    /// A proved lower bound on the Jacobian determinant of all cells.
    double minimum_jacobian = 0;

    /// For a gas: the lowest temperature over the freestream's, and the walls.
    std::optional<double> minimum_temperature;
    std::optional<Surface<dim>> surface;
    std::optional<Coefficients> coefficients;
    std::vector<LayerStation> boundary_layer;

    /// The wall at each of Run::gauges and Run::profiles that lies on it.
    std::vector<std::optional<SurfacePoint<dim>>> gauges;
    std::vector<std::optional<SurfacePoint<dim>>> profiles;

    /// If the check `transition` failed: the wall of a flow that is turbulent from the nose, and
    /// whether that passed its own checks.
    std::optional<Surface<dim>> turbulent_surface;
    bool trusts_turbulent_surface = false;

    /// Whether the run converged and passed every check, but for those of its model's validity.
    bool is_accurate = false;
  };

  /// Empty if all passed. The first that failed gives the remedy, so causes must come first.
  std::string failure_reason(const std::vector<Check> &checks);

  template <int dim>
  Assessment<dim> assess(const Run<dim> &run);

  /// The closing lines for the screen: results, checks, warnings and verdict.
  template <int dim>
  std::string describe(const Run<dim> &run, const Assessment<dim> &assessment);
} // namespace mdgice::internal
