#pragma once

#include <mdgice/io/trajectory_results.h>

namespace mdgice::internal
{
  /// The text of a trajectory's summary.json.
  std::string summary_json(const TrajectoryRun &run, const WallHistory &history);

  /// A summary marks the other files as complete, so it reaches the disk only after them.
  void write_summary(const std::filesystem::path &folder, const std::string &text);
} // namespace mdgice::internal
