#include "page.h"

#include <fmt/core.h>

namespace mdgice::internal
{
  template <int dim>
  void SweepRun::add(const std::size_t point, const Run<dim> &run,
                     const Assessment<dim> &assessment)
  {
    n_converged += assessment.status == Status::converged ? 1 : 0;
    if (point == 0 || parameters.empty())
      std::tie(name, parameters, input_folders) =
          std::tie(run.name, run.parameters, run.input_folders);
    if (dim == 2 && assessment.surface && assessment.surface->takes_heat)
    {
      const auto &points = assessment.surface->points;
      Table &wall =
          walls[point] = {{{"arc_length", "m"}, {"heat_flux", "W/m2"}}, Matrix(points.size(), 2)};
      for (int row = 0; row < wall.rows.rows(); ++row)
        wall.rows.row(row) << points[row].arc_length, points[row].heat_flux;
    }
  }

  std::string report_html(const SweepRun &sweep)
  {
    Page page;
    page.name = sweep.name;
    page.status = sweep.table.size() <= sweep.n_points  ? Status::interrupted
                  : sweep.n_converged == sweep.n_points ? Status::converged
                                                        : Status::not_converged;
    page.verdict = fmt::format("{} of the sweep's {} points converged, and passed every check.",
                               sweep.n_converged, sweep.n_points);
    page.parameters = sweep.parameters;
    page.private_folders = sweep.input_folders;
    page.sections = "<section id='sweep'><h2>The sweep</h2></section>";
    page.script = sweep_script;
    page.data = {{"table", sweep.table}, {"walls", nlohmann::json::object()}};
    for (const auto &[point, wall] : sweep.walls)
      page.data["walls"][std::to_string(point + 1)] = table_json(wall);
    return page_html(page);
  }

  template void SweepRun::add(std::size_t, const Run<2> &, const Assessment<2> &);
  template void SweepRun::add(std::size_t, const Run<3> &, const Assessment<3> &);
} // namespace mdgice::internal
