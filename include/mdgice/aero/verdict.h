#pragma once

#include <string>

namespace mdgice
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
} // namespace mdgice
