#include <mdgice/app/driver.h>
#include <mdgice/app/sweep.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/parallel.h>
#include <mdgice/base/version.h>
#include <mdgice/output/files.h>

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
  bool run_case(const CommandLine &command)
  {
    const ThreadLimit threads(command.threads);
    if (!command.sweeps.empty())
      return run_sweep(read_assignments(command), command);

    const Case<2> problem_case = make_case(read_assignments(command), command.case_file);
    introduce_case(problem_case);
    if (command.action == Action::solve)
      return solve_case(problem_case, command.run).assessment.status == Status::converged;
    check_case(problem_case, command.run);
    return true;
  }

  ExitStatus run(const CommandLine &command)
  {
    switch (command.action)
    {
    case Action::solve:
      return run_case(command) ? success : no_trusted_answer;
    case Action::check:
      run_case(command);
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

  ExitStatus fail(const ExitStatus status, const std::string &message)
  {
    std::cerr << "Error: " << message << '\n';
    return status;
  }
} // namespace

int main(const int argc, const char *const *argv)
{
  const std::string defect = "mdgice met a defect of its own. Please report it, with the case file";
  try
  {
    return run(parse_command_line({argv + 1, argv + argc}));
  }
  catch (const InputError &error)
  {
    return fail(bad_input, error.what());
  }
  catch (const SolverError &error)
  {
    return fail(no_trusted_answer, error.what());
  }
  catch (const OutputError &error)
  {
    return fail(other_failure, error.what());
  }
  catch (const std::system_error &error)
  {
    return fail(other_failure, std::string("The system refused a request: ") + error.what() + ".");
  }
  catch (const std::bad_alloc &)
  {
    return fail(other_failure, "The memory ran out. Free some, or use fewer cells or a lower "
                               "degree. --restart continues from the last checkpoint.");
  }
  catch (const std::exception &error)
  {
    return fail(other_failure, defect + " and this: " + error.what());
  }
  catch (...)
  {
    return fail(other_failure, defect + ".");
  }
}
