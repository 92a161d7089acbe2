#pragma once

#include <mdgice/aero/diagnostics.h>
#include <mdgice/problems/assessment.h>

namespace mdgice::internal
{
  /// All the checks of a gas flow, with causes before their effects.
  template <int dim>
  std::vector<Check> flow_checks(const Run<dim> &run, const Surface<dim> &surface,
                                 const Diagnostics &diagnostics);
} // namespace mdgice::internal
