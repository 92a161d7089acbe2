#pragma once

#include <mdgice/app/case_file.h>
#include <mdgice/base/resources.h>

namespace mdgice::internal
{
  /// Where a run writes, what it starts from, how much it says, and what it may use.
  struct RunOptions
  {
    std::filesystem::path folder;

    /// Continue from the checkpoint in `folder`, if there is one.
    bool restart = false;

    /// Otherwise continue from this folder or checkpoint, unless it is empty.
    std::filesystem::path restart_from;

    /// Whether that is known to be the same body in the same gas, whatever its freestream.
    bool is_from_neighbour = false;
    bool overwrite = false;
    bool verbose = false;
    Resources resources;
  };

  struct CommandLine
  {
    enum class Action
    {
      solve,
      check,
      help,
      version,
      print_parameters,
      print_manual
    };

    Action action = Action::solve;
    std::filesystem::path case_file;
    std::vector<Assignment> overrides;

    /// Each value is a list.
    std::vector<Assignment> sweeps;
    RunOptions run;

    /// Zero for all cores.
    int threads = 0;
  };

  /// `arguments` are those after the program's name. Throws InputError.
  CommandLine parse_command_line(const std::vector<std::string> &arguments);

  std::string help_text();
} // namespace mdgice::internal
