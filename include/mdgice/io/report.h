#pragma once

#include <mdgice/io/tables.h>
#include <mdgice/io/trajectory_results.h>
#include <mdgice/problems/blunt_body/results/headline.h>

namespace mdgice::internal
{
  /// The text of a run's report.html. The sampled `lines` are in the solver's frame.
  template <int dim>
  std::string report_html(const Run<dim> &run, const Assessment<dim> &assessment,
                          const NamedTables &lines);

  /// The text of a trajectory's report.html.
  std::string report_html(const TrajectoryRun &run, const WallHistory &history,
                          const std::vector<Figure> &figures);
} // namespace mdgice::internal
