#include "summary.h"

#include <mdgice/base/number_text.h>
#include <mdgice/base/text.h>
#include <mdgice/io/files.h>
#include <mdgice/io/report.h>

#include <fmt/core.h>

namespace mdgice::internal
{
  namespace
  {
    /// What is not known stays empty.
    std::string csv_fields(const std::initializer_list<double> values)
    {
      std::vector<std::string> fields;
      for (const double value : values)
        fields.push_back(std::isfinite(value) ? number_text(value) : "");
      return join(fields, ",");
    }

    /// The tables leave out the history's first place, which is the stagnation point.
    Eigen::Index count_wall_places(const WallHistory &history)
    {
      return std::max<Eigen::Index>(history.heat_flux.cols() - 1, 0);
    }

    Table wall_history_table(const TrajectoryRun &run, const WallHistory &history)
    {
      const Eigen::Index n_places = count_wall_places(history);
      Table table =
          position_table(history.solved.size() * n_places, {{"arc_length", "m"},
                                                            {"heat_flux", "W/m2"},
                                                            {"temperature", "K"},
                                                            {"heat_load", "J/m2"},
                                                            {"pressure", "Pa"},
                                                            {"shear_stress", "Pa"},
                                                            {"recovery_enthalpy", "J/kg"},
                                                            {"film_coefficient", "kg/(m2 s)"},
                                                            {"radiative_heat_flux", "W/m2"}});
      table.columns.insert(table.columns.begin(), {"time", "s"});
      table.rows.resize(Eigen::NoChange, table.rows.cols() + 1);
      for (Eigen::Index row = 0; row < table.rows.rows(); ++row)
      {
        const Eigen::Index time = row / n_places;
        const Eigen::Index place = 1 + row % n_places;
        const WallState &at = history.places[place];
        const WallState &state = history.states[time][place];
        table.rows.row(row) << run.points[history.solved[time]].row.time, at.position.transpose(),
            at.arc_length, state.heat_flux, state.temperature, history.heat_load(time, place),
            state.pressure, state.shear_stress, state.recovery_enthalpy, state.film_coefficient,
            state.radiative_heat_flux;
      }
      return table;
    }

    Table heat_load_table(const WallHistory &history)
    {
      Table table = position_table(count_wall_places(history), {{"arc_length", "m"},
                                                                {"heat_load", "J/m2"},
                                                                {"peak_heat_flux", "W/m2"},
                                                                {"peak_temperature", "K"}});
      for (Eigen::Index place = 1; place <= table.rows.rows(); ++place)
        table.rows.row(place - 1) << history.places[place].position.transpose(),
            history.places[place].arc_length,
            history.heat_load(history.heat_load.rows() - 1, place),
            history.heat_flux.col(place).maxCoeff(), history.temperature.col(place).maxCoeff();
      return table;
    }

    /// The peaks and the heat load. There are none unless a point was solved.
    std::vector<Figure> headline_figures(const TrajectoryRun &run, const WallHistory &history)
    {
      constexpr double kilo = 1e3;
      constexpr double mega = 1e6;
      if (history.solved.empty())
        return {};
      const auto time_of = [&](const Eigen::Index row)
      { return rounded_text(run.points[history.solved[row]].row.time) + " s"; };
      const auto place_of = [&](const Eigen::Index place)
      { return rounded_text(history.places[place].arc_length, 3) + " m along the wall"; };
      const Eigen::Index last = history.heat_load.rows() - 1;
      Eigen::Index row = 0;
      Eigen::Index place = 0;

      std::vector<Figure> figures;
      double value = history.heat_flux.col(0).maxCoeff(&row);
      figures.push_back(
          {"Peak stagnation heat flux", rounded_text(value / kilo), "kW/m2", "at " + time_of(row)});
      const auto &radiant =
          *std::max_element(history.states.begin(), history.states.end(),
                            [](const auto &a, const auto &b)
                            { return a[0].radiative_heat_flux < b[0].radiative_heat_flux; });
      if (radiant[0].radiative_heat_flux > 0)
        figures.push_back(
            {"Peak radiative heat flux", rounded_text(radiant[0].radiative_heat_flux / kilo, 2),
             "kW/m2",
             "at " + time_of(&radiant - history.states.data()) + "; the heat loads include it"});
      figures.push_back({"Stagnation heat load", rounded_text(history.heat_load(last, 0) / mega),
                         "MJ/m2",
                         "from " + time_of(0) + " to " + time_of(last) + "; estimated error " +
                             percent_text(history.load_error())});
      value = history.heat_flux.maxCoeff(&row, &place);
      figures.push_back({"Peak heat flux", rounded_text(value / kilo), "kW/m2",
                         "at " + time_of(row) + ", " + place_of(place)});
      value = history.heat_load.row(last).maxCoeff(&place);
      figures.push_back(
          {"Largest heat load", rounded_text(value / mega), "MJ/m2", place_of(place)});
      figures.push_back({"Hottest wall", rounded_text(history.temperature.maxCoeff()), "K", ""});
      return figures;
    }

  } // namespace

  std::string point_folder(const std::size_t index)
  {
    return "point-" + std::to_string(index + 1);
  }

  void write_trajectory_table(const std::filesystem::path &folder, const TrajectoryRun &run)
  {
    std::string text =
        "time,altitude,velocity,status,heat_flux,peak_heat_flux,wall_temperature,"
        "pressure,drag,mach_number,reynolds_number,sutton_graves,radiative_heat_flux\n";
    for (const FlightPoint &point : run.points)
      text += csv_fields({point.row.time, point.row.altitude.value_or(NAN), point.row.velocity}) +
              "," + point.status + "," +
              csv_fields({point.stagnation.heat_flux, point.peak_heat_flux,
                          point.stagnation.temperature, point.stagnation.pressure, point.drag,
                          point.mach, point.reynolds, point.sutton_graves,
                          point.wall.empty() ? NAN : point.stagnation.radiative_heat_flux}) +
              "\n";
    write_atomically(folder / "trajectory.csv", text);
  }

  void write_trajectory_results(const std::filesystem::path &folder, const TrajectoryRun &run,
                                const WallHistory &history)
  {
    write_trajectory_table(folder, run);
    write_csv(folder / "wall-history.csv", wall_history_table(run, history));
    write_csv(folder / "heat-load.csv", heat_load_table(history));
    write_atomically(folder / "report.html",
                     report_html(run, history, headline_figures(run, history)));
    write_summary(folder, summary_json(run, history));
  }

  std::string describe(const TrajectoryRun &run, const WallHistory &history)
  {
    std::string text;
    for (const Figure &figure : headline_figures(run, history))
      text += fmt::format("{:<28}{} {}{}\n", figure.label, figure.value, figure.unit,
                          figure.note.empty() ? "" : ", " + figure.note);
    for (const std::string &warning : run.warnings)
      text += "Warning: " + warning + '\n';
    return text + fmt::format("Status: {}. {}\n", to_string(run.status), run.reason);
  }
} // namespace mdgice::internal
