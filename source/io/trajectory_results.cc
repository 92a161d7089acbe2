#include "formatting.h"
#include "summary.h"
#include "trajectory_report.h"

#include <mdgice/base/text.h>
#include <mdgice/base/version.h>
#include <mdgice/io/files.h>

#include <nlohmann/json.hpp>

#include <iomanip>
#include <sstream>

namespace mdgice::internal
{
  namespace
  {
    using Json = nlohmann::ordered_json;

    /// What is not known stays empty.
    std::string csv_fields(const std::initializer_list<double> values)
    {
      std::vector<std::string> fields;
      for (const double value : values)
        fields.push_back(std::isfinite(value) ? number_text(value) : "");
      return join(fields, ",");
    }

    std::string history_table(const TrajectoryRun &run, const WallHistory &history)
    {
      const Eigen::Index n_places = history.heat_flux.cols() - 1;
      Matrix rows(history.heat_flux.rows() * std::max<Eigen::Index>(n_places, 0), 8);
      for (Eigen::Index row = 0; row < rows.rows(); ++row)
      {
        const Eigen::Index time = row / n_places;
        const Eigen::Index place = 1 + row % n_places;
        const WallState &at = history.places[place];
        rows.row(row) << run.points[history.solved[time]].row.time, at.position.transpose(),
            at.arc_length, history.heat_flux(time, place), history.temperature(time, place),
            history.heat_load(time, place);
      }
      return csv_table(
          {"time", "x", "y", "z", "arc_length", "heat_flux", "temperature", "heat_load"}, rows);
    }

    std::string load_table(const WallHistory &history)
    {
      Matrix rows(std::max<Eigen::Index>(history.heat_flux.cols() - 1, 0), 7);
      for (Eigen::Index place = 1; place <= rows.rows(); ++place)
        rows.row(place - 1) << history.places[place].position.transpose(),
            history.places[place].arc_length,
            history.heat_load(history.heat_load.rows() - 1, place),
            history.heat_flux.col(place).maxCoeff(), history.temperature.col(place).maxCoeff();
      return csv_table(
          {"x", "y", "z", "arc_length", "heat_load", "peak_heat_flux", "peak_temperature"}, rows);
    }

    std::string summary(const TrajectoryRun &run, const WallHistory &history)
    {
      Json json = {{"status", to_string(run.status)},
                   {"reason", run.reason},
                   {"name", run.name},
                   {"version", version()},
                   {"seconds", run.seconds},
                   {"warnings", run.warnings}};
      Json &trajectory = json["trajectory"];
      trajectory["points"] = run.points.size();
      trajectory["solved"] = history.solved.size();
      if (!history.solved.empty())
      {
        const Vector loads = history.heat_load.bottomRows(1).transpose();
        trajectory["peak_time"] = run.points[history.hottest].row.time;
        trajectory["peak_heat_flux"] = history.heat_flux.maxCoeff();
        trajectory["peak_wall_temperature"] = history.temperature.maxCoeff();
        trajectory["peak_heat_load"] = loads.maxCoeff();
        trajectory["stagnation_heat_load"] = loads[0];
        trajectory["heat_load_error"] = history.load_error();
      }
      json["checks"] = checks_json(run.checks);
      return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
    }
  } // namespace

  std::string point_folder(const std::size_t index)
  {
    return "point-" + std::to_string(index + 1);
  }

  void write_trajectory_table(const std::filesystem::path &folder, const TrajectoryRun &run)
  {
    std::string text = "time,altitude,velocity,status,heat_flux,peak_heat_flux,wall_temperature,"
                       "pressure,drag,mach_number,reynolds_number,sutton_graves\n";
    for (const FlightPoint &point : run.points)
      text += csv_fields({point.row.time, point.row.altitude.value_or(NAN), point.row.velocity}) +
              "," + point.status + "," +
              csv_fields({point.stagnation.heat_flux, point.peak_heat_flux,
                          point.stagnation.temperature, point.stagnation.pressure, point.drag,
                          point.mach, point.reynolds, point.sutton_graves}) +
              "\n";
    write_atomically(folder / "trajectory.csv", text);
  }

  void write_trajectory_results(const std::filesystem::path &folder, const TrajectoryRun &run,
                                const WallHistory &history)
  {
    write_trajectory_table(folder, run);
    write_atomically(folder / "wall-history.csv", history_table(run, history));
    write_atomically(folder / "heat-load.csv", load_table(history));
    write_atomically(folder / "report.html", trajectory_report(run, history));
    sync_folder(folder);
    write_atomically(folder / "summary.json", summary(run, history));
    sync_folder(folder);
  }

  std::string describe(const TrajectoryRun &run, const WallHistory &history)
  {
    std::ostringstream text;
    for (const Figure &figure : trajectory_figures(run, history))
      text << std::left << std::setw(28) << figure.label << figure.value << ' ' << figure.unit
           << (figure.note.empty() ? "" : ", " + figure.note) << '\n';
    for (const std::string &warning : run.warnings)
      text << "Warning: " << warning << '\n';
    text << "Status: " << to_string(run.status) << ". " << run.reason << '\n';
    return text.str();
  }
} // namespace mdgice::internal
