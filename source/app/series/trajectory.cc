#include "trajectory_cases.h"

#include <mdgice/aero/thresholds.h>
#include <mdgice/app/run/own_files.h>
#include <mdgice/app/series/series.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/number_text.h>
#include <mdgice/base/text.h>
#include <mdgice/io/results.h>

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

namespace mdgice::internal
{
  namespace
  {
    /// The enthalpies vary slowly, and are those of the boundary layer's nearest station.
    template <int dim>
    WallState wall_state(const SurfacePoint<dim> &point, const FinishedRun<dim> &finished)
    {
      WallState state{Point<3>::Zero(), point.arc_length, point.heat_flux, point.temperature,
                      point.pressure};
      const std::vector<double> position = placed_position(point.position, finished.run.frame);
      std::copy(position.begin(), position.end(), state.position.data());
      state.shear_stress =
          finished.run.quantities.units.pressure() / 2 * point.skin_friction_coefficient;
      state.radiative_heat_flux = point.radiative_heat_flux;
      double least = INFINITY;
      for (const LayerStation &station : finished.assessment.boundary_layer)
        if (const double distance =
                (finished.assessment.surface->points[station.point].position - point.position)
                    .norm();
            distance < least)
        {
          least = distance;
          state.recovery_enthalpy = station.recovery_enthalpy;
          state.film_coefficient = station.film_coefficient_for(point.heat_flux);
        }
      return state;
    }

