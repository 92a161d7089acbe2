#include <mdgice/app/input/geometry/captured_geometry.h>
#include <mdgice/app/input/geometry/file_geometry.h>
#include <mdgice/app/input/geometry/fitted_geometry.h>
#include <mdgice/base/text.h>
#include <mdgice/problems/blunt_body/body/layers.h>

namespace mdgice::internal
{
  namespace
  {
    /// Cells that are longer than this over their thickness were clustered for a finite-volume
    /// solver. The moving mesh cannot unpack them, and may settle on a wrong flow.
    constexpr double clustered_aspect_ratio = 100;

    /// Moving nodes cannot make up for too few layers once the shock and the boundary layer are
    /// thin. Tetrahedra are of lower degree, and need some even before that.
    template <int dim>
    void deepen(Parameters &parameters, const Flow &flow, Domain<dim> &domain, Warnings &warnings)
    {
      const bool is_automatic = !parameters.has("Solver/Stages") && !flow.wall.slips;
      constexpr double thin_reynolds = 5000;
      constexpr int layers_when_thin = 10;
      constexpr int layers_when_thick = dim == 3 ? 6 : 0;
      const int needed =
          flow.conditions.reynolds >= thin_reynolds ? layers_when_thin : layers_when_thick;
      parameters.set_default("Geometry/Layers", std::to_string(is_automatic ? needed : 0));
      const int wanted = parameters.integer("Geometry/Layers");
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
          fact + (dim == 2 ? "They were refined into " : "Prisms at the wall bring them to ") +
          std::to_string(count_layers(domain, direction)) + ", which makes " +
          std::to_string(domain.cells.size()) + " cells of " + std::to_string(n_cells) +
          ". Geometry/Layers = 0 keeps the mesh as it is.");
    }

    /// The file says so, or has a boundary called an axis.
    bool has_axis(const RawMesh &mesh)
    {
      for (const RawMesh::Group &group : mesh.groups)
        for (const std::string &word : words_in_name(group.name + " " + group.condition))
          if (is_among(word, "axis axisymmetric degenerate"))
            return true;
      return mesh.axis >= 0;
    }

    /// Whether a symmetry boundary meets the wall.
    bool is_half_body(const Domain<2> &domain)
    {
      std::map<BoundaryKind, std::set<int>> vertices;
      for (const BoundaryPatch<2> &patch : domain.patches)
        for (const std::array<int, 2> &face : patch.faces)
          vertices[patch.kind].insert(face.begin(), face.end());
      const std::set<int> &wall = vertices[BoundaryKind::wall];
      const std::set<int> &mirror = vertices[BoundaryKind::symmetry];
      return std::any_of(mirror.begin(), mirror.end(),
                         [&](const int v) { return wall.count(v) > 0; });
    }

    bool has_faceted_wall(const Domain<3> &domain)
    {
      const auto is_faceted = [&](const BoundaryPatch<3> &patch)
      {
        return patch.kind == BoundaryKind::wall && patch.shape->type() == "unknown" &&
               domain.curved_degree == 1;
      };
      return std::any_of(domain.patches.begin(), domain.patches.end(), is_faceted);
    }

    /// The direction that a file's body faces. The axis of a body of revolution does not turn with
    /// the angle of attack.
    Point<3> facing_direction(Parameters &parameters, const Flow &flow)
    {
      Point<3> direction(flow.direction.data());
      const bool has_angle = parameters.number("Flow/Angle of attack") != 0;
      if (has_angle && direction.head<2>().isZero(0))
        parameters.refuse("Flow/Angle of attack",
                          "turns the flow about z, along which it runs. Give "
                          "the angle in Flow/Direction instead.");
      if (!flow.axisymmetric || (!has_angle && parameters.text("Geometry/Dimension") != "3"))
        return direction;
      const std::vector<double> unturned =
          parse_numbers(parameters.text("Flow/Direction"), parameters.place("Flow/Direction"));
      const int axis = nearest_axis(Point<3>(unturned.data()));
      return std::copysign(1., direction[axis]) * Point<3>::Unit(axis);
    }

