#include <mdgice/aero/atmosphere.h>
#include <mdgice/aero/flight_limits.h>
#include <mdgice/app/case_identity.h>
#include <mdgice/app/fitted_geometry.h>
#include <mdgice/app/own_files.h>
#include <mdgice/app/trajectory_cases.h>
#include <mdgice/base/text.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// Beyond this Knudsen number, the slip at the wall and the shock's thickness matter too much.
    constexpr double rarefied_knudsen_number = 0.05;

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

    std::vector<Assignment> at_row(std::vector<Assignment> assignments, const TrajectoryRow &row)
    {
      std::map<std::string, std::string> values = {{"Velocity", number_text(row.velocity)}};
      if (row.density)
        values.insert({{"Density", number_text(*row.density)},
                       {"Temperature", number_text(*row.temperature)}});
      else
        values["Altitude"] = number_text(*row.altitude);
      for (const char *name : stream_entries)
        assignments.push_back(overriding("Flow", name, values[name], row.place));
      assignments.push_back(overriding("Flow", "Trajectory file", "", row.place));
      return assignments;
    }

    /// Why a row cannot even be made a case, or else nothing.
    std::string reason_to_skip(const TrajectoryRow &row)
    {
      // That of the air at 130 km, where no body has a continuum around it, and the tables end.
      constexpr double least_density = 1e-8;
      if (row.velocity == 0)
        return "subsonic";
      if (row.density ? *row.density < least_density
                      : *row.altitude > StandardAtmosphere::highest_altitude)
        return "rarefied";
      return !row.density && *row.altitude < 0 ? "below sea level" : "";
    }

    /// Returns the Knudsen number.
    template <int dim>
    double note_freestream(const Case<dim> &point_case, FlightPoint &point)
    {
      Stage stage = point_case.settings.base;
      stage.conditions = point_case.problem->target();
      const Flow flow = point_case.problem->gas_flow(stage).value().flow();
      const Units<dim> units = point_case.quantities(stage).units;
      const double gas_constant =
          flow.freestream_pressure() * units.speed * units.speed / units.temperature;
      point.mach = flow.conditions.mach;
      point.reynolds = flow.conditions.reynolds;
      point.sutton_graves =
          sutton_graves_heating(gas_constant, units.density, units.speed, units.length);
      return knudsen_number(flow);
    }

    /// Nothing if the point is to be skipped, and its status then says why.
    std::optional<AnyCase> make_point_case(const std::vector<Assignment> &assignments,
                                           const std::filesystem::path &file, FlightPoint &point)
    {
      point.status = reason_to_skip(point.row);
      if (!point.status.empty())
        return {};
      try
      {
        AnyCase result = make_case(at_row(assignments, point.row), file);
        const double knudsen =
            std::visit([&](const auto &own) { return note_freestream(own, point); }, result);
        point.status = knudsen > rarefied_knudsen_number    ? "rarefied"
                       : point.mach < transonic_mach_number ? "transonic"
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
      return parameters.read_file(path, "trajectory table", read_trajectory);
    }

    /// The defaults that hold along a whole trajectory.
    std::vector<Assignment> with_defaults(std::vector<Assignment> assignments,
                                          Parameters &parameters, const TrajectoryRow &row,
                                          const std::string &place)
    {
      if (row.altitude && !parameters.has("Gas/Model") && !parameters.has("Gas/Table file"))
        assignments.push_back(overriding("Gas", "Model", "equilibrium air", place));
      // A resolved shock could not start its neighbours, and takes many times as long.
      if (parameters.is_default("Solver/Shock") && !parameters.has("Geometry/Mesh file") &&
          may_fit_shock(parameters))
        assignments.push_back(overriding("Solver", "Shock", "fitted", place));
      return assignments;
    }

    std::string count_points(const std::vector<FlightPoint> &points)
    {
      std::map<std::string, int> skipped;
      for (const FlightPoint &point : points)
        if (point.status != "pending")
          ++skipped[point.status];
      std::string text = std::to_string(points.size()) + " points from " +
                         rounded(points.front().row.time) + " to " +
                         rounded(points.back().row.time) + " s";
      for (const auto &[status, count] : skipped)
        text += "; " + std::to_string(count) + " skipped as " + status;
      return text;
    }
  } // namespace

  TrajectoryCases make_trajectory_cases(const std::vector<Assignment> &assignments,
                                        const std::filesystem::path &file)
  {
    Parameters parameters(assignments, file.string());
    const std::vector<TrajectoryRow> rows = read_rows(parameters);
    const std::vector<Assignment> common =
        with_defaults(assignments, parameters, rows[0], file.string());

    TrajectoryCases result;
    TrajectoryRun &run = result.run;
    for (const TrajectoryRow &row : rows)
    {
      run.points.emplace_back().row = row;
      result.cases.push_back(make_point_case(common, file, run.points.back()));
    }
    const std::string count = count_points(run.points);
    if (std::none_of(result.cases.begin(), result.cases.end(),
                     [](const std::optional<AnyCase> &each) { return each.has_value(); }))
      parameters.refuse("Flow/Trajectory file", "has no point to solve: " + count +
                                                    ". Check its units, and the nose radius.");
    for (const char *name : stream_entries)
      if (const std::string path = std::string("Flow/") + name; parameters.has(path))
        run.warnings.push_back(parameters.place(path) + " gives way to the Trajectory file.");
    result.description = {"Trajectory  " + count};
    run.name = file.stem().string();
    run.parameters = record_parameters(parameters, result.description, {});
    run.input_folders = input_folders(run.parameters, file);
    return result;
  }
} // namespace mdgice::internal
