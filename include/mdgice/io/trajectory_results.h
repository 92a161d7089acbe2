#pragma once

#include <mdgice/flight/heat_pulse.h>
#include <mdgice/problems/assessment.h>

#include <set>

namespace mdgice::internal
{
  /// A trajectory, as far as it has been solved.
  struct TrajectoryRun
  {
    /// The case's name, and every parameter in force. Any text will do.
    std::string name;
    std::string parameters;

    /// The report, which users pass on, leaves these out of every path.
    std::set<std::string> input_folders;

    std::vector<FlightPoint> points;

    /// Converged only if every point did that was not skipped.
    Status status = Status::interrupted;
    std::string reason;
    std::vector<std::string> warnings;

    /// The relative error that the case allows a point's stagnation heating.
    double accuracy = 0;
    std::vector<Check> checks;
    double seconds = 0;
  };

  /// The name of the folder that holds the results of a point.
  std::string point_folder(std::size_t index);

  /// Writes trajectory.csv alone, which is quick. Throws OutputError.
  void write_trajectory_table(const std::filesystem::path &folder, const TrajectoryRun &run);

  /// Writes every file of the whole trajectory, summary.json last. Throws OutputError.
  void write_trajectory_results(const std::filesystem::path &folder, const TrajectoryRun &run,
                                const WallHistory &history);

  /// The closing lines for the screen.
  std::string describe(const TrajectoryRun &run, const WallHistory &history);
} // namespace mdgice::internal
