#include <mdgice/aero/thresholds.h>
#include <mdgice/app/input/case_identity.h>
#include <mdgice/app/run/output_folder.h>
#include <mdgice/app/series/point_series.h>
#include <mdgice/app/series/sweep.h>
#include <mdgice/app/series/trajectory.h>
#include <mdgice/app/series/trajectory_cases.h>
#include <mdgice/base/collectives.h>
#include <mdgice/base/number_text.h>
#include <mdgice/base/text.h>
#include <mdgice/io/results.h>

#include <algorithm>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    template <int dim>
    WallState wall_state(const SurfacePoint<dim> &point, const Frame &frame)
    {
      WallState state{Point<3>::Zero(), point.arc_length, point.heat_flux, point.temperature,
                      point.pressure};
      const std::vector<double> position = placed_position(point.position, frame);
      std::copy(position.begin(), position.end(), state.position.data());
      return state;
    }

    template <int dim>
    void note_result(const Assessment<dim> &assessment, const Frame &frame, FlightPoint &point)
    {
      point.status = to_string(assessment.status);
      point.reason = assessment.reason;
      point.warnings = assessment.warnings;
      const std::optional<Surface<dim>> &surface = assessment.surface;
      if (assessment.status != Status::converged || !surface || !surface->stagnation)
        return;
      point.stagnation = wall_state(*surface->stagnation, frame);
      point.peak_heat_flux = surface->peak.value_or(*surface->stagnation).heat_flux;
      point.drag = surface->drag;
      for (const SurfacePoint<dim> &sample : surface->points)
        point.wall.push_back(wall_state(sample, frame));
    }

    void show_progress(const FlightPoint &point, const std::size_t index, const std::size_t count,
                       const std::string &effort)
    {
      const auto shown = [](const double value)
      { return std::isfinite(value) ? rounded(value, 4) : ""; };
      std::ostringstream line;
      if (index == 0)
        line << "\n    Point   Time, s  Altitude, km  Mach number  Heat flux, kW/m2  Wall, K  "
                "Status\n";
      line << std::setw(9) << std::to_string(index + 1) + "/" + std::to_string(count)
           << std::setw(10) << rounded(point.row.time) << std::setw(14)
           << shown(point.row.altitude.value_or(NAN) / 1000) << std::setw(13) << shown(point.mach)
           << std::setw(18) << shown(point.stagnation.heat_flux / 1000) << std::setw(9)
           << shown(point.stagnation.temperature) << "  " << point.status << effort;
      std::cout << line.str() << std::endl;
    }

    /// Warnings that differ only in their numbers are given once, from the hottest of their points.
    std::vector<std::string> gather_warnings(const std::vector<FlightPoint> &points)
    {
      struct Group
      {
        int count = 0;
        std::size_t example = 0;
        std::string text;
      };
      std::map<std::string, Group> groups;
      for (std::size_t index = 0; index < points.size(); ++index)
        for (const std::string &warning : points[index].warnings)
        {
          std::string words;
          for (const std::string_view piece : split(warning, "0123456789.e+-"))
            words += piece;
          Group &group = groups[words];
          if (group.count++ == 0 ||
              points[index].peak_heat_flux > points[group.example].peak_heat_flux)
            group = {group.count, index, warning};
        }
      std::vector<std::string> warnings;
      warnings.reserve(groups.size());
      for (const auto &[words, group] : groups)
        warnings.push_back(
            "At point " + std::to_string(group.example + 1) +
            (group.count > 1 ? " and " + std::to_string(group.count - 1) + " more" : "") + ": " +
            group.text);
      return warnings;
    }

    Check check_heat_load(const TrajectoryRun &run, const WallHistory &history)
    {
      const bool lacks_points = history.skipped_error > history.step_error;
      return {"heat_load",
              "estimated relative error in the stagnation heat load",
              history.load_error(),
              thresholds::heat_load * std::max(run.accuracy, thresholds::finest_accuracy),
              false,
              lacks_points ? "Skipped points may hold " + percent_text(history.skipped_error) +
                                 " of it. Add rows beside them, or cut the table to the part "
                                 "whose load you want."
                           : "The time step leaves " + percent_text(history.step_error) +
                                 " in doubt. Add rows where the heating changes fast."};
    }

    void pass_verdict(TrajectoryRun &run)
    {
      const bool was_interrupted = std::any_of(
          run.points.begin(), run.points.end(),
          [](const FlightPoint &point)
          { return point.status == "pending" || point.status == to_string(Status::interrupted); });
      std::vector<std::string> failures;
      std::string first_reason;
      for (std::size_t index = 0; index < run.points.size(); ++index)
        if (const std::string &reason = run.points[index].reason; !reason.empty())
        {
          failures.push_back(std::to_string(index + 1));
          first_reason = failures.size() == 1 ? reason : first_reason;
        }
      run.status = was_interrupted          ? Status::interrupted
                   : !failures.empty()      ? Status::not_converged
                   : run.checks[0].passed() ? Status::converged
                                            : Status::untrustworthy;
      if (run.status == Status::interrupted)
        run.reason = "The run was stopped before its end. Go on with --restart.";
      else if (run.status == Status::converged)
        run.reason = "Every point that was not skipped passed every check.";
      else if (run.status == Status::untrustworthy)
        run.reason = failure_reason(run.checks) + " Each point by itself passed every check.";
      else
        run.reason = "These points have no trusted answer, and the heat load leaves them out: " +
                     join(failures) + ". The first says: " + first_reason;
    }

    class Trajectory : PointSeries
    {
    public:
      Trajectory(TrajectoryCases made, const RunOptions &given)
          : PointSeries(given, made.cases.size())
          , run(std::move(made.run))
          , cases(std::move(made.cases))
          , efforts(cases.size())
      {
        const auto first = std::find_if(cases.begin(), cases.end(),
                                        [](const auto &each) { return each.has_value(); });
        std::cout << join(made.description, "\n") << ". The first to solve is point "
                  << first - cases.begin() + 1 << ":\n";
        std::visit([&](const auto &own) { introduce_case(own, options); }, **first);
        for (const std::string &warning : run.warnings)
          std::cerr << "Warning: " << warning << '\n';
      }

      void check() const
      {
        // The points differ in nothing that a first guess could fail on.
        bool is_first = true;
        for_each_case(
            [&](const auto &own, const std::size_t index)
            {
              if (std::exchange(is_first, false) || options.restart)
                check_case(own, options_of(index));
            });
      }

      bool solve()
      {
        const std::optional<FolderLock> lock = lock_folder(options);
        claim_folder();
        solve_points();
        conclude();
        return run.status == Status::converged;
      }

    private:
      bool writes() const { return options.resources.ranks.rank() == 0; }

      template <typename Action>
      void for_each_case(const Action &action) const
      {
        for (std::size_t index = 0; index < cases.size(); ++index)
          if (cases[index])
            std::visit([&](const auto &own) { action(own, index); }, *cases[index]);
      }

      /// Changes nothing unless every point may be written.
      void claim_folder()
      {
        FileNames earlier = files_written_by(read_record(options.folder / parameters_name));
        protect_files(options.folder, files_written_by(run.parameters), earlier, run.parameters);
        if (holds_sweep_table(options.folder))
          earlier.insert("sweep.csv");
        if (!earlier.empty() && earlier.count("trajectory.csv") == 0 && !options.overwrite)
          throw InputError("The folder " + quote(options.folder.string()) +
                           " holds results that no trajectory wrote. Choose another folder with "
                           "--output, or give --overwrite.");
        for_each_case([&](const auto &own, const std::size_t index) { admit(index, own, true); });
        clear_other_points(run.parameters);
        barrier(options.resources.ranks);
        if (!writes())
          return;
        earlier.erase(parameters_name);
        remove_results(options.folder, earlier);
        write_atomically(options.folder / parameters_name, run.parameters);
        write_trajectory_table(options.folder, run);
      }

      bool solve_point(const std::size_t index, const RunOptions &given,
                       const std::optional<std::size_t> neighbour) override
      {
        RunOptions own = given;
        own.show_progress = options.verbose;
        const fs::path start = neighbour ? options_of(*neighbour).folder : "";
        const auto solve_own = [&](const auto &point_case)
        {
          const auto result = solve_from_neighbour(point_case, own, start);
          const std::lock_guard lock(results_mutex);
          note_result(result.assessment, point_case.geometry.frame, run.points[index]);
          efforts[index] = ", " + std::to_string(result.iterations) + " iterations";
          run.points[index].heating_error = result.error_estimate.value_or(0);
          run.seconds += result.seconds;
          if (writes())
            write_trajectory_table(options.folder, run);
          return result.assessment.status == Status::converged;
        };
        return std::visit(solve_own, *cases[index]);
      }

      void show_point(const std::size_t index) override
      {
        show_progress(run.points[index], index, cases.size(), efforts[index]);
      }

      void conclude()
      {
        const WallHistory history(run.points);
        for (const std::string &warning : gather_warnings(run.points))
          run.warnings.push_back(warning);
        run.checks = {check_heat_load(run, history)};
        pass_verdict(run);
        std::cout << '\n' << describe(run, history) << std::flush;
        if (writes())
          write_trajectory_results(options.folder, run, history);
        std::cout << "The results are in " << options.folder.string()
                  << "; start with report.html.\n";
      }

      TrajectoryRun run;
      std::vector<std::optional<AnyCase>> cases;

      /// What each point took, for the screen.
      std::vector<std::string> efforts;
    };
  } // namespace

  bool has_trajectory(const std::vector<Assignment> &assignments, const CommandLine &command)
  {
    return Parameters(assignments, command.case_file.string()).has("Flow/Trajectory file");
  }

  bool run_trajectory(const std::vector<Assignment> &assignments, const CommandLine &command)
  {
    if (!command.sweeps.empty())
      throw InputError("--sweep cannot vary a case with a Flow/Trajectory file. Run the trajectory "
                       "once for each value, with --set and --output.");
    if (!command.run.restart_from.empty())
      throw InputError("--restart-from cannot start a Flow/Trajectory file. To go on with one that "
                       "was stopped, give --restart and its folder as --output.");
    Trajectory trajectory(make_trajectory_cases(assignments, command.case_file, command.run),
                          command.run);
    if (command.action == CommandLine::Action::solve)
      return trajectory.solve();
    trajectory.check();
    return true;
  }
} // namespace mdgice::internal