    template <int dim>
    void note_result(const FinishedRun<dim> &finished, FlightPoint &point)
    {
      const Assessment<dim> &assessment = finished.assessment;
      point.heating_error = finished.run.outcome.error_estimate.value_or(0);
      point.status = to_string(assessment.status);
      point.reason = assessment.reason;
      point.warnings = assessment.warnings;
      const std::optional<Surface<dim>> &surface = assessment.surface;
      if (!assessment.is_accurate || !surface || !surface->stagnation)
        return;
      point.stagnation = wall_state(*surface->stagnation, finished);
      point.peak_heat_flux = surface->peak.value_or(*surface->stagnation).heat_flux;
      point.drag = surface->drag;
      for (const SurfacePoint<dim> &sample : surface->points)
        point.wall.push_back(wall_state(sample, finished));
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

    void set_status(TrajectoryRun &run)
    {
      bool was_interrupted = false;
      // Points without an answer, and those with one that their model does not vouch for.
      std::vector<std::size_t> failures;
      std::vector<std::size_t> doubts;
      for (std::size_t index = 0; index < run.points.size(); ++index)
      {
        const FlightPoint &point = run.points[index];
        was_interrupted |=
            point.status == "pending" || point.status == to_string(Status::interrupted);
        if (!point.reason.empty())
          (point.wall.empty() ? failures : doubts).push_back(index);
      }
      const auto listed = [&](const std::vector<std::size_t> &indices)
      {
        std::vector<std::string> numbers(indices.size());
        std::transform(indices.begin(), indices.end(), numbers.begin(),
                       [](const std::size_t index) { return std::to_string(index + 1); });
        return join(numbers) + ". The first says: " + run.points[indices[0]].reason;
      };
      run.status = was_interrupted                            ? Status::interrupted
                   : !failures.empty()                        ? Status::not_converged
                   : doubts.empty() && run.checks[0].passed() ? Status::converged
                                                              : Status::untrustworthy;
      if (run.status == Status::interrupted)
        run.reason = "The run was stopped before its end. Go on with --restart.";
      else if (run.status == Status::converged)
        run.reason = "Every point that was not skipped passed every check.";
      else if (run.status == Status::not_converged)
        run.reason = "These points have no trusted answer, and the heat load leaves them out: " +
                     listed(failures);
      else if (doubts.empty())
        run.reason = failure_reason(run.checks) + " Each point by itself passed every check.";
      else
        run.reason =
            "The heat load counts these points, but their model may not hold: " + listed(doubts);
    }

    class Trajectory : public Series
    {
    public:
      Trajectory(TrajectoryCases made, const RunOptions &given)
          : Series(std::move(made.cases), made.run.parameters, given)
          , run(std::move(made.run))
      {
        screen(options) << made.description << ". The first to solve is point " << to_solve[0] + 1
                        << ":\n";
        introduce_point(to_solve[0], options);
      }

      void check() const override
      {
        // The points differ in nothing that a first guess could fail on.
        for (const std::size_t point : to_solve)
          if (point == to_solve[0] || options.restart)
            check_point(point);
      }

    private:
      FileNames earlier_files() const
      {
        return files_written_by(read_record(options.folder / parameters_name));
      }

      void check_folder() const override
      {
        FileNames earlier = earlier_files();
        earlier.merge(sweep_files(options.folder));
        protect_files(options.folder, files_written_by(parameters), earlier, parameters);
        if (!earlier.empty() && earlier.count("trajectory.csv") == 0 && !options.overwrite)
          throw InputError("The folder " + quote(options.folder.string()) +
                           " holds results that no trajectory wrote. Choose another folder with "
                           "--output, or give --overwrite.");
      }

      void prepare_folder() const override
      {
        FileNames stale = earlier_files();
        stale.erase(parameters_name);
        stale.merge(sweep_files(options.folder));
        remove_results(options.folder, stale);
        write_atomically(options.folder / parameters_name, parameters);
        write_trajectory_table(options.folder, run);
      }

      void introduce(std::size_t /*point*/, RunOptions &own) const override
      {
        own.show_progress = options.verbose;
      }

      void record(const std::size_t point, const AnyRun &finished) override
      {
        std::visit(
            [&](const auto &own)
            {
              note_result(own, run.points[point]);
              iterations[point] = own.run.history.size();
              run.seconds += own.run.seconds;
            },
            finished);
        if (is_first_rank())
          write_trajectory_table(options.folder, run);
      }

      void show(const std::size_t index) const override
      {
        const FlightPoint &point = run.points[index];
        const auto text = [](const double value)
        { return std::isfinite(value) ? fmt::format("{:.4g}", value) : ""; };
        if (index == 0)
          screen(options) << "\n    Point   Time, s  Altitude, km  Mach number  Heat flux, kW/m2  "
                             "Wall, K  Status\n";
        screen(options) << fmt::format(
            "{:>9}{:10g}{:>14}{:>13}{:>18}{:>9}  {}", fmt::format("{}/{}", index + 1, cases.size()),
            point.row.time, text(point.row.altitude.value_or(NAN) / 1000), text(point.mach),
            text(point.stagnation.heat_flux / 1000), text(point.stagnation.temperature),
            point.status);
        if (iterations.count(index) > 0)
          screen(options) << ", " << iterations.at(index) << " iterations";
        screen(options) << std::endl;
      }

      bool conclude() override
      {
        const WallHistory history(run.points);
        run.warnings = gather_warnings(run.points);
        run.checks = {check_heat_load(run, history)};
        set_status(run);
        screen(options) << '\n' << describe(run, history) << std::flush;
        if (is_first_rank())
          write_trajectory_results(options.folder, run, history);
        screen(options) << "The results are in " << options.folder.string()
                        << "; start with report.html.\n";
        return run.status == Status::converged;
      }

      TrajectoryRun run;
      std::map<std::size_t, std::size_t> iterations;
    };
  } // namespace

  std::unique_ptr<Series> make_trajectory(const std::vector<Assignment> &assignments,
                                          const CommandLine &command)
  {
    if (!command.sweeps.empty())
      throw InputError("--sweep cannot vary a case with a Flow/Trajectory file. Run the trajectory "
                       "once for each value, with --set and --output.");
    if (!command.run.restart_from.empty())
      throw InputError("--restart-from cannot start a Flow/Trajectory file. To go on with one that "
                       "was stopped, give --restart and its folder as --output.");
    return std::make_unique<Trajectory>(
        make_trajectory_cases(assignments, command.case_file, command.run), command.run);
  }
} // namespace mdgice::internal
