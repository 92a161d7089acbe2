#pragma once

#include <mdgice/aero/surface.h>
#include <mdgice/problems/assessment.h>

namespace mdgice::internal
{
  /// The ways in which a gas flow lies outside the model, or its set-up is doubtful.
  template <int dim>
  std::vector<std::string> flow_warnings(const Run<dim> &run, const Surface<dim> &surface);
} // namespace mdgice::internal
