#include "placement.h"
#include "summary.h"

#include <mdgice/aero/stagnation_line.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/io/files.h>
#include <mdgice/io/report.h>
#include <mdgice/io/results.h>
#include <mdgice/io/wall_tables.h>
#include <mdgice/problems/blunt_body/results/shock_points.h>

#include <fmt/core.h>

#include <fnmatch.h>

namespace mdgice::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    std::string stage_file(const int stage)
    {
      return fmt::format("stage-{:03}.vtu", stage);
    }

    /// A line's name cannot lead out of the folder.
    std::string line_name(std::string name)
    {
      std::replace_if(
          name.begin(), name.end(),
          [](const unsigned char letter) { return letter == '/' || letter < ' '; }, '_');
      return "line-" + name;
    }

    void remove_stages(const fs::path &folder, const std::set<std::string> &kept)
    {
      std::error_code ignored;
      for (const fs::directory_entry &entry : fs::directory_iterator(folder / "stages", ignored))
        if (const std::string name = entry.path().filename();
            fnmatch("stage-[0-9][0-9][0-9].vtu", name.c_str(), 0) == 0 && kept.count(name) == 0)
          fs::remove(entry.path(), ignored);
    }

    void write_series(const fs::path &folder, const std::vector<StageMesh> &stages)
    {
      std::set<std::string> listed;
      std::string text = "<?xml version='1.0'?>\n<VTKFile type='Collection' version='1.0'>\n"
                         "<Collection>\n";
      for (const StageMesh &stage : stages)
        // A checkpoint that was moved to another folder comes without its stages' files.
        if (const std::string name = stage_file(stage.stage); fs::exists(folder / "stages" / name))
        {
          listed.insert(name);
          text += fmt::format("<DataSet timestep='{}' file='stages/{}'/>\n", stage.stage, name);
        }
      write_atomically(folder / "stages.pvd", text + "</Collection>\n</VTKFile>\n");
      remove_stages(folder, listed);
    }

    template <int dim>
    Table shock_table(const Run<dim> &run)
    {
      const std::vector<Point<dim>> points = shock_points(run);
      Table table = position_table(points.size());
      for (int row = 0; row < table.rows.rows(); ++row)
        table.rows.row(row).head(dim) = run.quantities.units.position(points[row]);
      return table;
    }

    template <int dim>
    NamedTables sample_lines(const Run<dim> &run)
    {
      NamedTables tables;
      for (const Line<dim> &line : run.lines)
        tables.emplace_back(
            line.name, line_table(sample_line(run.solution, line.start, line.end), run.quantities));
      const auto is_stagnation = [](const Line<dim> &line) { return line.name == "stagnation"; };
      if (run.gas && (!run.captured || run.captured->has_nose) &&
          std::none_of(run.lines.begin(), run.lines.end(), is_stagnation))
        if (const auto samples = sample_stagnation_line(run.solution, *run.gas); !samples.empty())
          tables.emplace(tables.begin(), "stagnation", line_table(samples, run.quantities));
      return tables;
    }

    template <int dim>
    bool has_wall(const Assessment<dim> &assessment)
    {
      return assessment.surface && !assessment.surface->points.empty();
    }

    template <int dim>
    NamedTables gather_tables(const Run<dim> &run, const Assessment<dim> &assessment,
                              const NamedTables &lines)
    {
      NamedTables tables = {{"history", history_table(run.history, bool(run.gas))}};
      if (has_wall(assessment))
        tables.emplace_back("surface", placed(surface_table(*assessment.surface), run.frame));
      if constexpr (dim == 2)
        if (has_wall(assessment) && !run.wall_nodes.empty())
          tables.emplace_back("wall-nodes", wall_node_table(run, *assessment.surface));
      if (!assessment.boundary_layer.empty())
        tables.emplace_back("boundary-layer", placed(boundary_layer_table(assessment), run.frame));
      if (assessment.turbulent_surface)
        tables.emplace_back("turbulent-surface",
                            placed(surface_table(*assessment.turbulent_surface), run.frame));
      if (!assessment.gauges.empty())
        tables.emplace_back("gauges", placed(gauge_table(run, assessment), run.frame));
      if constexpr (dim == 2)
        if (!assessment.profiles.empty())
          tables.emplace_back("profiles", profile_table(run, assessment));
      if (run.gas)
        tables.emplace_back("shock", placed(shock_table(run), run.frame));
      for (const auto &[name, table] : lines)
        tables.emplace_back(line_name(name), placed(table, run.frame));
      return tables;
    }
  } // namespace

  template <int dim>
  void add_stage(const fs::path &folder, Run<dim> &run, const IterationReport &last)
  {
    while (!run.stages.empty() && run.stages.back().stage >= last.stage)
      run.stages.pop_back();
    const Mesh<dim> &mesh = *run.solution.mesh;
    Indices corners;
    for (int cell = 0; run.captured && cell < mesh.n_cells(); ++cell)
      for (const int node :
           {0, mesh.geometry_degree(), lattice_size(2, mesh.geometry_degree()) - 1})
        corners.push_back(mesh.cell_nodes(cell)[node]);
    run.stages.push_back(
        {last.stage, last.iteration, run.solution.degree, last.conditions,
         run.captured ? run.solution.nodes(corners, Eigen::all) : run.solution.nodes});

    // If this fails, writing the file says why.
    std::error_code ignored;
    fs::create_directories(folder / "stages", ignored);
    write_vtu(folder / "stages" / stage_file(last.stage),
              placed(make_lagrange_grid(run.solution, run.quantities), run.frame));
    write_series(folder, run.stages);
  }

  template <int dim>
  NamedTables result_tables(const Run<dim> &run, const Assessment<dim> &assessment)
  {
    return gather_tables(run, assessment, sample_lines(run));
  }

  template <int dim>
  void write_results(const fs::path &folder, const Run<dim> &run, const Assessment<dim> &assessment)
  {
    write_atomically(folder / "parameters.prm", run.parameters);
    const NamedTables lines = sample_lines(run);
    for (const auto &[name, table] : gather_tables(run, assessment, lines))
      write_csv(folder / (name + ".csv"), table);
    write_vtu(folder / "solution.vtu",
              placed(make_output_grid(run.solution, run.quantities), run.frame),
              {{"residual", run.outcome.cell_residuals}, {"error", run.outcome.cell_errors}});
    if (has_wall(assessment))
    {
      const auto wall = fit_wall(run.solution, assessment.surface->points, run.quantities.units);
      write_vtu(folder / "wall.vtu", placed(make_lagrange_grid(wall), run.frame));
    }
    write_atomically(folder / "report.html", report_html(run, assessment, lines));
    write_summary(folder, summary_json(run, assessment));
  }

  void remove_results(const fs::path &folder, const std::set<std::string> &names)
  {
    std::error_code ignored;
    // A summary marks the other files as complete, so it goes first.
    if (names.count("summary.json") > 0)
      fs::remove(folder / "summary.json", ignored);
    if (names.count("stages") > 0)
      remove_stages(folder, {});
    for (const std::string &name : names)
      fs::remove(folder / name, ignored);
  }

  template void add_stage(const fs::path &, Run<2> &, const IterationReport &);
  template void add_stage(const fs::path &, Run<3> &, const IterationReport &);
  template NamedTables result_tables(const Run<2> &, const Assessment<2> &);
  template NamedTables result_tables(const Run<3> &, const Assessment<3> &);
  template void write_results(const fs::path &, const Run<2> &, const Assessment<2> &);
  template void write_results(const fs::path &, const Run<3> &, const Assessment<3> &);
} // namespace mdgice::internal
