#include <mdgice/app/input/case_identity.h>
#include <mdgice/app/input/geometry/fitted_geometry.h>
#include <mdgice/app/run/output_folder.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/mesh/fitted_shock.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    bool is_there(const fs::path &file)
    {
      std::error_code error;
      return fs::exists(file, error);
    }

    /// The parameters in a folder's checkpoint; empty unless it has a readable one.
    template <int dim>
    std::string checkpoint_record(const fs::path &folder)
    {
      try
      {
        const std::string text = read_checkpoint<dim>(folder / checkpoint_name).parameters;
        return is_parameter_record(text) ? text : "";
      }
      catch (const InputError &)
      {
        return {};
      }
    }

    /// Describes the folder's results if they are of a case other than `now`; else it is empty.
    std::string other_results(const fs::path &folder, const std::string &before,
                              const std::string &now)
    {
      const std::array results = {checkpoint_name, "summary.json", "solution.vtu",  "surface.csv",
                                  "history.csv",   "report.html",  "trajectory.csv"};
      if (before.empty() || std::none_of(results.begin(), results.end(),
                                         [&](const char *name) { return is_there(folder / name); }))
        return {};
      const std::vector<Difference> differences = compare_cases(before, now);
      return differences.empty() ? "" : "another case's results (" + describe(differences) + ")";
    }

    /// The file that --restart-from names, if any.
    fs::path restart_source(const RunOptions &options)
    {
      std::error_code error;
      return fs::is_directory(options.restart_from, error) ? options.restart_from / checkpoint_name
                                                           : options.restart_from;
    }

    /// Returns whether the checkpoint is of the very same case.
    template <int dim>
    bool load_checkpoint(const Case<dim> &problem_case, const fs::path &file, Start<dim> &start,
                         const bool is_neighbour = false)
    {
      start.checkpoint = read_checkpoint<dim>(file);
      const std::string subject = "The checkpoint " + quote(file.string());
      if (!is_parameter_record(start.checkpoint->parameters))
        throw InputError(subject + " does not say which case it belongs to. Start afresh.");
      // It matters how the shock is solved, and not whether the case or the program chose that.
      const bool has_same_shock = has_fitted_shock(start.checkpoint->solution.mesh->domain()) ==
                                      problem_case.geometry.fitting.has_value() &&
                                  (recorded_values(start.checkpoint->parameters)["Solver/Shock"] ==
                                   "captured") == problem_case.geometry.capturing.has_value();
      const std::vector<Difference> differences =
          compare_cases(start.checkpoint->parameters, problem_case.parameters,
                        has_same_shock ? "Solver/Shock" : "");
      if (!is_neighbour && !can_continue(differences))
        throw InputError(subject + " belongs to another case: " + describe(differences) +
                         ". A restart may change only the Mach number, the Reynolds number, the "
                         "wall temperature and the degree. Undo the change, or start afresh in "
                         "another folder.");
      // An automatic shock is fitted or resolved according to the Reynolds number, and a solution
      // of one kind cannot start the other.
      if (has_fitted_shock(start.checkpoint->solution.mesh->domain()) !=
          problem_case.geometry.fitting.has_value())
      {
        start.checkpoint.reset();
        start.notes.push_back("Starting afresh: " + file.string() +
                              " has the other kind of shock, fitted or resolved.");
        return false;
      }
      start.notes.push_back("Continuing from " + file.string() +
                            (differences.empty() ? "" : ": " + describe(differences)) + ".");
      return differences.empty();
    }
  } // namespace

  template <int dim>
  std::optional<Case<dim>> with_captured_shocks(const Case<dim> &problem_case)
  {
    try
    {
      if (dim == 2 && problem_case.has_automatic_shock && !problem_case.is_in_flight)
        return problem_case.with_entry("Solver/Shock=captured");
    }
    catch (const InputError &)
    {
      // An entry or the body rules that out.
    }
    return {};
  }

  template <int dim>
  Case<dim> case_as_stored(Case<dim> problem_case, const RunOptions &options)
  {
    // The folder may hold a run of this case that has turned to captured shocks.
    if (const std::string record =
            options.restart ? read_record(options.folder / parameters_name) : "";
        problem_case.geometry.fitting && recorded_values(record)["Solver/Shock"] == "captured")
      if (auto captured = with_captured_shocks(problem_case);
          captured && can_continue(compare_cases(record, captured->parameters)))
      {
        captured->has_stored_shock = true;
        return *captured;
      }

    const fs::path own = options.folder / checkpoint_name;
    const fs::path file = options.restart && is_there(own) ? own : restart_source(options);
    if (options.is_from_neighbour || options.folder.empty() || !is_there(file))
      return problem_case;

    const Checkpoint<dim> checkpoint = read_checkpoint<dim>(file);
    // The first format knew only a perfect gas.
    const std::string gas =
        recorded_values(checkpoint.parameters).emplace("Gas/Model", "perfect").first->second;
    if (problem_case.has_automatic_gas && is_among(name_key(gas), "perfect equilibriumair") &&
        gas != recorded_values(problem_case.parameters)["Gas/Model"])
      problem_case = problem_case.with_entry("Gas/Model=" + gas).value_or(problem_case);

    const bool was_fitted = has_fitted_shock(checkpoint.solution.mesh->domain());
    if (!problem_case.has_automatic_shock ||
        was_fitted == problem_case.geometry.fitting.has_value())
      return problem_case;
    // The second number of the stored goal is its Reynolds number.
    const std::vector<double> &goal = checkpoint.solver.list("goal");
    if (goal.size() < 2 || (goal[1] >= fitting_reynolds_number) == was_fitted)
      return problem_case;
    std::optional<Case<dim>> other =
        problem_case.with_entry(was_fitted ? "Solver/Shock=fitted" : "Solver/Shock=resolved");
    if (other)
      other->has_stored_shock = true;
    return other.value_or(problem_case);
  }

  template <int dim>
  Start<dim> plan_start(const Case<dim> &problem_case, const RunOptions &options)
  {
    const fs::path &folder = options.folder;
    const std::string record = read_record(folder / parameters_name);
    std::error_code error;
    if (record.empty() && fs::equivalent(problem_case.file, folder / parameters_name, error))
      throw InputError("The run would write its parameters over the case file " +
                       quote(problem_case.file.string()) +
                       ". Choose another folder with --output.");

    Start<dim> start;
    const fs::path source = restart_source(options);
    const bool has_checkpoint = is_there(folder / checkpoint_name);
    const bool restarts =
        has_checkpoint &&
        (options.restart || fs::equivalent(source, folder / checkpoint_name, error));
    if (restarts)
      start.resumes = load_checkpoint(problem_case, folder / checkpoint_name, start);

    // The checkpoint's parameters count first, since the user may have edited parameters.prm.
    const std::string stored =
        start.checkpoint ? start.checkpoint->parameters : checkpoint_record<dim>(folder);
    FileNames earlier = files_written_by(stored);
    if (record.empty())
      earlier.erase(parameters_name);
    earlier.merge(files_written_by(record));
    if (sweep_files(folder).count("report.html") > 0)
      earlier.insert("report.html");
    protect_files(folder, files_written_by(problem_case.parameters), earlier,
                  problem_case.parameters);
    start.stale_files = earlier;
    for (const char *name : {parameters_name, checkpoint_name, "stages", "stages.pvd"})
      start.stale_files.erase(name);
    if (restarts)
      return start;

    const std::string &before = stored.empty() ? record : stored;
    std::string contents = other_results(folder, before, problem_case.parameters);
    if (!contents.empty() && recorded_values(before)["Solver/Shock"] == "captured")
      if (const auto captured = with_captured_shocks(problem_case))
        contents = other_results(folder, before, captured->parameters);
    if (!contents.empty())
    {
      if (!options.overwrite)
        throw InputError("The folder " + quote(folder.string()) + " holds " + contents +
                         ". Choose another folder with --output, or give --overwrite.");
      start.notes.push_back("Overwriting " + contents + ".");
      start.stale_files.insert(checkpoint_name);
    }

    if (!source.empty())
      load_checkpoint(problem_case, source, start, options.is_from_neighbour);
    else if (options.restart)
      start.notes.push_back("There is no checkpoint in " + folder.string() +
                            " yet, so the run starts afresh.");
    else if (has_checkpoint && contents.empty())
      start.notes.emplace_back("Starting this case afresh; --restart would continue its last run.");
    return start;
  }

  template std::optional<Case<2>> with_captured_shocks(const Case<2> &);
  template std::optional<Case<3>> with_captured_shocks(const Case<3> &);
  template Case<2> case_as_stored(Case<2>, const RunOptions &);
  template Case<3> case_as_stored(Case<3>, const RunOptions &);
  template Start<2> plan_start(const Case<2> &, const RunOptions &);
  template Start<3> plan_start(const Case<3> &, const RunOptions &);
} // namespace mdgice::internal
