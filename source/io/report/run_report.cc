#include "page.h"
#include "pictures.h"

#include <mdgice/base/number_text.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/geometry/wall_curve.h>
#include <mdgice/io/formatting.h>
#include <mdgice/io/wall_tables.h>
#include <mdgice/mesh/fitted_shock.h>
#include <mdgice/problems/blunt_body/results/flow_summary.h>

#include <fmt/core.h>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    using Json = nlohmann::json;

    /// Numbers the nodes of a picture's triangles from zero. Returns the mesh's numbers.
    Indices renumber(std::vector<Indices> &triangles)
    {
      std::map<int, int> numbers;
      Indices nodes;
      for (Indices &triangle : triangles)
        for (int &node : triangle)
        {
          const auto [entry, is_new] = numbers.emplace(node, nodes.size());
          if (is_new)
            nodes.push_back(node);
          node = entry->second;
        }
      return nodes;
    }

    /// Lists each edge once, under "walls" or "shocks" if a picture's boundary lies on one there.
    template <int dim>
    void add_edges(const Mesh<dim> &mesh, const std::vector<Indices> &triangles,
                   const Indices &nodes, Json &result)
    {
      std::map<std::pair<int, int>, std::vector<Indices>> edges;
      for (const Indices &corners : outward_faces(2))
        for (const Indices &triangle : triangles)
        {
          Indices edge = face_lattice(mesh.geometry_degree(), corners);
          for (int &node : edge)
            node = triangle[node];
          edges[std::minmax(edge.front(), edge.back())].push_back(edge);
        }
      const auto lies_on = [&](const BoundaryKind kind, const Indices &edge)
      {
        const auto is_of_kind = [&](const int patch)
        { return mesh.domain().patches[patch].kind == kind; };
        return std::all_of(edge.begin(), edge.end(),
                           [&](const int node)
                           {
                             const Indices &patches = mesh.node_patches(nodes[node]);
                             return std::any_of(patches.begin(), patches.end(), is_of_kind);
                           });
      };
      result["walls"] = result["shocks"] = result["edges"] = Json::array();
      for (const auto &[ends, copies] : edges)
      {
        const char *list = "edges";
        if (copies.size() == 1 && lies_on(BoundaryKind::wall, copies[0]))
          list = "walls";
        else if (copies.size() == 1 && lies_on(BoundaryKind::shock, copies[0]))
          list = "shocks";
        result[list].push_back(copies[0]);
      }
    }

    template <int dim>
    Json picture_json(const Run<dim> &run, Picture picture, const bool with_stages)
    {
      const Mesh<dim> &mesh = *run.solution.mesh;
      const Indices nodes = renumber(picture.triangles);
      Json result;
      result["title"] = picture.title;
      result["axes"] = picture.axes;
      result["basis"] = packed(picture.basis.transpose());
      result["degree"] = mesh.geometry_degree();
      result["cells"] = picture.triangles;
      add_edges(mesh, picture.triangles, nodes, result);

      const Units<dim> &units = run.quantities.units;
      const auto positions = [&](const Matrix &rows)
      {
        const Matrix own = (units.length * rows).rowwise() + units.origin.transpose();
        return packed(own.lazyProduct(picture.basis));
      };
      result["nodes"] = positions(run.solution.nodes(nodes, Eigen::all));
      result["stages"] = Json::array();
      for (const StageMesh &stage : run.stages)
        if (with_stages && (run.captured || stage.nodes.rows() == mesh.n_nodes()))
          result["stages"].push_back(
              {{"stage", stage.stage},
               {"iteration", stage.iteration},
               {"degree", stage.degree},
               {"mach", stage.conditions.mach},
               {"reynolds", stage.conditions.reynolds},
               {"nodes", positions(run.captured ? stage.nodes : stage.nodes(nodes, Eigen::all))}});
      result["fieldDegree"] = picture.degree;
      result["fields"] = table_json(picture.fields);
      return result;
    }

    Polyline traced(const WallCurve &wall)
    {
      Polyline points;
      for (const Body::Piece &piece : wall.body().pieces)
        points.insert(points.end(), piece.points.begin(), piece.points.end());
      return points;
    }

    template <int dim>
    Json outline_json(const Run<dim> &run, const Polyline &points)
    {
      const Units<dim> &units = run.quantities.units;
      const Matrix own = Matrix::Map(points[0].data(), 2, Eigen::Index(points.size())).transpose();
      return table_json({{{"x", "m"}, {"y", "m"}},
                         (units.length * own).rowwise() + units.origin.head(2).transpose()});
    }

    template <int dim>
    Json wall_json(const Run<dim> &run, const Assessment<dim> &assessment)
    {
      const Surface<dim> &surface = *assessment.surface;
      const FlowSummary flow = summarize_flow(run);
      Json result;
      result["table"] = table_json(surface_table(surface));
      if (assessment.turbulent_surface)
        result["turbulent"] = table_json(surface_table(*assessment.turbulent_surface));
      if (!assessment.gauges.empty())
        result["gauges"] = table_json(gauge_table(run, assessment));
      if (!assessment.boundary_layer.empty())
        result["layer"] = table_json(boundary_layer_table(assessment));
      // The heating has no bound at a sharp edge.
      if (run.captured && !run.captured->sharp_edges.empty() && surface.takes_heat &&
          !assessment.turbulent_surface)
        result["top"] = 1.5 * surface.peak->heat_flux;
      const auto numbers = [](const Point<dim> &point)
      { return std::vector<double>(point.begin(), point.end()); };
      if (surface.stagnation)
        result["stagnation"] = numbers(surface.stagnation->position);
      for (const auto &[start, end] : surface.separation)
        result["bubbles"].push_back({numbers(start), numbers(end)});
      result["direction"] = flow.direction;
      result["isFitted"] = has_fitted_shock(run.solution.mesh->domain());
      result["takesHeat"] = flow.wall_takes_heat;
      result["slips"] = flow.wall_slips;
      result["isPlane"] = flow.is_plane;
      result["radius"] = run.quantities.units.length;
      result["reynolds"] = flow.conditions.reynolds;
      if constexpr (dim == 3)
      {
        result["map"] = picture_json(run, wall_picture(run, surface), false);
        if (flow.direction[1] != 0)
          result["pitchPlane"] = table_json(pitch_plane_table(run, surface));
      }
      if (!run.outline.given.points.empty())
        result["outline"] = {{"given", outline_json(run, run.outline.given.points)},
                             {"solved", outline_json(run, traced(*run.outline.wall))}};
      if (surface.stand_off)
        result["standOff"] = *surface.stand_off * run.quantities.units.length;
      return result;
    }

    template <int dim>
    Json run_json(const Run<dim> &run, const Assessment<dim> &assessment, const NamedTables &lines)
    {
      Json data;
      data["dimension"] = dim;
      data["isFlow"] = bool(run.gas);
      data["isCaptured"] = run.captured.has_value();
      data["lengthUnit"] = run.quantities.length_unit;
      data["history"] = table_json(history_table(run.history, bool(run.gas)));
      data["lines"] = Json::array();
      for (const auto &[name, table] : lines)
        data["lines"].push_back({{"name", name}, {"table", table_json(table)}});
      data["pictures"] = Json::array();
      for (const Picture &picture : field_pictures(run))
        data["pictures"].push_back(picture_json(run, picture, data["pictures"].empty()));
      if (assessment.surface && assessment.surface->peak)
        data["wall"] = wall_json(run, assessment);
      return data;
    }

    std::string check_rows(const std::vector<Check> &checks)
    {
      std::string html;
      for (const Check &check : checks)
        html += fmt::format(
            "<tr class='{}'><td class='result'>{}</td>"
            "<td><code>{}</code><div class='note'>{}</div><div>{}</div></td>"
            "<td class='number'>{}</td><td class='number'>{} {}</td></tr>\n",
            check.passed() ? "good" : "bad", check.passed() ? "passed" : "failed",
            escape_markup(check.name), escape_markup(check.description),
            check.passed() ? "" : escape_markup(check.remedy), rounded_text(check.value, 3),
            check.is_lower_limit ? "above" : "at most", rounded_text(check.limit, 3));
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
        html += fmt::format("<tr><td>{}</td><td>{}</td><td class='number'>{}</td></tr>\n",
                            escape_markup(group.second),
                            boundary_kind_names.at(std::size_t(group.first)), count);
      return html;
    }
  } // namespace

  template <int dim>
  std::string report_html(const Run<dim> &run, const Assessment<dim> &assessment,
                          const NamedTables &lines)
  {
    const std::string verdict = assessment.status == Status::converged
                                    ? "The solver converged, and every check passed."
                                    : assessment.reason;
    const std::string sections =
        fmt::format(fmt::runtime(run_sections), fmt::arg("checks", check_rows(assessment.checks)),
                    fmt::arg("boundaries", boundary_rows(run.solution.mesh->domain())));
    return page_html({run.name, run.gas ? summarize_flow(run).facts : Facts(), assessment.status,
                      verdict, headline_figures(run, assessment), assessment.warnings,
                      run.parameters, run.input_folders, sections, run_script,
                      run_json(run, assessment, lines)});
  }

  template std::string report_html(const Run<2> &, const Assessment<2> &, const NamedTables &);
  template std::string report_html(const Run<3> &, const Assessment<3> &, const NamedTables &);
} // namespace mdgice::internal
