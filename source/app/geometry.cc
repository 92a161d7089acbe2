#include <mdgice/app/fitted_geometry.h>
#include <mdgice/app/geometry.h>
#include <mdgice/app/solid_geometry.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/import.h>
#include <mdgice/meshing/layers.h>
#include <mdgice/meshing/point_table.h>
#include <mdgice/meshing/profile.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace mdgice::internal
{
  namespace
  {
    using Warnings = std::vector<std::string>;

    /// Commas or semicolons separate names, which may hold spaces. Spaces do for numbers.
    std::vector<std::string> read_groups(Parameters &parameters, const std::string &path)
    {
      const std::string list = parameters.text(path);
      std::vector<std::string> groups;
      for (const std::string_view item : split(list, ",;"))
      {
        const bool are_numbers = item.find_first_not_of("0123456789 \t") == std::string_view::npos;
        for (const std::string_view piece : split(item, are_numbers ? " \t" : ""))
        {
          std::string group(piece);
          group.erase(std::remove(group.begin(), group.end(), '"'), group.end());
          if (!trim(group).empty())
            groups.emplace_back(trim(group));
        }
      }
      parameters.store(path, join(groups));
      return groups;
    }

    std::filesystem::path read_path(Parameters &parameters, const std::string &path)
    {
      std::filesystem::path file = parameters.text(path);
      try
      {
        require_file(file, "file", std::numeric_limits<std::uintmax_t>::max());
      }
      catch (const InputError &error)
      {
        throw InputError(parameters.place(path) + ": " + error.what());
      }
      return file;
    }

    /// The lengths of a mesh or a profile.
    struct FileScale
    {
      explicit FileScale(Parameters &parameters)
      {
        const std::map<std::string, double> metres = {
            {"m", 1}, {"cm", 0.01}, {"mm", 0.001}, {"in", 0.0254}, {"ft", 0.3048}};
        unit = metres.at(parameters.text("Geometry/File unit"));
        if (const auto radius = parameters.optional_number("Geometry/Nose radius"))
          nose_radius = *radius / unit;
      }

      /// Takes the size, position and warnings of what was read.
      template <typename Imported, int dim>
      void apply(const Imported &imported, Geometry<dim> &geometry, Warnings &warnings) const
      {
        geometry.length = unit * imported.nose_radius;
        geometry.origin = unit * imported.origin;
        geometry.description = geometry.file.filename().string();
        warnings.insert(warnings.end(), imported.warnings.begin(), imported.warnings.end());
      }

      /// In m.
      double unit;

      /// In the file's unit, if the case gives it.
      std::optional<double> nose_radius;
    };

    ImportedMesh import_with_groups(Parameters &parameters, const std::filesystem::path &file,
                                    ImportSettings settings)
    {
      settings.inflow = read_groups(parameters, "Boundaries/Inflow");
      settings.outflow = read_groups(parameters, "Boundaries/Outflow");
      settings.wall = read_groups(parameters, "Boundaries/Wall");
      settings.symmetry = read_groups(parameters, "Boundaries/Symmetry");
      settings.frozen = read_groups(parameters, "Boundaries/Frozen");
      return import_mesh(file, settings);
    }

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
      std::array<int, 2> divisions{};
      for (const int i : {0, 1})
      {
        const std::string path = i == 0 ? "Geometry/Divisions along" : "Geometry/Divisions across";
        parameters.set_default(path, std::to_string(defaults[i]));
        const double refined = parameters.number(path) * parameters.number("Geometry/Refinement");
        if (refined > 1000)
          parameters.refuse(path, "times Geometry/Refinement is " + rounded(refined) +
                                      ", over the limit of 1000. Lower either.");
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
      if (std::abs(std::log10(grid.grading)) * grid.n_outwards > 8)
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

    Body read_body(Parameters &parameters, const std::string &name, const Flow &flow,
                   Geometry<2> &geometry, Warnings &warnings)
    {
      const bool axisymmetric = flow.axisymmetric;
      if (name == "profile")
      {
        if (!parameters.has("Geometry/Profile file"))
          parameters.refuse("Geometry/Profile file", "is missing. Name a table of points x, y.");
        geometry.file = read_path(parameters, "Geometry/Profile file");
        if (parameters.text("Geometry/File unit") == "m")
          parameters.store("Geometry/File unit", read_point_table(geometry.file).unit);
        const FileScale scale(parameters);
        const Profile profile = read_profile(geometry.file, axisymmetric, scale.nose_radius);
        scale.apply(profile, geometry, warnings);
        return profile.body;
      }

      parameters.set_default("Geometry/Nose radius", "1");
      geometry.length = parameters.number("Geometry/Nose radius");
      geometry.description = name;
      if (name == "cylinder" || name == "sphere")
        return make_round_body(axisymmetric, section_angle(flow));
      if (name == "capsule")
        return read_capsule(parameters, geometry, warnings);

      const double degrees = parameters.number("Geometry/Half angle");
      const double length = parameters.number("Geometry/Length");
      const double nose_length = 1 - std::sin(degrees * pi / 180);
      if (length < nose_length + 0.01)
        parameters.refuse("Geometry/Length", "must reach past the round nose, which ends at " +
                                                 rounded(nose_length, 3) + " nose radii.");
      if (degrees > 0 && degrees < 1)
        warnings.push_back(parameters.place("Geometry/Half angle") +
                           " is below 1. It is in degrees, not radians.");
      geometry.description +=
          " of " + rounded(degrees) + " degrees and " + rounded(length) + " radii";
      return make_blunted_body(degrees * pi / 180, length, axisymmetric);
    }

    /// The entry to blame for the flow's direction.
    std::string direction_entry(Parameters &parameters)
    {
      return parameters.number("Flow/Angle of attack") != 0 ? "Flow/Angle of attack"
                                                            : "Flow/Direction";
    }

    bool is_of_revolution(const std::string &body)
    {
      return body == "sphere" || body == "cone" || body == "capsule";
    }

    Geometry<2> build_around_body(Parameters &parameters, const std::string &name,
                                  Freestream &freestream, Warnings &warnings)
    {
      const Flow &flow = freestream.flow;
      if (name != "profile" && flow.axisymmetric != is_of_revolution(name))
        parameters.refuse("Geometry/Axisymmetric",
                          "contradicts the Body, " + name +
                              ". The cylinder and the wedge are plane, the other bodies "
                              "axisymmetric: choose the Body, and remove this entry.");
      const double angle = std::atan2(flow.direction[1], flow.direction[0]);
      if (std::abs(angle) > pi / 4 + 1e-12)
        parameters.refuse(direction_entry(parameters),
                          "turns the flow " + rounded(angle * 180 / pi) +
                              " degrees from +x, which a built-in body or a profile faces. The "
                              "limit is 45; beyond it, give a Mesh file.");

      Geometry<2> geometry;
      const Body body = read_body(parameters, name, flow, geometry, warnings);
      read_reynolds_number(parameters, geometry.length, freestream);
      if (parameters.text("Geometry/Grid") == "fitted")
        parameters.store("Geometry/Grid", "tailored");
      if (fits_shock(parameters, flow))
      {
        fit_shock(parameters, body, flow, geometry, warnings);
        return geometry;
      }
      if (parameters.text("Geometry/Grid") != "tailored")
        geometry.domain = read_regular_grid(parameters, name);
      else
      {
        ShockLayerGrid grid;
        grid.mach = flow.conditions.mach;
        grid.reynolds = flow.conditions.reynolds;
        grid.gamma = flow.gas.gamma;
        grid.angle_of_attack = section_angle(flow);
        grid.refinement = parameters.number("Geometry/Refinement");
        geometry.domain = make_shock_layer_grid(body, grid);
      }
      freeze(parameters, geometry.domain);
      return geometry;
    }

    /// Moving nodes cannot make up for too few layers once the shock and the boundary layer are
    /// thin. Tetrahedra are of lower degree, and need some even before that.
    template <int dim>
    void deepen(Parameters &parameters, const Flow &flow, Domain<dim> &domain, Warnings &warnings)
    {
      const bool is_automatic = !parameters.has("Solver/Stages") && flow.wall != WallKind::slip;
      const int needed = flow.conditions.reynolds >= 5000 ? 10 : dim == 3 ? 6 : 0;
      parameters.set_default("Geometry/Layers", std::to_string(is_automatic ? needed : 0));
      const int wanted = static_cast<int>(parameters.number("Geometry/Layers"));
      const Point<dim> direction(flow.direction.data());
      const int found = count_layers(domain, direction);
      if (found < 0 || found >= wanted)
        return;
      const std::size_t n_cells = domain.cells.size();
      domain = add_layers(std::move(domain), direction, wanted);
      const std::string fact = "The mesh has " + std::to_string(found) +
                               " layers of cells within one nose radius ahead of the nose. ";
      if (domain.cells.size() == n_cells)
        return warnings.push_back(fact + "None could be added; refine it towards the wall.");
      warnings.push_back(
          fact + (dim == 2 ? "They were cut into " : "Prisms at the wall bring them to ") +
          std::to_string(count_layers(domain, direction)) + ", which makes " +
          std::to_string(domain.cells.size()) + " cells of " + std::to_string(n_cells) +
          ". Geometry/Layers = 0 keeps the mesh as it is.");
    }

    AnyGeometry import_around_body(Parameters &parameters, Freestream &freestream,
                                   Warnings &warnings)
    {
      const std::filesystem::path file = read_path(parameters, "Geometry/Mesh file");
      if (parameters.text("Solver/Shock") == "fitted")
        parameters.refuse("Solver/Shock", "is fitted, which needs a Body or a Profile file.");
      const FileScale scale(parameters);
      const Flow &flow = freestream.flow;
      ImportSettings settings;
      settings.direction = Point<3>::Map(flow.direction.data());
      // A section that is to be revolved does not see the angle of attack.
      if (flow.axisymmetric)
        settings.direction = {flow.direction[0], 0, 0};
      settings.axisymmetric = flow.axisymmetric;
      settings.nose_radius = scale.nose_radius;
      const auto adopt = [&](auto &&imported) -> AnyGeometry
      {
        constexpr int dim = decltype(imported.origin)::RowsAtCompileTime;
        Geometry<dim> geometry;
        geometry.file = file;
        scale.apply(imported, geometry, warnings);
        geometry.domain = std::move(imported.domain);
        read_reynolds_number(parameters, geometry.length, freestream);
        deepen(parameters, flow, geometry.domain, warnings);
        return geometry;
      };
      return std::visit(adopt, import_with_groups(parameters, file, settings));
    }

    /// Leaves a section plane, or makes it the solid that the case asks for.
    AnyGeometry with_dimension(Parameters &parameters, AnyGeometry geometry, Flow &flow)
    {
      auto *section = std::get_if<Geometry<2>>(&geometry);
      parameters.set_default("Geometry/Dimension", section != nullptr ? "2" : "3");
      const bool is_solid = parameters.text("Geometry/Dimension") == "3";
      if (section == nullptr && !is_solid)
        parameters.refuse("Geometry/Dimension",
                          "is 2, but the Mesh file has tetrahedra. Remove this entry.");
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

  AnyGeometry read_flow_geometry(Parameters &parameters, Freestream &freestream, Warnings &warnings)
  {
    const bool has_mesh = parameters.has("Geometry/Mesh file");
    if (!has_mesh && parameters.has("Geometry/Profile file"))
      parameters.set_default("Geometry/Body", "profile");
    const std::string body = parameters.text("Geometry/Body");
    if (!has_mesh && body.empty())
      parameters.refuse("Geometry/Body",
                        "is missing. Give one of cylinder, sphere, wedge, cone, capsule and "
                        "profile, or a Geometry/Mesh file.");
    if (has_mesh && !body.empty())
      warnings.push_back(parameters.place("Geometry/Body") + " gives way to the Mesh file.");

    Flow &flow = freestream.flow;
    parameters.set_default("Geometry/Axisymmetric", is_of_revolution(body) ? "true" : "false");
    flow.axisymmetric = parameters.text("Geometry/Axisymmetric") == "true";
    if (flow.axisymmetric && parameters.text("Geometry/Dimension") != "3" &&
        std::hypot(flow.direction[1], flow.direction[2]) > 1e-12)
      parameters.refuse(direction_entry(parameters),
                        "turns the flow off the x axis, so it cannot be axisymmetric. Only a plane "
                        "body can have an angle of attack, or one with Geometry/Dimension = 3.");

    AnyGeometry geometry =
        with_dimension(parameters,
                       has_mesh ? import_around_body(parameters, freestream, warnings)
                                : build_around_body(parameters, body, freestream, warnings),
                       flow);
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
    ImportedMesh mesh = import_with_groups(parameters, geometry.file, {});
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
