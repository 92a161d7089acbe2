#pragma once

#include <mdgice/io/trajectory_results.h>
#include <mdgice/problems/blunt_body/results/headline.h>

namespace mdgice::internal
{
  /// The peaks and the heat load. There are none unless a point was solved.
  std::vector<Figure> trajectory_figures(const TrajectoryRun &run, const WallHistory &history);

  /// The text of a trajectory's report.html.
  std::string trajectory_report(const TrajectoryRun &run, const WallHistory &history);
} // namespace mdgice::internal
