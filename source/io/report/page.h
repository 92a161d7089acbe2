#pragma once

#include <mdgice/io/report.h>
#include <mdgice/problems/blunt_body/results/flow_summary.h>

#include <nlohmann/json.hpp>

namespace mdgice::internal
{
  /// The contents of a report.html. Only `sections` and `script` are markup; all else is any text.
  struct Page
  {
    std::string name;
    Facts facts;
    Status status = Status::not_converged;
    std::string verdict;
    std::vector<Figure> figures;
    std::vector<std::string> warnings;
    std::string parameters;

    /// Users pass a report on, so these are left out of the paths in the warnings and parameters.
    std::set<std::string> private_folders;

    std::string sections;

    /// Fills the sections from the `data`.
    const char *script = "";
    nlohmann::json data;
  };

  std::string page_html(const Page &page);

  /// Row after row, for the page's unpack(). Single precision would merge the nodes of thin cells.
  std::string packed(const Matrix &rows);

  /// A list of columns, for the page's readColumn().
  nlohmann::json table_json(const Table &table);

  /// The files beside this one, which the top CMakeLists.txt compiles in.
  extern const char *const report_page;
  extern const char *const report_style;
  extern const char *const run_sections;
  extern const char *const run_script;
  extern const char *const sweep_script;
  extern const char *const trajectory_sections;
  extern const char *const trajectory_script;
} // namespace mdgice::internal