    /// Reads a mesh or a CAD file as a body's wall or as cells, whichever the case calls for.
    class MeshGeometry : FileGeometry
    {
    public:
      MeshGeometry(const FileGeometry &source, std::shared_ptr<const RawMesh> contents)
          : FileGeometry(source)
          , mesh(std::move(contents))
      {
        plane = naming_file(file, [&] { return find_plane(*mesh); });
        read_axisymmetric(parameters, plane && (plane->is_wedge || has_axis(*mesh)), flow);
        settings.direction = facing_direction(parameters, flow);
        settings.axisymmetric = flow.axisymmetric;
        settings.nose_radius = nose_radius;

        if (!mesh->turn_of_flow.empty() && parameters.typed("Flow/Angle of attack").empty() &&
            parameters.typed("Flow/Direction").empty())
          throw InputError(mesh->turn_of_flow + " turns the flow in SU2, but not here. Give the " +
                           "whole angle, as in \"set Flow/Angle of attack = 0\".");
        const int axis =
            plane && plane->is_wedge ? nearest_axis(plane->frame.axes.col(0)) : mesh->axis;
        if (flow.axisymmetric && axis >= 0 && axis != nearest_axis(settings.direction))
          naming_file(file, [&] { refuse_direction(axis); });
      }

      AnyGeometry read()
      {
        const bool must_capture = must_capture_shocks(parameters);
        if (plane && has_cells() &&
            (must_capture || (reference_length && may_capture_shocks(parameters))))
          if (std::optional<Geometry<2>> geometry = from_polygon(must_capture))
            return std::move(*geometry);

        // The wall's radius is needed only for a Reynolds number that the case does not tell.
        const auto [reynolds, is_per_metre] = parameters.number_or_rate("Flow/Reynolds number");
        const bool knows_reynolds = (reynolds && !is_per_metre && !reference_length) || nose_radius;
        if (!must_capture && has_cells() &&
            (!may_fit_shock(parameters) ||
             (knows_reynolds && !fits_shock(parameters, flow) && are_cells_fit())))
          return from_cells();

        const std::string remedy =
            has_cells() && are_cells_fit()
                ? " Or solve on the file's own cells, with \"set Solver/Shock = resolved\". A "
                  "domain with straight sides and no nose needs a Geometry/Reference length."
                : "";
        const auto find_wall = [&] { return read_wall(); };
        const auto wall =
            parameters.read_once("wall", [&] { return naming_file(file, find_wall, remedy); });
        const double radius = std::visit([](auto &own) { return own.nose_radius(); }, *wall);
        Freestream stream = freestream;
        read_reynolds_number(parameters, unit.metres * radius, stream);
        if (!must_capture && has_cells() && !fits_shock(parameters, stream.flow) && are_cells_fit())
          return from_cells();
        if (must_capture && std::holds_alternative<Meridians>(*wall))
          throw InputError(
              file.string() +
              ": the body is neither plane nor of revolution, as captured shocks need it to be.");
        if (const auto *meridians = std::get_if<Meridians>(wall.get()))
          return from_meridians(*meridians);
        return from_wall(std::get<FileBody>(*wall));
      }

    private:
      bool has_cells() const { return !is_surface_file(file); }

      bool is_clustered() const
      {
        return plane && largest_aspect_ratio(flattened(*mesh, *plane)) > clustered_aspect_ratio;
      }

      /// Whether a resolved shock could be solved on the cells, and trusted.
      bool are_cells_fit() const
      {
        return plane ? !is_clustered()
                     : mesh->dimension < 2 || (mesh->dimension == 3 && !needs_flattening(*mesh));
      }

      [[noreturn]] static void refuse_direction(const int axis)
      {
        const std::string name(1, "xyz"[axis]);
        throw InputError("the body is of revolution about " + name + ", but the flow runs across " +
                         "it. Give the wind that meets its nose, as in \"set Flow/Direction = +" +
                         name + "\" or \"= -" + name + "\".");
      }

