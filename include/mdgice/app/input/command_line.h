#pragma once

#include <mdgice/app/input/case_file.h>
#include <mdgice/app/run_options.h>

namespace mdgice::internal
{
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
  };

  /// `arguments` are those after the program's name. Throws InputError.
  CommandLine parse_command_line(const std::vector<std::string> &arguments);

  std::string help_text();
} // namespace mdgice::internal
