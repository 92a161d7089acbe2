#pragma once

#include <mdgice/problems/assessment.h>

#include <nlohmann/json.hpp>

namespace mdgice::internal
{
  nlohmann::ordered_json checks_json(const std::vector<Check> &checks);

  /// The text of summary.json.
  template <int dim>
  std::string summary_json(const Run<dim> &run, const Assessment<dim> &assessment);
} // namespace mdgice::internal
