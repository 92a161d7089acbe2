#include "page.h"

#include <mdgice/base/number_text.h>
#include <mdgice/io/formatting.h>

#include <fmt/core.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    using Json = nlohmann::json;

    constexpr double kilo = 1e3;
    constexpr double mega = 1e6;

    Table pulse_table(const std::vector<FlightPoint> &points)
    {
      Table table{{{"time", "s"},
                   {"altitude", "km"},
                   {"velocity", "m/s"},
                   {"mach_number", ""},
                   {"heat_flux", "kW/m2"},
                   {"wall_temperature", "K"},
                   {"pressure", "kPa"},
                   {"peak_heat_flux", "kW/m2"},
                   {"sutton_graves", "kW/m2"},
                   {"radiative_heat_flux", "kW/m2"}},
                  Matrix(points.size(), 10)};
      Eigen::Index row = 0;
      for (const FlightPoint &point : points)
        table.rows.row(row++) << point.row.time, point.row.altitude.value_or(NAN) / kilo,
            point.row.velocity, point.mach, point.stagnation.heat_flux / kilo,
            point.stagnation.temperature, point.stagnation.pressure / kilo,
            point.peak_heat_flux / kilo, point.sutton_graves / kilo,
            point.stagnation.radiative_heat_flux / kilo;
      return table;
    }

    /// The wall at the first, the hottest and the last point, and halfway between them.
    Json wall_profiles(const TrajectoryRun &run, const WallHistory &history)
    {
      Json profiles = Json::array();
      if (history.solved.empty())
        return profiles;
      Vector arc_lengths(history.places.size());
      std::transform(history.places.begin(), history.places.end(), arc_lengths.data(),
                     std::mem_fn(&WallState::arc_length));
      const Eigen::Index last = history.heat_flux.rows() - 1;
      const Eigen::Index peak =
          std::find(history.solved.begin(), history.solved.end(), history.hottest) -
          history.solved.begin();
      for (const Eigen::Index row :
           std::set<Eigen::Index>{0, peak / 2, peak, (peak + last) / 2, last})
      {
        Table table;
        table.add_column({"arc_length", "m"}, arc_lengths);
        table.add_column({"heat_flux", "kW/m2"}, history.heat_flux.row(row) / kilo);
        table.add_column({"temperature", "K"}, history.temperature.row(row));
        table.add_column({"heat_load", "MJ/m2"}, history.heat_load.row(row) / mega);
        profiles.push_back(
            {{"time", run.points[history.solved[row]].row.time}, {"table", table_json(table)}});
      }
      return profiles;
    }

    /// Each has the first columns of the `pulse`, and a link to the point's own report.
    std::string point_rows(const std::vector<FlightPoint> &points, const Table &pulse)
    {
      constexpr int n_columns = 6;
      std::string html;
      for (std::size_t index = 0; index < points.size(); ++index)
      {
        const bool has_failed = !points[index].reason.empty();
        std::string number = std::to_string(index + 1);
        if (has_failed || !points[index].wall.empty())
          number = fmt::format("<a href='{}/report.html'>{}</a>", point_folder(index), number);
        html += fmt::format("<tr class='{}'><td>{}</td><td class='result'>{}</td>",
                            has_failed ? "bad" : "", number, escape_markup(points[index].status));
        for (const double value : pulse.rows.row(Eigen::Index(index)).head(n_columns))
          html += fmt::format("<td class='number'>{}</td>",
                              std::isfinite(value) ? rounded_text(value) : "");
        html += "</tr>\n";
      }
      return html;
    }
  } // namespace

  std::string report_html(const TrajectoryRun &run, const WallHistory &history,
                          const std::vector<Figure> &figures)
  {
    const Table pulse = pulse_table(run.points);
    const std::string sections = fmt::format(fmt::runtime(trajectory_sections),
                                             fmt::arg("points", point_rows(run.points, pulse)));
    const Json data = {{"pulse", table_json(pulse)}, {"profiles", wall_profiles(run, history)}};
    return page_html({run.name,
                      {},
                      run.status,
                      run.reason,
                      figures,
                      run.warnings,
                      run.parameters,
                      run.input_folders,
                      sections,
                      trajectory_script,
                      data});
  }
} // namespace mdgice::internal
