#pragma once

#include "tables.h"

#include <mdgice/problems/assessment.h>
#include <mdgice/problems/blunt_body/results/headline.h>

namespace mdgice::internal
{
  /// Sampled lines, each with its name.
  using LineTables = std::vector<std::pair<std::string, Table>>;

  /// The markup of the figures at the head of a report.
  std::string figure_cards(const std::vector<Figure> &figures);

  /// The text of report.html.
  template <int dim>
  std::string report_html(const Run<dim> &run, const Assessment<dim> &assessment,
                          const LineTables &lines);

  /// What the report's scripts draw, as JSON that is safe inside a script element.
  template <int dim>
  std::string report_data(const Run<dim> &run, const Assessment<dim> &assessment,
                          const LineTables &lines);

  /// The files in source/io/report/, which the build embeds.
  extern const char *const report_page;
  extern const char *const report_style;
  extern const char *const report_script;
} // namespace mdgice::internal
