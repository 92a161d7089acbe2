#include "trajectory_cases.h"

#include <mdgice/aero/thresholds.h>
#include <mdgice/app/input/case_identity.h>
#include <mdgice/app/input/geometry/fitted_geometry.h>
#include <mdgice/app/run/own_files.h>
#include <mdgice/app/series/series.h>
#include <mdgice/base/text.h>
#include <mdgice/flight/atmosphere.h>
#include <mdgice/physics/gas/gas_limits.h>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    /// Below this, the shock stands too far out to be found, and the heating is of no account.
    constexpr double transonic_mach_number = 1.5;

    /// The entries of Flow that a row replaces.
    constexpr std::array<const char *, 9> stream_entries = {
        {"Mach number", "Velocity", "Reynolds number", "Density", "Pressure", "Temperature",
         "Total temperature", "Total pressure", "Altitude"}};

    /// It overrides the case file and the command line.
    Assignment overriding(const std::string &section, const std::string &name,
                          const std::string &value, const std::string &place)
    {
      return {section, name, value, place, place, {}, -2};
    }

    Row entries_of(const TrajectoryRow &row)
    {
      std::map<std::string, std::string> values;
      values[row.mach ? "Mach number" : "Velocity"] = number_text(row.mach.value_or(row.velocity));
      if (row.temperature)
        values.insert({{row.density ? "Density" : "Pressure",
                        number_text(row.density ? *row.density : row.pressure.value())},
                       {"Temperature", number_text(*row.temperature)}});
      else
        values["Altitude"] = number_text(row.altitude.value()) + " m";
      Row entries;
      for (const char *name : stream_entries)
        entries.push_back(overriding("Flow", name, values[name], row.place));
      for (const char *name : {"Trajectory file", "Trajectory columns"})
        entries.push_back(overriding("Flow", name, "", row.place));
      return entries;
    }

    /// Why a row cannot even be made a case, or else nothing.
    std::string reason_to_skip(const TrajectoryRow &row)
    {
      // As in the air at 130 km, where the flow is rarefied for any body, and the gas tables end.
      constexpr double least_density = 1e-8;
      constexpr double least_pressure = 1e-3;
      if (row.velocity == 0)
        return "subsonic";
      if (row.temperature)
        return row.density.value_or(1) < least_density || row.pressure.value_or(1) < least_pressure
                   ? "rarefied"
                   : "";
      return row.altitude > StandardAtmosphere::highest_altitude ? "rarefied"
             : row.altitude < 0                                  ? "below sea level"
                                                                 : "";
    }

    /// Returns the Knudsen number.
    template <int dim>
    double note_freestream(const Case<dim> &point_case, FlightPoint &point)
    {
      Stage stage = point_case.settings.base;
      stage.conditions = point_case.problem->target();
      const Flow flow = point_case.problem->gas_flow(stage)->flow();
      const Units<dim> units = point_case.quantities(stage).units;
      const double gas_constant =
          flow.freestream_pressure() * units.speed * units.speed / units.temperature;
      if (point.row.mach)
        point.row.velocity = units.speed;
      point.mach = flow.conditions.mach;
      point.reynolds = flow.conditions.reynolds;
      point.sutton_graves =
          sutton_graves_heating(gas_constant, units.density, units.speed, units.length);
      return knudsen_number(flow);
    }

    /// Nothing if the point is to be skipped, and its status then says why.
    std::optional<AnyCase> make_point_case(const std::vector<Assignment> &assignments,
                                           const std::filesystem::path &file, SharedFiles &files,
                                           FlightPoint &point)
    {
      point.status = reason_to_skip(point.row);
      if (!point.status.empty())
        return {};
      try
      {
        AnyCase result = make_row_case(assignments, entries_of(point.row), file, &files);
        const double knudsen =
            std::visit([&](const auto &own) { return note_freestream(own, point); }, result);
        point.status = knudsen > thresholds::rarefied_knudsen_number ? "rarefied"
                       : point.mach < transonic_mach_number          ? "transonic"
                                                                     : "pending";
        if (point.status == "pending")
          return result;
      }
      catch (const OutsideModel &outside)
      {
        point.status = outside.status;
      }
      return {};
    }

    std::vector<TrajectoryRow> read_rows(Parameters &parameters)
    {
      const std::string path = "Flow/Trajectory file";
      if (parameters.text("Problem/Equation") != "navier-stokes")
        parameters.refuse(path, "needs the flow of a gas. Remove it, or Problem/Equation.");
      for (const char *name : stream_entries)
        if (const std::string entry = std::string("Flow/") + name; parameters.has(entry))
          parameters.refuse_unless_overridden(entry, {path});
      const std::string columns = "Flow/Trajectory columns";
      return parameters.read_file(path, "trajectory table",
                                  [&](const std::string &text, const std::string &file) {
                                    return read_trajectory(text, file, parameters.text(columns),
                                                           parameters.place(columns));
                                  });
    }

    /// The gas of the points which an earlier run has left in the folder.
    std::string stored_gas(const std::filesystem::path &folder)
    {
      for (const std::filesystem::path &point : point_folders(folder))
        if (const std::string record = read_record(point / parameters_name); !record.empty())
          return recorded_values(record)["Gas/Model"];
      return {};
    }

    /// All points have one gas, so that each can start from the one before.
    std::string gas_for(Parameters &parameters, const std::vector<TrajectoryRow> &rows)
    {
      const auto is_hot = [](const TrajectoryRow &row)
      { return row.temperature && is_hot_air(*row.temperature, row.velocity); };
      return default_gas(parameters, rows[0].altitude.has_value(),
                         std::any_of(rows.begin(), rows.end(), is_hot));
    }

    /// The defaults that hold along a whole trajectory.
    std::vector<Assignment> with_defaults(std::vector<Assignment> assignments,
                                          Parameters &parameters, const std::string &gas,
                                          const std::string &place)
    {
      // The gas counts as the most deeply included entry, so it overrides none of the user's.
      if (!parameters.has("Gas/Model"))
      {
        const auto is_model = [&](const Assignment &own)
        { return parameters.find(own).path() == "Gas/Model"; };
        assignments.erase(std::remove_if(assignments.begin(), assignments.end(), is_model),
                          assignments.end());
        assignments.emplace_back(overriding("Gas", "Model", gas, place)).depth =
            std::numeric_limits<int>::max();
      }
      // A resolved shock could not start its neighbours, and takes many times as long.
      if (parameters.is_default("Solver/Shock") && !parameters.has("Geometry/Mesh file") &&
          may_fit_shock(parameters))
        assignments.push_back(overriding("Solver", "Shock", "fitted", place));
      return assignments;
    }

    /// Makes the cases of all rows or, of a long table, of those that its heat pulse needs. Where
    /// skipped rows begin or end, it takes the rows on both sides.
    void make_points(const std::vector<TrajectoryRow> &rows,
                     const std::vector<Assignment> &assignments, const std::filesystem::path &file,
                     TrajectoryCases &result)
    {
      constexpr std::size_t longest_whole_table = 1000;
      constexpr double fraction_of_accuracy = 0.25;
      SharedFiles files;
      std::map<std::size_t, std::pair<FlightPoint, std::optional<AnyCase>>> made;
      const auto is_solved = [&](const std::size_t row)
      {
        const auto [entry, is_new] = made.try_emplace(row);
        auto &[point, own_case] = entry->second;
        if (is_new)
        {
          point.row = rows[row];
          own_case = make_point_case(assignments, file, files, point);
        }
        return own_case.has_value();
      };

      std::set<std::size_t> kept;
      if (rows.size() > longest_whole_table)
        kept = thin_trajectory(rows, fraction_of_accuracy * result.run.accuracy);
      else
        for (std::size_t row = 0; row < rows.size(); ++row)
          kept.insert(row);
      std::size_t before = 0;
      for (const std::size_t row : std::set(kept))
      {
        std::size_t low = std::exchange(before, row);
        const bool starts_solved = is_solved(low);
        if (starts_solved == is_solved(row))
          continue;
        std::size_t high = row;
        while (high > low + 1)
          (is_solved((low + high) / 2) == starts_solved ? low : high) = (low + high) / 2;
        kept.insert({low, high});
      }
      for (const std::size_t row : kept)
      {
        result.run.points.push_back(made[row].first);
        result.cases.push_back(std::move(made[row].second));
      }
    }

    void refuse_angles(const Parameters &parameters, const std::vector<FlightPoint> &points)
    {
      for (const FlightPoint &point : points)
        if (point.status == "pending" && std::abs(point.row.angle_of_attack) > 0 &&
            parameters.typed("Flow/Angle of attack").empty())
          throw InputError(
              fmt::format("{}: the table has an angle of attack of {:g} degrees, but all "
                          "points are solved at one angle. State it, as in "
                          "\"set Flow/Angle of attack = 0\".",
                          point.row.place, point.row.angle_of_attack));
    }

    std::string count_points(const std::vector<FlightPoint> &points)
    {
      std::map<std::string, int> skipped;
      for (const FlightPoint &point : points)
        if (point.status != "pending")
          ++skipped[point.status];
      std::string text = fmt::format("{} points from {:g} to {:g} s", points.size(),
                                     points.front().row.time, points.back().row.time);
      for (const auto &[status, count] : skipped)
        text += fmt::format("; {} skipped as {}", count, status);
      return text;
    }
  } // namespace

  TrajectoryCases make_trajectory_cases(const std::vector<Assignment> &assignments,
                                        const std::filesystem::path &file,
                                        const RunOptions &options)
  {
    Parameters parameters(assignments, file.string());
    const std::vector<TrajectoryRow> rows = read_rows(parameters);
    const std::string stored = options.restart ? stored_gas(options.folder) : "";
    const std::string gas = stored.empty() ? gas_for(parameters, rows) : stored;

    TrajectoryCases result;
    TrajectoryRun &run = result.run;
    run.accuracy = parameters.number("Solver/Accuracy");
    make_points(rows, with_defaults(assignments, parameters, gas, file.string()), file, result);
    refuse_angles(parameters, run.points);
    const std::string count = count_points(run.points);
    if (std::none_of(result.cases.begin(), result.cases.end(),
                     [](const std::optional<AnyCase> &each) { return each.has_value(); }))
      parameters.refuse("Flow/Trajectory file", "has no point to solve: " + count +
                                                    ". Check its units, and the nose radius.");
    result.description = "Trajectory  " + count;
    if (run.points.size() < rows.size())
      result.description += fmt::format("; thinned from {} rows", rows.size());
    run.name = file.stem().string();
    run.parameters = record_parameters(parameters, {result.description}, {});
    run.input_folders = input_folders(run.parameters, file);
    return result;
  }
} // namespace mdgice::internal
