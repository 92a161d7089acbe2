#pragma once

#include <mdgice/problems/assessment.h>

namespace mdgice::internal
{
  /// Whether the case's models fit its flow: transition, the gas's radiation, and ions.
  template <int dim>
  std::vector<Check> model_checks(const Run<dim> &run, const Assessment<dim> &assessment);
} // namespace mdgice::internal
