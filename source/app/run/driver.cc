#include <mdgice/app/continuation.h>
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

#include <unistd.h>

#include <chrono>
#include <iostream>
#include <thread>

namespace mdgice::internal
{
  namespace
  {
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

    template <int dim>
    Start<dim> find_start(const Case<dim> &problem_case, const RunOptions &options)
    {
      return options.folder.empty() ? Start<dim>() : plan_start(problem_case, options);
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

    using Clock = std::chrono::steady_clock;

    double seconds_since(const Clock::time_point start)
    {
      return std::chrono::duration<double>(Clock::now() - start).count();
    }

    /// Shows a section's stages. A section is quick, so it is neither saved nor interrupted.
    class SectionObserver : public Observer
    {
    public:
      explicit SectionObserver(const RunOptions &options)
          : progress(screen(options), progress_style(options), true)
      {
      }

      bool iteration_done(const IterationReport &report) override
      {
        progress.show_iteration(report, seconds_since(started));
        return true;
      }

      void stage_done(const IterationReport &last, const bool accepted) override
      {
        progress.show_stage(last, accepted, seconds_since(started));
      }

    private:
      Progress progress;
      Clock::time_point started = Clock::now();
    };

    ContinuationSettings with_resources(ContinuationSettings settings, const RunOptions &options)
    {
      settings.resources = options.resources;
      return settings;
    }

    /// From the checkpoint, or else from the initial guess.
    template <int dim>
    StageLoop<dim> make_solver(const Case<dim> &problem_case, const RunOptions &options,
                               const Start<dim> &start)
    {
      ContinuationSettings settings = with_resources(problem_case.settings, options);
      // The solver gets what the outline's points leave of the accuracy, if that is worth trying.
      if (const double rest = settings.accuracy - problem_case.geometry.outline.given.heating_doubt;
          rest > settings.accuracy / 4)
        settings.accuracy = rest;
      const auto &problem = problem_case.problem;
      const auto &checkpoint = start.checkpoint;
      if (const auto &fitting = problem_case.geometry.fitting)
      {
        const auto guide = make_fitting_guide(problem, settings, *fitting, checkpoint.has_value());
        return checkpoint ? StageLoop<dim>(guide, checkpoint->solution, checkpoint->solver)
                          : StageLoop<dim>(guide);
      }
      if constexpr (dim == 2)
        if (const auto &capturing = problem_case.geometry.capturing)
        {
          const auto guide =
              make_capturing_guide(problem->gas_flow(settings.base)->flow(), settings, *capturing);
          return checkpoint ? StageLoop<2>(guide, checkpoint->solution, checkpoint->solver)
                            : StageLoop<2>(guide);
        }
      return checkpoint
                 ? Continuation<dim>(problem, settings, checkpoint->solution, checkpoint->solver)
                 : Continuation<dim>(problem, settings, problem_case.geometry.domain);
    }

    std::optional<Continuation<3>> start_from_section(const Case<3> &problem_case,
                                                      const RunOptions &options)
    {
      const Section &section = *problem_case.section;
      print(options, {"", "First the section, in two dimensions:"});
      Continuation<2> plane(make_flow_problem<2>(section.flow),
                            with_resources(section.settings, options), section.domain);
      {
        SectionObserver observer(options);
        plane.run(observer);
      }
      std::optional<Solution<3>> lifted = lift_flow(plane.solution(), section.third);
      if (!lifted)
      {
        print(options,
              {"", "Revolving the section folds its thin cells, so the run starts from a guess. "
                   "Lower Solver/Section Reynolds number, or use more Geometry/Slices."});
        return {};
      }
      print(options, {"", "Now in three dimensions:"});
      return Continuation<3>(problem_case.problem, with_resources(problem_case.settings, options),
                             std::move(*lifted), plane);
    }

    template <int dim>
    StageLoop<dim> start_solver(const Case<dim> &problem_case, const RunOptions &options,
                                const Start<dim> &start)
    {
      if constexpr (dim == 3)
        if (problem_case.section && !start.checkpoint)
          if (const std::optional<Continuation<3>> lifted =
                  start_from_section(problem_case, options))
            return *lifted;
      return make_solver(problem_case, options, start);
    }

    /// Solves the case with another model of turbulence, and writes no file. Returns nothing if
    /// that is refused or does not converge.
    template <int dim>
    std::optional<FinishedRun<dim>>
    solve_variant(const Case<dim> &problem_case, const RunOptions &options,
                  const std::string &model, const std::string &purpose)
    {
      if (!problem_case.geometry.fitting && !problem_case.geometry.capturing)
        return {};
      print(options, {"", purpose});
      RunOptions quiet;
      quiet.should_stop = options.should_stop;
      quiet.resources = options.resources;
      FinishedRun<dim> finished =
          run_case(problem_case.with_entry("Turbulence/Model=" + model).value(), quiet);
      if (finished.run.outcome.status == Outcome::Status::converged)
        return finished;
      print(options, {"That run did not end. " + finished.assessment.reason});
      return {};
    }

    /// A transition that starts at a laminar Re_theta needs the laminar flow first.
    template <int dim>
    void find_onsets(Case<dim> &problem_case, const RunOptions &options)
    {
      const auto laminar =
          solve_variant(problem_case, options, "laminar",
                        "First the laminar flow, to find the onset of transition.");
      if (!laminar && !is_interrupted(options))
        throw SolverError("There is no laminar flow to find the onset in. Give Turbulence/Onset.");
      if (!laminar)
        return;
      Transition &transition = *problem_case.transition;
      const Units<dim> &units = laminar->run.quantities.units;
      transition.find_onsets(*laminar->assessment.surface, laminar->assessment.boundary_layer,
                             units);
      Stage target = problem_case.settings.base;
      target.conditions = problem_case.problem->target();
      Flow flow = problem_case.problem->gas_flow(target)->flow();
      flow.turbulence->intermittency = transition.intermittency(flow.conditions.reynolds);
      problem_case.problem = make_flow_problem<dim>(flow);
      const double first = units.length * std::min(transition.onsets[0], transition.onsets[1]);
      print(options,
            {std::isfinite(first) ? "Transition starts " + rounded(first, 4) + " m from the nose."
                                  : "Its Re_theta stays lower, so the flow is laminar."});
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
        add_turbulent_wall(assessment);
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

      void add_turbulent_wall(Assessment<dim> &assessment)
      {
        const auto is_transition = [](const Check &check)
        { return check.name == "transition" && !check.passed(); };
        if (assessment.status != Status::untrustworthy || problem_case.is_in_flight ||
            std::none_of(assessment.checks.begin(), assessment.checks.end(), is_transition))
          return;
        const auto turbulent =
            solve_variant(problem_case, options, "spalart-allmaras",
                          "The boundary layer may turn turbulent, so that wall is solved too.");
        run.seconds = seconds();
        if (!turbulent)
          return;
        assessment.turbulent_surface = turbulent->assessment.surface;
        assessment.trusts_turbulent_surface = turbulent->assessment.status == Status::converged;
      }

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
