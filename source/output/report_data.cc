#include "formatting.h"
#include "lagrange_grid.h"
#include "report.h"

#include <nlohmann/json.hpp>

namespace mdgice::internal
{
  namespace
  {
    using Json = nlohmann::json;

    /// Row after row, for a Float64Array. Single precision would merge the nodes of thin cells.
    std::string packed(const Matrix &rows)
    {
      return base64(bytes_of(Matrix(rows.transpose())));
    }

    Json table_json(const Table &table)
    {
      Json result = Json::array();
      for (int c = 0; c < table.rows.cols(); ++c)
      {
        Json &column = result.emplace_back();
        column["name"] = table.columns[c].name;
        column["unit"] = table.columns[c].unit;
        column["values"] = packed(table.rows.col(c));
      }
      return result;
    }

    Json mesh_json(const Run<2> &run)
    {
      const Mesh<2> &mesh = *run.solution.mesh;
      Json result;
      result["degree"] = mesh.geometry_degree();
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
        result["cells"].push_back(mesh.cell_nodes(cell));
      result["walls"] = Json::array();
      for (const Face &face : mesh.faces())
        result[mesh.is_boundary(face, BoundaryKind::wall) ? "walls" : "edges"].push_back(
            mesh.face_nodes(face));

      const Units<2> &units = run.quantities.units;
      const auto positions = [&](const Matrix &nodes)
      { return packed((units.length * nodes).rowwise() + units.origin.transpose()); };
      result["nodes"] = positions(run.solution.nodes);
      result["stages"] = Json::array();
      for (const StageMesh &stage : run.stages)
        if (stage.nodes.rows() == mesh.n_nodes())
        {
          Json &entry = result["stages"].emplace_back();
          entry["stage"] = stage.stage;
          entry["iteration"] = stage.iteration;
          entry["degree"] = stage.degree;
          entry["mach"] = stage.conditions.mach;
          entry["reynolds"] = stage.conditions.reynolds;
          entry["nodes"] = positions(stage.nodes);
        }

      const LagrangeGrid grid = make_lagrange_grid(run.solution, run.quantities);
      result["fieldDegree"] = grid.order;
      result["fields"] = table_json({scalar_columns(run.quantities), grid.values});
      return result;
    }

    template <int dim>
    Json wall_json(const Run<dim> &run, const Surface<dim> &surface)
    {
      const Point<dim> &position = surface.stagnation->position;
      Json result;
      result["table"] = table_json(surface_table(surface));
      result["stagnation"] = std::vector<double>(position.begin(), position.end());
      result["direction"] = run.gas->flow().direction;
      result["radius"] = run.quantities.units.length;
      result["reynolds"] = run.gas->flow().conditions.reynolds;
      if (surface.stand_off)
        result["standOff"] = *surface.stand_off * run.quantities.units.length;
      return result;
    }
  } // namespace

  template <int dim>
  std::string report_data(const Run<dim> &run, const Assessment<dim> &assessment,
                          const LineTables &lines)
  {
    Json data;
    data["dimension"] = dim;
    data["isGas"] = run.gas.has_value();
    data["coordinates"] = run.quantities.coordinate_names;
    data["lengthUnit"] = run.quantities.length_unit;
    data["history"] = table_json(history_table(run.history, run.gas.has_value()));
    data["lines"] = Json::array();
    for (const auto &[name, table] : lines)
    {
      Json &line = data["lines"].emplace_back();
      line["name"] = name;
      line["table"] = table_json(table);
    }
    if constexpr (dim == 2)
      data["mesh"] = mesh_json(run);
    if (assessment.surface && assessment.surface->stagnation)
      data["wall"] = wall_json(run, *assessment.surface);

    std::string text;
    for (const char letter : data.dump(-1, ' ', true, Json::error_handler_t::replace))
      if (letter == '<')
        text += "\\u003c";
      else
        text += letter;
    return text;
  }

  template std::string report_data(const Run<2> &, const Assessment<2> &, const LineTables &);
  template std::string report_data(const Run<3> &, const Assessment<3> &, const LineTables &);
} // namespace mdgice::internal
