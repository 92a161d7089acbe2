#pragma once

#include <mdgice/app/input/case.h>
#include <mdgice/app/run_options.h>
#include <mdgice/io/trajectory_results.h>

namespace mdgice::internal
{
  /// A trajectory before it is solved.
  struct TrajectoryCases
  {
    TrajectoryRun run;

    /// One for each point, unless it is skipped. At least one is not.
    std::vector<std::optional<AnyCase>> cases;

    /// A line for the screen.
    std::string description;
  };

  /// Makes the case of every row, so that bad input shows before any is solved. Throws InputError.
  TrajectoryCases make_trajectory_cases(const std::vector<Assignment> &assignments,
                                        const std::filesystem::path &file,
                                        const RunOptions &options);
} // namespace mdgice::internal
