#include "report.h"
#include "formatting.h"

#include <mdgice/problems/blunt_body/results/flow_summary.h>
#include <mdgice/problems/blunt_body/results/headline.h>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    /// `content` is markup already.
    std::string element(const std::string &tag, const std::string &style,
                        const std::string &content)
    {
      return '<' + tag + (style.empty() ? "" : " class=\"" + style + '"') + '>' + content + "</" +
             tag + '>';
    }

    std::string text_element(const std::string &tag, const std::string &style,
                             const std::string &text)
    {
      return element(tag, style, escape_markup(text));
    }

    /// Replaces each {{name}} in one pass, so that a user's text is never taken for one.
    std::string fill(const std::string_view page, const std::map<std::string, std::string> &parts)
    {
      std::string result;
      std::size_t done = 0;
      for (std::size_t open = 0; (open = page.find("{{", done)) != std::string_view::npos;)
      {
        const std::size_t close = page.find("}}", open);
        result += page.substr(done, open - done);
        result += parts.at(std::string(page.substr(open + 2, close - open - 2)));
        done = close + 2;
      }
      return result += page.substr(done);
    }

    template <int dim>
    std::string verdict(const Assessment<dim> &assessment)
    {
      const bool is_good = assessment.status == Status::converged;
      return element("div", is_good ? "verdict good" : "verdict bad",
                     text_element("strong", "", to_string(assessment.status)) +
                         text_element("span", "",
                                      is_good ? "The solver converged, and every check passed."
                                              : assessment.reason));
    }

    std::string check_rows(const std::vector<Check> &checks)
    {
      std::string html;
      for (const Check &check : checks)
        html +=
            element("tr", check.passed() ? "good" : "bad",
                    text_element("td", "result", check.passed() ? "passed" : "failed") +
                        element("td", "",
                                text_element("code", "", check.name) +
                                    text_element("div", "note", check.description) +
                                    (check.passed() ? "" : text_element("div", "", check.remedy))) +
                        text_element("td", "number", rounded_text(check.value, 3)) +
                        text_element("td", "number",
                                     (check.is_lower_limit ? "above " : "at most ") +
                                         rounded_text(check.limit, 3))) +
            '\n';
      return html;
    }

    template <int dim>
    std::string boundary_rows(const Domain<dim> &domain)
    {
      // An imported group may be many patches.
      std::map<std::pair<BoundaryKind, std::string>, std::size_t> faces;
      for (const BoundaryPatch<dim> &patch : domain.patches)
        faces[{patch.kind, patch.name}] += patch.faces.size();
      std::string html;
      for (const auto &[group, count] : faces)
        html +=
            element("tr", "",
                    text_element("td", "", group.second) +
                        text_element("td", "", boundary_kind_names.at(std::size_t(group.first))) +
                        text_element("td", "number", std::to_string(count))) +
            '\n';
      return html;
    }
  } // namespace

  std::string figure_cards(const std::vector<Figure> &figures)
  {
    std::string html;
    for (const Figure &figure : figures)
      html += element("div", "card",
                      text_element("div", "label", figure.label) +
                          element("div", "value",
                                  escape_markup(figure.value) + ' ' +
                                      text_element("small", "", figure.unit)) +
                          text_element("div", "note", figure.note)) +
              '\n';
    return html;
  }

  template <int dim>
  std::string report_html(const Run<dim> &run, const Assessment<dim> &assessment,
                          const LineTables &lines)
  {
    std::string warnings;
    for (const std::string &warning : assessment.warnings)
      warnings += element("p", "warning", escape_markup(warning, run.input_folders));
    const std::string flow = run.gas ? summarize_flow(run).description : "";
    return fill(report_page, {{"name", escape_markup(run.name)},
                              {"flow", escape_markup(flow)},
                              {"version", escape_markup(run.version)},
                              {"verdict", verdict(assessment)},
                              {"cards", figure_cards(headline_figures(run, assessment))},
                              {"warnings", warnings},
                              {"checks", check_rows(assessment.checks)},
                              {"boundaries", boundary_rows(run.solution.mesh->domain())},
                              {"parameters", escape_markup(run.parameters, run.input_folders)},
                              {"data", report_data(run, assessment, lines)},
                              {"style", report_style},
                              {"script", report_script}});
  }

  template std::string report_html(const Run<2> &, const Assessment<2> &, const LineTables &);
  template std::string report_html(const Run<3> &, const Assessment<3> &, const LineTables &);
} // namespace mdgice::internal
