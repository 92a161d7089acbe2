#pragma once

#include <mdgice/aero/assessment.h>

namespace mdgice::internal
{
  /// The text of summary.json.
  template <int dim>
  std::string summary_json(const Run<dim> &run, const Assessment<dim> &assessment);
} // namespace mdgice::internal
