#include "solver_start.h"
#include "variants.h"

#include <mdgice/app/input/case_identity.h>
#include <mdgice/app/run/case_size.h>
#include <mdgice/app/run/driver.h>
#include <mdgice/app/run/output_folder.h>
#include <mdgice/app/run/progress.h>
#include <mdgice/base/collectives.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/version.h>
#include <mdgice/io/files.h>
#include <mdgice/io/results.h>

#include <ostream>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    Start<dim> find_start(const Case<dim> &problem_case, const RunOptions &options)
    {
      return options.folder.empty() ? Start<dim>() : plan_start(problem_case, options);
    }

    /// One run of a case in its folder. It follows the solver, to show and to save it.
    template <int dim>
    class Driver : public Observer
    {
    public:
      Driver(const Case<dim> &problem_case, const RunOptions &options, const Start<dim> &start)
          : problem_case(problem_case)
          , options(options)
          , solver(start_solver(problem_case, options, start))
      {
        run.name = problem_case.name;
        run.parameters = problem_case.parameters;
        run.input_folders = input_folders(run.parameters, problem_case.file);
        run.body = problem_case.geometry.description;
        run.version = version();
        run.lines = problem_case.lines;
        run.own_checks = problem_case.own_checks;
        run.frame = problem_case.geometry.frame;
        run.wall_nodes = problem_case.geometry.wall_nodes;
        run.outline = problem_case.geometry.outline;
        if (const auto &capturing = problem_case.geometry.capturing)
          run.captured =
              capturing->region(problem_case.problem->gas_flow(solver.stage())->flow()).wall;
        run.accuracy = problem_case.settings.accuracy;
        run.moment_centre = problem_case.moment_centre;
        run.must_stay_laminar = problem_case.must_stay_laminar;
        run.estimates_radiation = problem_case.estimates_radiation;
        run.gauges = problem_case.gauges;
        run.profiles = problem_case.profiles;
        run.frontal_width = problem_case.geometry.frontal_width;
        run.wall_accuracy = problem_case.settings.wall_accuracy;
        if (start.checkpoint && start.resumes)
        {
          run.stages = start.checkpoint->stages;
          const auto &numbers = start.checkpoint->driver.numbers;
          if (const auto stored = numbers.find("seconds");
              stored != numbers.end() && stored->second.size() == 1)
            last_checkpoint = earlier_seconds = stored->second[0];
        }
        if (writes(options))
          prepare_folder(start);
      }

      FinishedRun<dim> solve()
      {
        progress.emplace(screen(options), progress_style(options), problem_case.is_gas);
        try
        {
          run.outcome = solver.run(*this);
          if (run.outcome.error_estimate)
            *run.outcome.error_estimate += run.outline.given.heating_doubt;
        }
        catch (const SolverError &error)
        {
          run.outcome.reason = error.what();
        }
        progress.reset();
        save_checkpoint();

        update_run();
        run.peak_memory = maximum(options.resources.ranks, peak_memory());
        Assessment<dim> assessment = assess(run);
        assessment.warnings.insert(assessment.warnings.begin(), problem_case.warnings.begin(),
                                   problem_case.warnings.end());
        add_turbulent_wall(problem_case, options, assessment);
        run.seconds = seconds();
        // The verdict comes first, so that a full disk cannot take it too.
        screen(options) << '\n' << describe(run, assessment) << std::flush;
        if (writes(options))
          write_results(options.folder, run, assessment);
        barrier(options.resources.ranks);
        if (!options.folder.empty())
          print(options,
                {"The results are in " + options.folder.string() + "; start with report.html."});
        return {run, assessment};
      }

      bool iteration_done(const IterationReport &report) override
      {
        progress->show_iteration(report, seconds());
        if (seconds() >= last_checkpoint + problem_case.checkpoint_interval)
          save_checkpoint();
        return !is_interrupted(options);
      }

      void stage_done(const IterationReport &last, const bool accepted) override
      {
        progress->show_stage(last, accepted, seconds());
        if (accepted && writes(options))
        {
          update_run();
          add_stage(options.folder, run, last);
        }
        save_checkpoint();
      }

    private:
      double seconds() const { return earlier_seconds + seconds_since(started); }

      /// Wherever this is cut short, the folder's files do not pass for another case's.
      void prepare_folder(const Start<dim> &start)
      {
        remove_results(options.folder, start.stale_files);
        write_atomically(options.folder / parameters_name, run.parameters);
        if (run.stages.empty())
        {
          update_run();
          IterationReport first;
          first.degree = run.solution.degree;
          first.conditions = solver.stage().conditions;
          add_stage(options.folder, run, first);
        }
      }

      void update_run()
      {
        run.solution = solver.solution();
        run.gas = problem_case.problem->gas_flow(solver.stage());
        run.quantities = problem_case.quantities(solver.stage());
        run.history = solver.history();
        run.seconds = seconds();
      }

      void save_checkpoint()
      {
        if (!writes(options))
          return;
        Record own;
        own.numbers["seconds"] = {seconds()};
        write_checkpoint<dim>(options.folder / checkpoint_name,
                              {solver.solution(), solver.save(), own, run.parameters, run.stages});
        last_checkpoint = seconds();
      }

      const Case<dim> &problem_case;
      const RunOptions &options;
      Clock::time_point started = Clock::now();
      double earlier_seconds = 0;
      double last_checkpoint = 0;
      StageLoop<dim> solver;
      Run<dim> run;
      std::optional<Progress> progress;
    };

    template <int dim>
    FinishedRun<dim> run_once(const Case<dim> &given, const RunOptions &options)
    {
      Case<dim> problem_case = case_as_stored(given, options);
      if (problem_case.has_stored_shock)
        print(options,
              {"The checkpoint's shock is " +
               recorded_values(problem_case.parameters)["Solver/Shock"] + ", and stays so."});
      if (problem_case.has_automatic_gas != given.has_automatic_gas)
        print(options, {"The checkpoint's gas is " +
                        recorded_values(problem_case.parameters)["Gas/Model"] + ", and stays so."});
      const std::optional<FolderLock> lock = lock_folder(options);
      const Start<dim> start = find_start(problem_case, options);
      const std::string source = start.checkpoint ? start.notes.back() : "";
      if (broadcast(options.resources.ranks, source) != source)
        throw InputError(
            "Not all ranks find the checkpoint. Choose a folder that all machines see.");
      barrier(options.resources.ranks);
      is_interrupted(options);
      print(options, start.notes);
      if (problem_case.transition && problem_case.transition->onset_reynolds_number)
        find_onsets(problem_case, options);
      Driver<dim> driver(problem_case, options, start);
      return driver.solve();
    }
  } // namespace

  template <int dim>
  void introduce_case(const Case<dim> &problem_case, const RunOptions &options)
  {
    if (broadcast(options.resources.ranks, problem_case.parameters) != problem_case.parameters)
      throw InputError("The ranks read different cases from " + problem_case.file.string() +
                       ". Put it, and the files that it names, where all machines see the same.");
    print(options, {"Case        " + problem_case.file.string()});
    print(options, problem_case.description);
    // These come first, since one may tell why a case is too large.
    for (const std::string &warning : problem_case.warnings)
      warn(options, warning);
    print(options, check_size(problem_case, usable_memory(), options.resources).lines);
  }

  template <int dim>
  void check_case(const Case<dim> &given, const RunOptions &options)
  {
    const Case<dim> problem_case = case_as_stored(given, options);
    Start<dim> start;
    try
    {
      start = find_start(problem_case, options);
    }
    catch (const InputError &error)
    {
      // Results in the way are no fault of the case, but a checkpoint that does not fit is.
      if (options.restart || !options.restart_from.empty())
        throw;
      warn(options, error.what());
    }
    make_solver(problem_case, options, start);
  }

  template <int dim>
  FinishedRun<dim> run_case(const Case<dim> &given, const RunOptions &options)
  {
    FinishedRun<dim> finished = run_once(given, options);
    if (finished.run.outcome.status != Outcome::Status::not_converged || finished.run.captured ||
        options.is_from_neighbour || !given.geometry.fitting)
      return finished;
    const std::optional<Case<dim>> captured = with_captured_shocks(given);
    if (!captured)
      return finished;
    print(options, {"", "One bow shock does not hold this flow, so its shocks are captured."});
    if (writes(options))
      remove_results(options.folder, files_written_by(finished.run.parameters));
    barrier(options.resources.ranks);
    RunOptions afresh = options;
    afresh.restart = false;
    afresh.restart_from.clear();
    return run_once(*captured, afresh);
  }

  template FinishedRun<2> run_case(const Case<2> &, const RunOptions &);
  template FinishedRun<3> run_case(const Case<3> &, const RunOptions &);
  template void introduce_case(const Case<2> &, const RunOptions &);
  template void introduce_case(const Case<3> &, const RunOptions &);
  template void check_case(const Case<2> &, const RunOptions &);
  template void check_case(const Case<3> &, const RunOptions &);
} // namespace mdgice::internal
