#include <mdgice/app/run/surroundings.h>
#include <mdgice/base/collectives.h>

#include <unistd.h>

#include <iostream>
#include <thread>

namespace mdgice::internal
{
  std::ostream &screen(const RunOptions &options)
  {
    thread_local std::ostream nowhere(nullptr);
    if (!options.show_progress)
      return nowhere;
    return options.screen != nullptr ? *options.screen : std::cout;
  }

  /// Ranks that a launcher has not bound to cores of their own share the machine's.
  int count_threads(const RunOptions &options)
  {
    const int n_ranks = options.resources.ranks.size_on_machine();
    if (options.threads > 0 || n_ranks == 1)
      return options.threads;
    return std::max(1, static_cast<int>(std::thread::hardware_concurrency()) / n_ranks);
  }

  bool is_interrupted(const RunOptions &options)
  {
    return maximum(options.resources.ranks, options.should_stop && options.should_stop() ? 1 : 0) >
           0;
  }

  std::optional<FolderLock> lock_folder(const RunOptions &options)
  {
    std::optional<FolderLock> lock;
    if (writes(options))
      lock.emplace(options.folder);
    barrier(options.resources.ranks);
    return lock;
  }

  void print(const RunOptions &options, const std::vector<std::string> &lines)
  {
    for (const std::string &line : lines)
      screen(options) << line << '\n';
    screen(options).flush();
  }

  void warn(const RunOptions &options, const std::string &warning)
  {
    if (options.show_progress)
      (options.screen != nullptr ? *options.screen : std::cerr) << "Warning: " << warning << '\n';
  }

  bool writes(const RunOptions &options)
  {
    return options.resources.ranks.rank() == 0 && !options.folder.empty();
  }

  Progress::Style progress_style(const RunOptions &options)
  {
    if (options.verbose)
      return Progress::Style::verbose;
    // A rank's output always looks like a terminal, wherever the launcher sends it.
    const bool is_terminal = options.screen == nullptr && isatty(STDOUT_FILENO) != 0 &&
                             options.resources.ranks.size() == 1;
    return is_terminal ? Progress::Style::terminal : Progress::Style::log;
  }
} // namespace mdgice::internal
