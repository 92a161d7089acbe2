#pragma once

#include <mdgice/app/input/command_line.h>
#include <mdgice/app/run/progress.h>
#include <mdgice/io/files.h>

#include <chrono>

/// The screen, the clock, the threads and the folder of a run, as its options give them.
namespace mdgice::internal
{
  /// The stream that the options ask for. It may be one that drops everything.
  std::ostream &screen(const RunOptions &options);

  /// The threads of this rank, or zero for all cores.
  int count_threads(const RunOptions &options);

  /// Whether any rank has been asked to stop. All must call it.
  bool is_interrupted(const RunOptions &options);

  /// Keeps other runs out of the output folder. The first rank holds the lock for all.
  std::optional<FolderLock> lock_folder(const RunOptions &options);

  /// Whether this rank writes files.
  bool writes(const RunOptions &options);

  void print(const RunOptions &options, const std::vector<std::string> &lines);
  void warn(const RunOptions &options, const std::string &warning);
  Progress::Style progress_style(const RunOptions &options);

  using Clock = std::chrono::steady_clock;

  inline double seconds_since(const Clock::time_point start)
  {
    return std::chrono::duration<double>(Clock::now() - start).count();
  }
} // namespace mdgice::internal