      /// The one place that chooses: a plane outline, a swept one, or else meridians.
      std::variant<FileBody, Meridians> read_wall() const
      {
        if (plane)
          return body_of_mesh(*mesh, *plane, settings);
        if (mesh->dimension < 2 || mesh->is_outline)
          throw InputError(
              "the mesh has no cells in a plane normal to x, y or z. Mesh the gas in one.");

        const WallSurface wall = find_wall_surface(*mesh, settings);
        if (parameters.typed("Flow/Direction").empty() || settings.axisymmetric)
          if (const std::optional<int> axis = axis_with_a_nose(wall);
              axis && axis != nearest_axis(settings.direction))
            refuse_direction(*axis);
        if (std::optional<FileBody> body = swept_body(*mesh, wall, settings))
        {
          if (is_kind_given && body->body.axisymmetric != settings.axisymmetric)
            throw InputError(
                "the wall is a body of revolution, but Geometry/Axisymmetric is false. "
                "Remove that entry.");
          return std::move(*body);
        }
        if (settings.axisymmetric)
          throw InputError("the wall, " + extent_text(wall.points) + ", is no body of revolution " +
                           "that faces the flow. Check Flow/Direction, now " +
                           position_text(settings.direction) + ", or unset Geometry/Axisymmetric.");
        return cut_meridians(mesh->is_script ? read_mesh_file(file, Meshing::surface) : *mesh,
                             settings);
      }

      Geometry<2> from_wall(const FileBody &body)
      {
        if (plane && body.is_half)
          require_kind_of_half();
        flow.axisymmetric = body.body.axisymmetric;
        parameters.store("Geometry/Axisymmetric", flow.axisymmetric ? "true" : "false");

        // A mesh that was drawn along the flow misses it by no more than their digits.
        const Point<3> own = body.frame.rotation().transpose() * direction();
        const bool is_along =
            direction() == settings.direction && own.tail<2>().norm() <= direction_slack;
        direction() = is_along ? Point<3>::UnitX() : own;

        Geometry<2> geometry = from_body(body);
        if (!has_cells())
          return geometry;
        geometry.notes.insert(geometry.notes.begin() + 1,
                              "Mesh        only the wall is taken from the file (" +
                                  std::to_string(body.nodes.size()) + " nodes)" +
                                  (geometry.fitting ? ""
                                   : plane          ? ", since its cells are too thin"
                                                    : ", since its cells are not tetrahedra") +
                                  "; Solver/Shock = resolved solves on the file's cells");
        if (geometry.fitting && body.is_half && !flow.axisymmetric)
          geometry.fitting->is_half = true;
        geometry.wall_nodes = nodes_on(*geometry.outline.wall, body.nodes);
        for (WallNode &node : geometry.wall_nodes)
          node.position *= unit.metres;
        return geometry;
      }

      /// Captured shocks within the file's own boundary, if that is straight. Unless the case asks
      /// for them, a wall that faces the flow is a blunt body's.
      std::optional<Geometry<2>> from_polygon(const bool must_capture)
      {
        ImportSettings own = settings;
        own.direction = direction_in(plane->frame, settings.direction);
        own.nose_radius = nose_radius.value_or(reference_length.value_or(1));
        const RawMesh cells = mesh->is_outline ? read_mesh_file(file) : *mesh;
        auto imported = std::get<ImportedDomain<2>>(
            naming_file(file, [&] { return import_cells(flattened(cells, *plane), own); }));
        const Domain<2> &domain = imported.domain;
        for (const BoundaryPatch<2> &patch : domain.patches)
          if (patch.shape->type() != "plane" ||
              (!must_capture && patch.kind == BoundaryKind::wall &&
               std::abs(
                   patch.shape->project(domain.vertices[0]).normal.dot(own.direction.head<2>())) >
                   std::cos(blunt_angle)))
            return {};

        Geometry<2> geometry = start_geometry(imported.nose_radius, imported.origin, plane->frame);
        geometry.domain = std::move(imported.domain);
        direction() = plane->frame.rotation().transpose() * direction();
        check_axial_flow(parameters, flow);
        accept_size(imported.warnings, geometry.length * extent(geometry.domain.vertices), false);
        read_reynolds_number(parameters, geometry.length, freestream);
        capture_shocks(parameters, nullptr, flow, geometry);
        return geometry;
      }

