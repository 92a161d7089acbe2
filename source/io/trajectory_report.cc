#include "trajectory_report.h"
#include "formatting.h"
#include "report.h"
#include "svg_plot.h"

#include <mdgice/base/version.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace mdgice::internal
{
  namespace
  {
    constexpr double kilo = 1e3;
    constexpr double mega = 1e6;

    template <typename Value>
    Curve over_time(const TrajectoryRun &run, const std::string &label, const Value &value)
    {
      Curve curve{label, {}, {}};
      for (const FlightPoint &point : run.points)
      {
        curve.x.push_back(point.row.time);
        curve.y.push_back(value(point));
      }
      return curve;
    }

    std::string pulse_plots(const TrajectoryRun &run)
    {
      using Point = const FlightPoint &;
      const std::string time = "Time (s)";
      std::vector<Curve> heating = {over_time(run, "stagnation point",
                                              [](Point at)
                                              { return at.stagnation.heat_flux / kilo; }),
                                    over_time(run, "Sutton-Graves, cold wall",
                                              [](Point at) { return at.sutton_graves / kilo; })};
      if (std::any_of(run.points.begin(), run.points.end(),
                      [](Point at) { return at.peak_heat_flux > at.stagnation.heat_flux; }))
        heating.push_back(
            over_time(run, "peak", [](Point at) { return at.peak_heat_flux / kilo; }));
      return svg_plot("Heat flux", time, "kW/m2", heating) +
             svg_plot("Wall temperature at the stagnation point", time, "K",
                      {over_time(run, "", [](Point at) { return at.stagnation.temperature; })}) +
             svg_plot(
                 "Stagnation pressure", time, "kPa",
                 {over_time(run, "", [](Point at) { return at.stagnation.pressure / kilo; })}) +
             svg_plot("Velocity", time, "km/s",
                      {over_time(run, "", [](Point at) { return at.row.velocity / kilo; })}) +
             (run.points[0].row.altitude
                  ? svg_plot("Altitude", time, "km",
                             {over_time(run, "", [](Point at) { return *at.row.altitude / kilo; })})
                  : "");
    }

    /// Curves along the wall at the first, the hottest and the last point, and halfway between.
    std::vector<Curve> along_wall(const TrajectoryRun &run, const WallHistory &history,
                                  const Matrix &values, const double unit)
    {
      std::vector<Eigen::Index> order(history.places.size());
      std::iota(order.begin(), order.end(), 0);
      std::sort(order.begin(), order.end(),
                [&](const Eigen::Index a, const Eigen::Index b)
                { return history.places[a].arc_length < history.places[b].arc_length; });
      const Eigen::Index last = values.rows() - 1;
      const Eigen::Index peak =
          std::find(history.solved.begin(), history.solved.end(), history.hottest) -
          history.solved.begin();
      std::vector<Curve> curves;
      for (const Eigen::Index row :
           std::set<Eigen::Index>{0, peak / 2, peak, (peak + last) / 2, last})
      {
        Curve &curve = curves.emplace_back();
        curve.label = rounded_text(run.points[history.solved[row]].row.time) + " s";
        for (const Eigen::Index place : order)
        {
          curve.x.push_back(history.places[place].arc_length);
          curve.y.push_back(values(row, place) / unit);
        }
      }
      return curves;
    }

    std::string wall_plots(const TrajectoryRun &run, const WallHistory &history)
    {
      if (history.solved.empty())
        return {};
      const std::string arc = "Arc length (m)";
      return svg_plot("Heat flux", arc, "kW/m2",
                      along_wall(run, history, history.heat_flux, kilo)) +
             svg_plot("Temperature", arc, "K", along_wall(run, history, history.temperature, 1)) +
             svg_plot("Heat load so far", arc, "MJ/m2",
                      along_wall(run, history, history.heat_load, mega));
    }

    std::string point_table(const TrajectoryRun &run)
    {
      std::string html = "<table><tr><th>Point</th><th>Status</th>";
      for (const char *title : {"Time (s)", "Altitude (km)", "Velocity (m/s)", "Mach number",
                                "Heat flux (kW/m2)", "Wall (K)"})
        html += "<th class='number'>" + std::string(title) + "</th>";
      html += "</tr>\n";
      for (std::size_t index = 0; index < run.points.size(); ++index)
      {
        const FlightPoint &point = run.points[index];
        const std::string number = std::to_string(index + 1);
        const bool has_failed = !point.reason.empty();
        html += std::string(has_failed ? "<tr class='bad'><td>" : "<tr><td>") +
                (has_failed || !point.wall.empty()
                     ? "<a href='" + point_folder(index) + "/report.html'>" + number + "</a>"
                     : number) +
                "</td><td class='result'>" + escape_markup(point.status) + "</td>";
        for (const double value :
             {point.row.time, point.row.altitude.value_or(NAN) / kilo, point.row.velocity,
              point.mach, point.stagnation.heat_flux / kilo, point.stagnation.temperature})
          html +=
              "<td class='number'>" + (std::isfinite(value) ? rounded_text(value) : "") + "</td>";
        html += "</tr>\n";
      }
      return html + "</table>";
    }

    std::string header(const TrajectoryRun &run, const WallHistory &history)
    {
      std::string html = "<header><h1>" + escape_markup(run.name) + "</h1>\n<div class='verdict " +
                         (run.status == Status::converged ? "good" : "bad") + "'><strong>" +
                         to_string(run.status) + "</strong><span>" + escape_markup(run.reason) +
                         "</span></div>\n<div class='cards'>" +
                         figure_cards(trajectory_figures(run, history)) + "</div>\n";
      for (const std::string &warning : run.warnings)
        html += "<p class='warning'>" + escape_markup(warning, run.input_folders) + "</p>\n";
      return html + "</header>\n";
    }
  } // namespace

  std::vector<Figure> trajectory_figures(const TrajectoryRun &run, const WallHistory &history)
  {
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
    figures.push_back({"Stagnation heat load", rounded_text(history.heat_load(last, 0) / mega),
                       "MJ/m2",
                       "from " + time_of(0) + " to " + time_of(last) + "; estimated error " +
                           percent_text(history.load_error())});
    value = history.heat_flux.maxCoeff(&row, &place);
    figures.push_back({"Peak heat flux", rounded_text(value / kilo), "kW/m2",
                       "at " + time_of(row) + ", " + place_of(place)});
    value = history.heat_load.row(last).maxCoeff(&place);
    figures.push_back({"Largest heat load", rounded_text(value / mega), "MJ/m2", place_of(place)});
    figures.push_back({"Hottest wall", rounded_text(history.temperature.maxCoeff()), "K", ""});
    return figures;
  }

  std::string trajectory_report(const TrajectoryRun &run, const WallHistory &history)
  {
    const auto section = [](const std::string &title, const std::string &content)
    { return "<section><h2>" + title + "</h2>\n" + content + "</section>\n"; };
    const auto grid = [](const std::string &plots)
    { return "<div class='plots'>" + plots + "</div>"; };
    return "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>\n"
           "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
           "<meta http-equiv='Content-Security-Policy' "
           "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<title>" +
           escape_markup(run.name) + " &middot; mdgice</title>\n<style>\n" + report_style +
           "</style></head>\n<body>" + header(run, history) + "<main>" +
           section("The heat pulse", grid(pulse_plots(run))) +
           section("The wall's history", grid(wall_plots(run, history))) +
           section("Points", point_table(run)) +
           section("Parameters",
                   "<pre>" + escape_markup(run.parameters, run.input_folders) + "</pre>") +
           "</main><footer class='note'>Written by mdgice " + escape_markup(version()) +
           "</footer></body></html>\n";
  }
} // namespace mdgice::internal
