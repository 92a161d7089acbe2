#include "interruption.h"

#include <mdgice/app/run/driver.h>
#include <mdgice/app/series/series.h>
#include <mdgice/app/solve.h>
#include <mdgice/base/collectives.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/parallel.h>
#include <mdgice/base/version.h>
#include <mdgice/io/files.h>

#include <csignal>
#include <iostream>

namespace
{
  using namespace mdgice;
  using namespace mdgice::internal;
  using Action = CommandLine::Action;

  enum ExitStatus
  {
    success = 0,
    other_failure = 1,
    bad_input = 2,
    no_trusted_answer = 3
  };

  std::vector<Assignment> read_assignments(const CommandLine &command)
  {
    std::vector<Assignment> assignments;
    if (command.action != Action::print_parameters || !command.case_file.empty())
      assignments = read_case_file(command.case_file);
    assignments.insert(assignments.end(), command.overrides.begin(), command.overrides.end());
    return assignments;
  }

  /// Returns whether the case is valid or, if it was to be solved, converged.
  bool run_command(const CommandLine &command)
  {
    const ThreadLimit threads(count_threads(command.run));
    const std::vector<Assignment> assignments = read_assignments(command);
    if (const std::unique_ptr<Series> series = make_series(assignments, command))
    {
      if (command.action == Action::solve)
        return series->solve();
      series->check();
      return true;
    }

    const auto input = mdgice::Case::from(assignments, command.case_file);
    if (command.action == Action::check)
    {
      check(input, command.run);
      return true;
    }
    return (input.dimension() == 2 ? solve<2>(input, command.run).status
                                   : solve<3>(input, command.run).status) == Status::converged;
  }

  ExitStatus run(const CommandLine &command)
  {
    switch (command.action)
    {
    case Action::solve:
      // A closed pipe, as after `| head`, must not end the run.
      std::signal(SIGPIPE, SIG_IGN);
      claim_blas_buffer();
      return run_command(command) ? success : no_trusted_answer;
    case Action::check:
      run_command(command);
      std::cout << "The input is valid.\n";
      break;
    case Action::help:
      std::cout << help_text();
      break;
    case Action::version:
      std::cout << "mdgice " << version() << '\n';
      break;
    case Action::print_parameters:
      std::cout << Parameters(read_assignments(command), command.case_file.string()).print(true);
      break;
    case Action::print_manual:
      std::cout << parameter_manual();
      break;
    }
    if (!std::cout.flush())
      throw OutputError("The standard output cannot be written. Check the space on its disk.");
    return success;
  }

  /// The exit status and the message for the exception that is being handled.
  RankFailure explain_exception()
  {
    const std::string defect =
        "mdgice met a defect of its own. Please report it, with the case file";
    try
    {
      throw;
    }
    catch (const InputError &error)
    {
      return {bad_input, error.what()};
    }
    catch (const SolverError &error)
    {
      return {no_trusted_answer, error.what()};
    }
    catch (const OutputError &error)
    {
      return {other_failure, error.what()};
    }
    catch (const std::system_error &error)
    {
      return {other_failure, std::string("The system refused a request: ") + error.what() + "."};
    }
    catch (const std::bad_alloc &)
    {
      return {other_failure, "The memory ran out. Free some, or use fewer cells or a lower "
                             "degree. --restart continues from the last checkpoint."};
    }
    catch (const std::exception &error)
    {
      return {other_failure, defect + " and this: " + error.what()};
    }
    catch (...)
    {
      return {other_failure, defect + "."};
    }
  }

  /// Only the first rank prints.
  void mute_later_ranks(const Ranks &ranks)
  {
    if (ranks.rank() > 0)
      for (std::FILE *stream : {stdout, stderr})
        static_cast<void>(std::freopen("/dev/null", "w", stream) != nullptr);
  }
} // namespace

int main(const int argc, const char *const *argv)
{
  Ranks ranks;
  RankFailure failure;
  try
  {
    ranks = Ranks::world();
    mute_later_ranks(ranks);
    CommandLine command = parse_command_line({argv + 1, argv + argc});
    command.run.resources.ranks = ranks;
    command.run.should_stop = has_stop_signal;
    const ExitStatus status = run(command);
    barrier(ranks);
    return status;
  }
  catch (const RankFailure &elsewhere)
  {
    failure = elsewhere;
  }
  catch (...)
  {
    failure = share_failure(ranks, explain_exception());
  }
  std::cerr << "Error: " << failure.message << '\n';
  return failure.status;
}
