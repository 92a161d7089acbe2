#include <mdgice/app/input/geometry/captured_geometry.h>
#include <mdgice/app/input/geometry/fitted_geometry.h>
#include <mdgice/app/input/geometry/steps.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/shock_layer_grid.h>

namespace mdgice::internal
{
  namespace
  {
    /// Applies Boundaries/Frozen to a built-in grid, whose patches go by their name or their kind.
    void freeze(Parameters &parameters, Domain<2> &domain)
    {
      // In the order of BoundaryKind.
      const std::array<std::string, 4> kinds = {{"inflow", "outflow", "wall", "symmetry"}};
      for (const std::string &group : read_groups(parameters, "Boundaries/Frozen"))
      {
        std::set<std::string> names;
        bool is_found = false;
        for (BoundaryPatch<2> &patch : domain.patches)
          for (const std::string &name : {patch.name, kinds.at(static_cast<int>(patch.kind))})
          {
            names.insert(name);
            if (name_key(name) == name_key(group))
              patch.frozen = is_found = true;
          }
        if (!is_found)
          parameters.refuse("Boundaries/Frozen", "names " + quote(group) +
                                                     ", but the grid's boundaries are " +
                                                     join({names.begin(), names.end()}) + ".");
      }
    }

    Domain<2> read_regular_grid(Parameters &parameters, const std::string &body)
    {
      const std::string kind = parameters.text("Geometry/Grid");
      if (body != "cylinder" && body != "sphere")
        parameters.refuse(
            "Geometry/Grid",
            "is " + kind + ", which only the cylinder and the sphere have. Use the tailored grid.");
      RegularGrid grid;
      const auto divisions = read_divisions(parameters, {{grid.n_along, grid.n_outwards}});
      grid.n_along = divisions[0];
      grid.n_outwards = divisions[1];
      grid.grading = parameters.number("Geometry/Grading");
      // With more, rounding takes half the digits of the thinnest layer's height.
      constexpr double most_decades = 8;
      if (std::abs(std::log10(grid.grading)) * grid.n_outwards > most_decades)
        parameters.refuse("Geometry/Grading",
                          "makes the thickest of " + std::to_string(grid.n_outwards) +
                              " layers over 1e8 times the thinnest. Bring it closer to 1.");
      grid.upstream = parameters.number("Geometry/Upstream distance");
      grid.sideways = parameters.number("Geometry/Sideways distance");
      grid.half = body == "sphere";
      return kind == "regular" ? make_regular_grid(grid) : make_irregular_grid(grid);
    }
  } // namespace

  std::array<int, 2> read_divisions(Parameters &parameters, const std::array<int, 2> &defaults)
  {
    // The limit of the entries themselves.
    constexpr int most_divisions = 1000;
    std::array<int, 2> divisions{};
    for (const int i : {0, 1})
    {
      const std::string path = i == 0 ? "Geometry/Divisions along" : "Geometry/Divisions across";
      parameters.set_default(path, std::to_string(defaults[i]));
      const double refined = parameters.number(path) * parameters.number("Geometry/Refinement");
      if (refined > most_divisions)
        parameters.refuse(path, "times Geometry/Refinement is " + rounded(refined) +
                                    ", over the limit of " + std::to_string(most_divisions) +
                                    ". Lower either.");
      divisions[i] = std::max(1, static_cast<int>(std::lround(refined)));
    }
    return divisions;
  }

  void build_around_body(Parameters &parameters, const Body &body, Freestream &freestream,
                         Geometry<2> &geometry, Warnings &warnings)
  {
    Flow &flow = freestream.flow;
    read_reynolds_number(parameters, geometry.length, freestream);
    if (const auto wall = wall_for_captured_shocks(parameters, body, flow, geometry, warnings))
      return capture_shocks(parameters, wall, flow, geometry);
    if (fits_shock(parameters, flow))
      return fit_shock(parameters, body, flow, geometry, warnings);

    geometry.outline.measure(std::make_shared<WallCurve>(body), {});
    // A body of revolution has one grid for all angles of attack.
    const ShockLayerGrid tailored = {flow.conditions.mach, flow.conditions.reynolds, flow.gas.gamma,
                                     flow.axisymmetric ? 0 : incidence(flow),
                                     parameters.number("Geometry/Refinement")};
    geometry.domain =
        is_among(parameters.text("Geometry/Grid"), "regular irregular")
            ? read_regular_grid(parameters, geometry.file.empty() ? geometry.description : "")
            : make_shock_layer_grid(body, tailored);
    freeze(parameters, geometry.domain);
  }

  Geometry<2> read_burgers_geometry(Parameters &parameters, Warnings &warnings)
  {
    Geometry<2> geometry;
    if (!parameters.has("Geometry/Mesh file"))
    {
      parameters.store("Geometry/Grid", "regular");
      geometry.description = "the unit square, " + parameters.text("Geometry/Grid") + " grid";
      const auto divisions = read_divisions(parameters, {{10, 10}});
      geometry.domain = make_rectangle({0, 0}, {1, 1}, divisions[0], divisions[1],
                                       {{BoundaryKind::inflow, BoundaryKind::outflow,
                                         BoundaryKind::inflow, BoundaryKind::outflow}});
      freeze(parameters, geometry.domain);
      return geometry;
    }

    geometry.file = read_path(parameters, "Geometry/Mesh file");
    geometry.description = geometry.file.filename().string();
    ImportedMesh mesh = import_mesh(geometry.file, read_boundaries(parameters));
    if (!std::holds_alternative<ImportedDomain<2>>(mesh))
      parameters.refuse("Geometry/Mesh file", "has tetrahedra, but Burgers' equation lives on the "
                                              "plane of x and t. Mesh that plane.");
    auto &imported = std::get<ImportedDomain<2>>(mesh);
    for (const BoundaryPatch<2> &patch : imported.domain.patches)
      if (patch.kind != BoundaryKind::inflow && patch.kind != BoundaryKind::outflow)
        parameters.refuse("Geometry/Mesh file",
                          "has the boundary " + quote(patch.name) +
                              ", but Burgers' equation knows only inflow and outflow. List it in "
                              "Boundaries/Inflow or Boundaries/Outflow.");
    warnings.insert(warnings.end(), imported.warnings.begin(), imported.warnings.end());
    geometry.domain = std::move(imported.domain);
    return geometry;
  }
} // namespace mdgice::internal
