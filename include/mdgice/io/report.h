#pragma once

#include <mdgice/io/tables.h>
#include <mdgice/io/trajectory_results.h>
#include <mdgice/problems/blunt_body/results/headline.h>

namespace mdgice::internal
{
  /// The text of a run's report.html. The sampled `lines` are in the solver's frame.
  template <int dim>
  std::string report_html(const Run<dim> &run, const Assessment<dim> &assessment,
                          const NamedTables &lines);

  /// The text of a trajectory's report.html.
  std::string report_html(const TrajectoryRun &run, const WallHistory &history,
                          const std::vector<Figure> &figures);

  /// What a sweep's report shows of the points that have been solved.
  struct SweepRun
  {
    template <int dim>
    void add(std::size_t point, const Run<dim> &run, const Assessment<dim> &assessment);

    std::size_t n_points = 0;
    std::size_t n_converged = 0;

    /// Those of the first point.
    std::string name;
    std::string parameters;
    std::set<std::string> input_folders;

    /// The lines of sweep.csv, and each point's arc length and heat flux in two dimensions.
    std::vector<std::vector<std::string>> table;
    std::map<std::size_t, Table> walls;
  };

  std::string report_html(const SweepRun &sweep);
} // namespace mdgice::internal