      AnyGeometry from_cells()
      {
        if (mesh->is_outline)
          mesh = std::make_shared<RawMesh>(read_mesh_file(file));
        if (is_clustered())
          warnings.push_back(
              "The mesh has cells over " + rounded(clustered_aspect_ratio) +
              " times as long as they are thick. They can lead the moving mesh to a wrong " +
              "heating: make them less thin, or set Solver/Shock = fitted to use only the wall.");

        // Tetrahedra are solved as they are, however few layers of them there are.
        if (plane && mesh->dimension == 3 && !needs_flattening(*mesh) && !settings.axisymmetric)
          plane.reset();
        // The solver's axis of revolution is its first.
        if (plane && settings.axisymmetric &&
            nearest_axis(plane->frame.rotation().transpose() * settings.direction) == 1)
        {
          plane->frame.axes.rowwise().reverseInPlace();
          for (Frame &side : plane->sides)
            side.axes.rowwise().reverseInPlace();
        }

        const auto read_cells = [&]
        {
          if (!plane)
            return import_cells(*mesh, settings);
          settings.direction = direction_in(plane->frame, settings.direction);
          return import_cells(flattened(*mesh, *plane), settings);
        };
        ImportedMesh imported = naming_file(file, read_cells);
        if (auto *triangles = std::get_if<ImportedDomain<2>>(&imported))
          return adopt_cells(*triangles);
        return adopt_cells(std::get<ImportedDomain<3>>(imported));
      }

      template <int dim>
      Geometry<dim> adopt_cells(ImportedDomain<dim> &imported)
      {
        const Frame frame = plane ? plane->frame : Frame();
        Geometry<dim> geometry = start_geometry(imported.nose_radius, imported.origin, frame);
        geometry.domain = std::move(imported.domain);
        direction() = frame.rotation().transpose() * direction();
        if constexpr (dim == 2)
        {
          if (is_half_body(geometry.domain))
            require_kind_of_half();
        }
        else if (has_faceted_wall(geometry.domain) && flow.wall.takes_heat())
          throw InputError(file.string() +
                           ": the wall is no plane, cylinder, sphere or ellipsoid, " +
                           "so it would stay faceted, which spoils the heating. Give a mesh of " +
                           "order 2 to 4.");
        check_axial_flow(parameters, flow);
        accept_size(imported.warnings, 2 * geometry.length, imported.has_other_radius);

        read_reynolds_number(parameters, geometry.length, freestream);
        deepen(parameters, flow, geometry.domain, warnings);
        return geometry;
      }

      std::shared_ptr<const RawMesh> mesh;
      ImportSettings settings = read_boundaries(parameters);
      std::optional<MeshPlane> plane;
    };
  } // namespace

  AnyGeometry read_file_geometry(Parameters &parameters, const std::string &entry,
                                 Freestream &freestream, Warnings &warnings)
  {
    if (!parameters.has(entry))
      parameters.refuse(entry, "is missing. Name a table of points x, y.");
    const std::filesystem::path file = read_path(parameters, entry);
    const auto source = [&](const std::string &unit)
    { return FileGeometry(parameters, file, unit, freestream, warnings); };
    if (entry == "Geometry/Profile file" && !is_surface_file(file))
    {
      const PointTable table = read_point_table(file);
      return source(table.unit).from_outline(table);
    }
    const Meshing meshing = may_fit_shock(parameters) ? Meshing::outline : Meshing::cells;
    const auto mesh = parameters.read_once("mesh", [&] { return read_mesh_file(file, meshing); });
    if (!is_surface_file(file) || !mesh->is_outline)
      return MeshGeometry(source(mesh->unit), mesh).read();

    ImportSettings settings = read_boundaries(parameters);
    settings.direction = Point<3>(freestream.flow.direction.data());
    return source(mesh->unit)
        .from_outline(naming_file(file, [&] { return outline_of_drawing(*mesh, settings); }));
  }
} // namespace mdgice::internal
