#include <mdgice/app/input/geometry/body_description.h>
#include <mdgice/app/input/geometry/file_geometry.h>
#include <mdgice/app/input/geometry/fitted_geometry.h>
#include <mdgice/app/input/geometry/geometry.h>
#include <mdgice/app/input/geometry/geometry_3d.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/shock_layer_grid.h>

#include <algorithm>
#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    /// Applies Boundaries/Frozen to a built-in grid, whose patches go by their name or their kind.
    void freeze(Parameters &parameters, Domain<2> &domain)
    {
      const std::map<BoundaryKind, std::string> kinds = {{BoundaryKind::inflow, "inflow"},
                                                         {BoundaryKind::outflow, "outflow"},
                                                         {BoundaryKind::wall, "wall"},
                                                         {BoundaryKind::symmetry, "symmetry"}};
      for (const std::string &group : read_groups(parameters, "Boundaries/Frozen"))
      {
        std::set<std::string> names;
        bool is_found = false;
        for (BoundaryPatch<2> &patch : domain.patches)
          for (const std::string &name : {patch.name, kinds.at(patch.kind)})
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

    /// Along the wall and across the shock layer, or along x and t.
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

    Domain<2> read_regular_grid(Parameters &parameters, const std::string &body)
    {
      const std::string kind = parameters.text("Geometry/Grid");
      if (body != "cylinder" && body != "sphere")
        parameters.refuse("Geometry/Grid", "is " + kind +
                                               ", which only the cylinder and the sphere "
                                               "have. Use the tailored grid.");
      RegularGrid grid;
      const auto divisions = read_divisions(parameters, {{grid.n_along, grid.n_outwards}});
      grid.n_along = divisions[0];
      grid.n_outwards = divisions[1];
      grid.grading = parameters.number("Geometry/Grading");
      // With more, rounding takes half the digits of the thinnest layer's height.
      constexpr double most_decades = 8;
      if (std::abs(std::log10(grid.grading)) * grid.n_outwards > most_decades)
        parameters.refuse("Geometry/Grading", "makes the thickest of " +
                                                  std::to_string(grid.n_outwards) +
                                                  " layers over 1e8 times the thinnest. Bring it "
                                                  "closer to 1.");
      grid.upstream = parameters.number("Geometry/Upstream distance");
      grid.sideways = parameters.number("Geometry/Sideways distance");
      grid.half = body == "sphere";
      return kind == "regular" ? make_regular_grid(grid) : make_irregular_grid(grid);
    }

    /// The angle of attack that a grid is made for. A body of revolution has one grid for all.
    double section_angle(const Flow &flow)
    {
      return flow.axisymmetric ? 0 : std::atan2(flow.direction[1], flow.direction[0]);
    }

    /// Of a cone or a wedge, in nose radii. A Base radius gives it too.
    double read_length(Parameters &parameters, const double degrees, const double nose_radius)
    {
      const std::string path = "Geometry/Length";
      const std::optional<double> base = parameters.optional_number("Geometry/Base radius");
      if (!base)
        return parameters.number(path);
      const double angle = degrees * pi / 180;
      const double length =
          1 - std::sin(angle) + (*base / nose_radius - std::cos(angle)) / std::tan(angle);
      const Entry &range = parameters.find(read_argument("", path + "="));
      if (!(length > std::max(range.minimum, 1 - std::sin(angle)) && length <= range.maximum))
        parameters.refuse("Geometry/Base radius", "must lie behind the round nose, within " +
                                                      rounded(range.maximum) +
                                                      " nose radii. Check it and the Half angle.");
      if (!parameters.is_default(path) && std::abs(parameters.number(path) / length - 1) > 1e-3)
        parameters.refuse(path, "contradicts Geometry/Base radius, which makes it " +
                                    rounded(length, 4) + ". Give only one of the two.");
      parameters.store(path, number_text(length));
      return length;
    }

    Body read_body(Parameters &parameters, const std::string &name, const Flow &flow,
                   Geometry<2> &geometry, Warnings &warnings)
    {
      const bool axisymmetric = flow.axisymmetric;
      parameters.set_default("Geometry/Nose radius", "1");
      geometry.length = parameters.number("Geometry/Nose radius");
      geometry.description = name;
      // Its solved half turns with the wind.
      if (name == "cylinder" && section_angle(flow) != 0)
        geometry.frontal_width = 2;
      if (name == "cylinder" || name == "sphere")
        return make_round_body(axisymmetric, section_angle(flow));
      if (name == "capsule")
        return read_capsule(parameters, geometry, warnings);

      const double degrees = parameters.number("Geometry/Half angle");
      const double length = read_length(parameters, degrees, geometry.length);
      const double nose_length = 1 - std::sin(degrees * pi / 180);
      // In nose radii. A shorter flank would get a sliver of a cell.
      constexpr double shortest_flank = 0.01;
      if (length < nose_length + shortest_flank)
        parameters.refuse("Geometry/Length", "must reach past the round nose, which ends at " +
                                                 rounded(nose_length, 3) + " nose radii.");
      if (degrees > 0 && degrees < 1 && !parameters.has_unit("Geometry/Half angle"))
        parameters.refuse("Geometry/Half angle", "is below 1. Write " +
                                                     quote(rounded(degrees) + " rad") + " or " +
                                                     quote(rounded(degrees) + " deg") + ".");
      geometry.description +=
          " of " + rounded(degrees) + " degrees and " + rounded(length) + " radii";
      return make_blunted_body(degrees * pi / 180, length, axisymmetric);
    }

    bool is_of_revolution(const std::string &body)
    {
      return body == "sphere" || body == "cone" || body == "capsule";
    }

    Geometry<2> read_built_in_body(Parameters &parameters, const std::string &name,
                                   Freestream &freestream, Warnings &warnings)
    {
      Flow &flow = freestream.flow;
      Geometry<2> geometry;
      read_axisymmetric(parameters, is_of_revolution(name), flow);
      if (flow.axisymmetric != is_of_revolution(name))
        parameters.refuse("Geometry/Axisymmetric",
                          "contradicts the Body, " + name +
                              ". The cylinder and the wedge are plane, the other bodies "
                              "axisymmetric: choose the Body, and remove this entry.");
      check_incidence(parameters, flow);
      const Body body = read_body(parameters, name, flow, geometry, warnings);
      describe_body(body, typed_unit(parameters), geometry);
      check_nose_size(parameters, geometry.length);
      build_around_body(parameters, body, freestream, geometry, warnings);
      return geometry;
    }

    /// Leaves a section plane, or makes it the solid that the case asks for.
    AnyGeometry with_dimension(Parameters &parameters, AnyGeometry geometry, Flow &flow)
    {
      auto *section = std::get_if<Geometry<2>>(&geometry);
      parameters.set_default("Geometry/Dimension", section != nullptr ? "2" : "3");
      const bool is_solid = parameters.text("Geometry/Dimension") == "3";
      if (section == nullptr && !is_solid)
        parameters.refuse("Geometry/Dimension",
                          "is 2, but the file's body or mesh is solid. Remove this entry.");
      if (section == nullptr)
        return geometry;
      if (flow.direction[2] != 0)
        parameters.refuse("Flow/Direction",
                          "leaves the plane of the mesh. Set its z component to 0.");
      if (is_solid)
        return read_solid(parameters, std::move(*section), flow);
      section->description += flow.axisymmetric ? ", axisymmetric" : ", plane";
      return geometry;
    }
  } // namespace

  void build_around_body(Parameters &parameters, const Body &body, Freestream &freestream,
                         Geometry<2> &geometry, Warnings &warnings)
  {
    const Flow &flow = freestream.flow;
    read_reynolds_number(parameters, geometry.length, freestream);
    if (parameters.text("Geometry/Grid") == "fitted")
      parameters.store("Geometry/Grid", "tailored");
    if (fits_shock(parameters, flow))
      return fit_shock(parameters, body, flow, geometry, warnings);

    geometry.outline.measure(std::make_shared<WallCurve>(body), {});
    geometry.domain =
        parameters.text("Geometry/Grid") != "tailored"
            ? read_regular_grid(parameters, geometry.file.empty() ? geometry.description : "")
            : make_shock_layer_grid(body, {flow.conditions.mach, flow.conditions.reynolds,
                                           flow.gas.gamma, section_angle(flow),
                                           parameters.number("Geometry/Refinement")});
    freeze(parameters, geometry.domain);
  }

  AnyGeometry read_flow_geometry(Parameters &parameters, Freestream &freestream, Warnings &warnings)
  {
    // Of several entries that each give the body, the one that overrides the others counts.
    const std::string built_in = "Geometry/Body";
    const std::string profile = "Geometry/Profile file";
    std::string entry;
    for (const std::string &path : {std::string("Geometry/Mesh file"), profile, built_in})
      if (parameters.has(path) && (entry.empty() || parameters.overrides(path, entry)))
        entry = path;
    if (entry.empty())
      parameters.refuse(built_in, "is missing. Give one of cylinder, sphere, wedge, cone, capsule "
                                  "and profile, or a Geometry/Mesh file.");
    if (parameters.has(built_in) && name_key(parameters.typed(built_in)) == "profile" &&
        (entry == built_in || entry == profile))
      entry = profile;
    // So that the recorded parameters hold one body.
    for (const std::string &path : {std::string("Geometry/Mesh file"), profile, built_in})
      if (path != entry && parameters.has(path) &&
          !(entry == profile && path == built_in && parameters.text(path) == "profile"))
      {
        parameters.refuse_unless_overridden(path, {entry});
        parameters.text(path);
        parameters.store(path, "");
      }
    if (entry == profile)
      parameters.set_default(built_in, "profile");

    AnyGeometry geometry = with_dimension(
        parameters,
        entry == built_in
            ? read_built_in_body(parameters, parameters.text(entry), freestream, warnings)
            : read_file_geometry(parameters, entry, freestream, warnings),
        freestream.flow);
    std::visit([](auto &own) { own.description += ", nose radius " + rounded(own.length) + " m"; },
               geometry);
    return geometry;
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
