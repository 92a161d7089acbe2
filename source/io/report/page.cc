#include "page.h"

#include <mdgice/base/version.h>
#include <mdgice/io/formatting.h>

#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <fmt/core.h>

namespace mdgice::internal
{
  namespace
  {
    std::string without_folders(std::string text, const std::set<std::string> &folders)
    {
      // In reverse order, a folder comes before those that hold it.
      for (auto folder = folders.rbegin(); folder != folders.rend(); ++folder)
        boost::algorithm::erase_all(text, *folder);
      return text;
    }

    std::string cards(const std::vector<Figure> &figures)
    {
      std::string html;
      for (const Figure &figure : figures)
        html += fmt::format("<div class='card'><div class='label'>{}</div><div class='value'>{} "
                            "<small>{}</small></div><div class='note'>{}</div></div>\n",
                            escape_markup(figure.label), escape_markup(figure.value),
                            escape_markup(figure.unit), escape_markup(figure.note));
      return html;
    }

    /// Without a "<", no text in the data can close its script element.
    std::string script_data(const nlohmann::json &data)
    {
      return boost::algorithm::replace_all_copy(
          data.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace), "<", "\\u003c");
    }
  } // namespace

  std::string page_html(const Page &page)
  {
    const auto shareable = [&](const std::string &text)
    { return escape_markup(without_folders(text, page.private_folders)); };
    std::string warnings;
    for (const std::string &warning : page.warnings)
      warnings += "<p class='warning'>" + shareable(warning) + "</p>\n";
    std::string facts;
    for (const auto &[label, text] : page.facts)
      facts += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", label, shareable(text));
    using fmt::arg;
    return fmt::format(fmt::runtime(report_page), arg("style", report_style),
                       arg("name", escape_markup(page.name)), arg("facts", facts),
                       arg("grade", page.status == Status::converged ? "good" : "bad"),
                       arg("status", to_string(page.status)),
                       arg("verdict", shareable(page.verdict)), arg("cards", cards(page.figures)),
                       arg("warnings", warnings), arg("sections", page.sections),
                       arg("parameters", shareable(page.parameters)), arg("version", version()),
                       arg("data", script_data(page.data)), arg("script", page.script));
  }

  std::string packed(const Matrix &rows)
  {
    return base64(bytes_of(Matrix(rows.transpose())));
  }

  nlohmann::json table_json(const Table &table)
  {
    nlohmann::json columns = nlohmann::json::array();
    for (int c = 0; c < table.rows.cols(); ++c)
      columns.push_back({{"name", table.columns[c].name},
                         {"unit", table.columns[c].unit},
                         {"values", packed(table.rows.col(c))}});
    return columns;
  }
} // namespace mdgice::internal
