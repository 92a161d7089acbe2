#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mdgice::internal
{
  /// One row of a trajectory, in SI units. It has an altitude, or a density and a temperature, or
  /// all three.
  struct TrajectoryRow
  {
    /// The file and the line, for messages.
    std::string place;
    double time = 0;
    double velocity = 0;
    std::optional<double> altitude;
    std::optional<double> density;
    std::optional<double> temperature;
  };

  /// Reads the decoded `text` of `file`. Throws InputError.
  std::vector<TrajectoryRow> read_trajectory(std::string_view text, const std::string &file);
} // namespace mdgice::internal
