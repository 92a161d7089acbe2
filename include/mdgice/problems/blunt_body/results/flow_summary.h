#pragma once

#include <mdgice/problems/run.h>

namespace mdgice::internal
{
  /// What was solved, and how: each a label and a phrase.
  using Facts = std::vector<std::pair<std::string, std::string>>;

  /// What the output files say of a run's flow. With it, their writers need not know a gas.
  struct FlowSummary
  {
    Facts facts;
    std::string gas_name;
    Conditions conditions;
    std::array<double, 3> direction;

    /// In Pa and K. There is a temperature only if the whole wall has it.
    double pressure;
    std::optional<double> wall_temperature;
    bool wall_takes_heat;
    bool wall_slips;
    bool is_plane;

    /// The definition of the Stanton number, the units of the loads, and the walls they are for.
    std::string stanton_number;
    std::string force_unit;
    std::string heat_unit;
    std::string loaded_walls;
  };

  /// For the run of a gas.
  template <int dim>
  FlowSummary summarize_flow(const Run<dim> &run);
} // namespace mdgice::internal
