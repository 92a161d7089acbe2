#pragma once

#include <mdgice/io/tables.h>
#include <mdgice/problems/assessment.h>

#include <filesystem>
#include <set>

namespace mdgice::internal
{
  /// Adds the run's present solution to `run.stages`, and to the series stages.pvd in `folder`.
  /// Call it before the first iteration with `last.stage` 0, and after each accepted stage.
  /// Entries from `last.stage` on, which a restart repeats, are replaced.
  template <int dim>
  void add_stage(const std::filesystem::path &folder, Run<dim> &run, const IterationReport &last);

  /// The CSV files of a run, by their names less ".csv", in the user's coordinates.
  template <int dim>
  NamedTables result_tables(const Run<dim> &run, const Assessment<dim> &assessment);

  /// The text of summary.json.
  template <int dim>
  std::string summary_json(const Run<dim> &run, const Assessment<dim> &assessment);

  /// Writes every output file but the checkpoint, summary.json last. Throws OutputError.
  template <int dim>
  void write_results(const std::filesystem::path &folder, const Run<dim> &run,
                     const Assessment<dim> &assessment);

  /// Removes the files of these `names`. Of the folder "stages" it removes what add_stage() wrote.
  void remove_results(const std::filesystem::path &folder, const std::set<std::string> &names);
} // namespace mdgice::internal
