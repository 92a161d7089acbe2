#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace mdgice::internal
{
  /// One row of a trajectory, in SI units. It has an altitude, or a temperature and either a
  /// density or a pressure, or both.
  struct TrajectoryRow
  {
    /// The file and the line, for messages.
    std::string place;

    double time = 0;

    /// If the table has only a `mach` number, this is the speed that it means in air.
    double velocity = 0;
    std::optional<double> mach;

    std::optional<double> altitude;
    std::optional<double> density;
    std::optional<double> pressure;
    std::optional<double> temperature;

    /// In degrees; zero if the table has none.
    double angle_of_attack = 0;

    /// sqrt(rho) v^3, to which the laminar heating of a cold wall is about proportional.
    double heating_scale() const;
  };

  /// Reads the decoded `text` of `file`. `columns` are the user's choices, which messages say are
  /// at `place`. Throws InputError.
  std::vector<TrajectoryRow> read_trajectory(std::string_view text, const std::string &file,
                                             const std::string &columns = "",
                                             const std::string &place = "");

  /// The indices of some rows, the first, the last and the hottest among them, on which the
  /// trapezoidal rule has the integral of heating_scale() to within the relative `tolerance`.
  std::set<std::size_t> thin_trajectory(const std::vector<TrajectoryRow> &rows, double tolerance);
} // namespace mdgice::internal
