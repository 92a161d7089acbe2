#pragma once

#include <mdgice/io/run.h>
#include <mdgice/io/surface.h>

namespace mdgice::internal
{
  /// One test of whether a result can be trusted.
  struct Check
  {
    /// The key in summary.json, such as "mass_balance".
    std::string name;

    /// What `value` is, as a phrase.
    std::string description;
    double value = 0;
    double limit = 0;

    /// Whether the value must lie above the limit, not below.
    bool is_lower_limit = false;

    /// What a failure means, and what to do about it.
    std::string remedy;

    bool passed() const { return is_lower_limit ? value > limit : value <= limit; }
  };

  /// Anything but `converged` means exit status 3.
  enum class Status
  {
    converged,
    not_converged,
    untrustworthy,
    interrupted
  };

  /// As summary.json spells it.
  std::string to_string(Status status);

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
  };

  template <int dim>
  Assessment<dim> assess(const Run<dim> &run);

  /// The closing lines for the screen: results, checks, warnings and verdict.
  template <int dim>
  std::string describe(const Run<dim> &run, const Assessment<dim> &assessment);
} // namespace mdgice::internal
