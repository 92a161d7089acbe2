#pragma once

#include <mdgice/base/resources.h>

#include <filesystem>
#include <functional>
#include <iosfwd>

namespace mdgice
{
  /// Where a run writes, what it starts from, how much it says, and what it may use. By default it
  /// writes and prints nothing.
  struct RunOptions
  {
    /// For the results and the checkpoints. If it is empty, no file is written.
    std::filesystem::path folder;

    /// Continue from the checkpoint in `folder`, if there is one.
    bool restart = false;

    /// Otherwise continue from this folder or checkpoint, unless it is empty.
    std::filesystem::path restart_from;

    /// Whether that is known to be the same body in the same gas, whatever its freestream.
    bool is_from_neighbour = false;

    /// Allows replacing another case's results.
    bool overwrite = false;

    /// Print the case, a row for each stage and the verdict; if `verbose`, each iteration too.
    bool show_progress = false;
    bool verbose = false;

    /// If set, it is asked before the first iteration and after each. True stops the run in good
    /// order, with the status `interrupted`.
    std::function<bool()> should_stop;

    /// On each rank. Zero shares all cores among the ranks of a machine.
    int threads = 0;
    Resources resources;

    /// If set, what `show_progress` prints goes here, not to the standard output and error.
    std::ostream *screen = nullptr;
  };
} // namespace mdgice
