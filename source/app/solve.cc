#include <mdgice/app/run/driver.h>
#include <mdgice/app/solve.h>
#include <mdgice/base/parallel.h>

namespace mdgice
{
  struct internal::CaseData
  {
    AnyCase any;
  };

  namespace
  {
    void check_options(const RunOptions &options)
    {
      if (options.folder.empty() && (options.restart || !options.restart_from.empty()))
        throw InputError("A restart needs a folder for its results. Set RunOptions::folder.");
    }
  } // namespace

  Case::Case(const std::filesystem::path &file, const std::vector<std::string> &entries,
             const Models &models)
  {
    std::vector<internal::Assignment> assignments;
    if (!file.empty())
      assignments = internal::read_case_file(file);
    for (const std::string &entry : entries)
      assignments.push_back(internal::read_argument("the entry", entry));
    *this = from(assignments, file.empty() ? "case" : file, models);
  }

  Case Case::from(const std::vector<internal::Assignment> &assignments,
                  const std::filesystem::path &file, const Models &models)
  {
    const std::string trajectory = "Flow/Trajectory file";
    if (const internal::Parameters given(assignments, file.string(), models); given.has(trajectory))
      given.refuse(trajectory, "makes many cases. Give each of its points as a Case of its own.");
    Case result;
    result.contents = std::make_shared<internal::CaseData>(
        internal::CaseData{internal::make_case(assignments, file, nullptr, models)});
    return result;
  }

  int Case::dimension() const
  {
    return std::holds_alternative<internal::Case<2>>(contents->any) ? 2 : 3;
  }

  template <int dim>
  Result<dim> solve(const Case &input, const RunOptions &options)
  {
    if (const std::string own = std::to_string(input.dimension()); input.dimension() != dim)
      throw InputError("The case has " + own + " dimensions. Call solve<" + own + ">().");
    check_options(options);
    const internal::ThreadLimit threads(internal::count_threads(options));
    const auto &problem_case = std::get<internal::Case<dim>>(input.data().any);
    internal::introduce_case(problem_case, options);
    const internal::FinishedRun<dim> finished = internal::run_case(problem_case, options);
    const auto &[run, assessment] = finished;
    return {assessment.status,   assessment.reason,  assessment.checks,
            assessment.warnings, assessment.surface, run.outcome.error_estimate,
            run.solution,        run.quantities,     run.gas,
            run.history};
  }

  void check(const Case &input, const RunOptions &options)
  {
    check_options(options);
    const internal::ThreadLimit threads(internal::count_threads(options));
    std::visit(
        [&](const auto &problem_case)
        {
          internal::introduce_case(problem_case, options);
          internal::check_case(problem_case, options);
        },
        input.data().any);
  }

  template Result<2> solve(const Case &, const RunOptions &);
  template Result<3> solve(const Case &, const RunOptions &);
} // namespace mdgice
