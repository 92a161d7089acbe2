#include <mdgice/app/file_geometry.h>
#include <mdgice/app/fitted_geometry.h>
#include <mdgice/meshing/import_steps.h>
#include <mdgice/meshing/layers.h>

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
      const bool is_automatic = !parameters.has("Solver/Stages") && flow.wall != WallKind::slip;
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

    /// Reads a mesh file as a body's wall or as cells, whichever the case calls for.
    class MeshGeometryReader
    {
    public:
      MeshGeometryReader(Parameters &parameters, Freestream &freestream, Warnings &warnings)
          : parameters(parameters)
          , freestream(freestream)
          , warnings(warnings)
          , file(read_path(parameters, "Geometry/Mesh file"))
          , may_fit(may_fit_shock(parameters))
          , mesh(read_mesh_file(file, may_fit ? Meshing::outline : Meshing::cells))
          , scale(parameters, mesh.unit, warnings)
          , settings(read_boundaries(parameters))
          , is_kind_given(parameters.has("Geometry/Axisymmetric"))
      {
        Flow &flow = freestream.flow;
        plane =
            naming_file(file, [&] { return find_plane(mesh, Point<3>(flow.direction.data())); });
        if (!plane && mesh.is_outline)
          mesh = read_mesh_file(file, Meshing::surface);
        read_axisymmetric(parameters, plane && plane->is_wedge, flow);
        settings.direction = facing_direction(parameters, flow);
        settings.axisymmetric = flow.axisymmetric;
        settings.nose_radius = scale.nose_radius;
      }

      AnyGeometry read()
      {
        if (!may_fit)
          return from_cells();
        std::string obstacle;
        try
        {
          if (std::optional<AnyGeometry> geometry = from_any_wall())
            return std::move(*geometry);
        }
        catch (const InputError &error)
        {
          if (parameters.text("Solver/Shock") == "fitted")
            throw;
          obstacle = error.what();
        }
        if (!obstacle.empty() && !are_cells_fit())
          throw InputError(obstacle);
        return from_cells_despite(obstacle);
      }

    private:
      bool is_clustered() const
      {
        return plane && largest_aspect_ratio(flattened(mesh, *plane)) > clustered_aspect_ratio;
      }

      /// Whether a resolved shock could be solved on the cells, and trusted.
      bool are_cells_fit() const
      {
        return plane ? !is_clustered()
                     : mesh.dimension < 2 || (mesh.dimension == 3 && !needs_flattening(mesh));
      }

      FileBody read_body() const
      {
        if (plane)
          return body_of_mesh(mesh, *plane, settings);
        if (mesh.dimension < 2)
          throw InputError(
              "the mesh has no cells in a plane normal to x, y or z. Mesh the gas in one.");
        FileBody body = body_of_solid(mesh, settings);
        if (is_kind_given && body.profile.body.axisymmetric != settings.axisymmetric)
          throw InputError("the wall is a body of revolution, but Geometry/Axisymmetric is false. "
                           "Remove that entry.");
        return body;
      }

      /// A mesh that was drawn along the flow misses it by no more than their digits.
      void turn_flow(const Frame &frame, Flow &flow) const
      {
        auto direction = Point<3>::Map(flow.direction.data());
        const Point<3> own = frame.rotation().transpose() * direction;
        const bool is_along =
            direction == settings.direction && own.tail<2>().norm() <= direction_slack;
        direction = is_along ? Point<3>::UnitX() : own;
        check_incidence(parameters, flow);
      }

      std::optional<AnyGeometry> from_any_wall()
      {
        FileBody body;
        try
        {
          body = naming_file(file, [&] { return read_body(); });
        }
        catch (const InputError &)
        {
          if (plane || mesh.dimension < 2 || settings.axisymmetric)
            throw;
          const bool is_remeshed = mesh.is_script && mesh.dimension == 3;
          const RawMesh surface = is_remeshed ? read_mesh_file(file, Meshing::surface) : RawMesh();
          return read_free_body(parameters, file, is_remeshed ? surface : mesh, scale, freestream,
                                warnings);
        }
        return from_wall(body);
      }

      /// Nothing if the shock is to be resolved, on cells that serve for that.
      std::optional<Geometry<2>> from_wall(const FileBody &body)
      {
        Geometry<2> geometry;
        geometry.file = file;
        Warnings own_warnings;
        adopt_body(parameters, body, scale, geometry, own_warnings);
        Freestream stream = freestream;
        stream.flow.axisymmetric = body.profile.body.axisymmetric;
        turn_flow(body.frame, stream.flow);
        read_reynolds_number(parameters, geometry.length, stream);
        const bool is_fitted = fits_shock(parameters, stream.flow);
        if (!is_fitted && are_cells_fit())
          return {};

        geometry.notes.push_back(wall_note(body, is_fitted));
        if (is_fitted)
          fit_shock(parameters, body.profile.body, stream.flow, geometry, own_warnings);
        else
          geometry.domain = read_tailored_grid(parameters, body.profile.body, stream.flow);
        if (is_fitted && body.is_half && !stream.flow.axisymmetric)
          geometry.fitting->is_half = true;
        geometry.wall_nodes = nodes_on(
            geometry.fitting ? *geometry.fitting->wall : WallCurve(body.profile.body), body.nodes);
        for (WallNode &node : geometry.wall_nodes)
          node.position *= scale.unit.metres;
        freestream = stream;
        parameters.store("Geometry/Axisymmetric", stream.flow.axisymmetric ? "true" : "false");
        warnings.insert(warnings.end(), own_warnings.begin(), own_warnings.end());
        return geometry;
      }

      std::string wall_note(const FileBody &body, const bool is_fitted) const
      {
        const bool is_revolved = body.profile.body.axisymmetric;
        std::string note = "Mesh        only the wall is taken from the file (" +
                           std::to_string(body.nodes.size()) + " nodes)";
        if (!is_fitted)
          note += plane ? ", since its cells are too thin" : ", since its cells are not tetrahedra";
        if (body.is_half && !is_revolved && !is_fitted)
          note += "; it is mirrored, and loads are those of both halves";
        if (mesh.dimension == 3 || !plane)
          note += is_revolved ? "; loads are those of the whole body" : "; loads are per span";
        return note + "; Solver/Shock = resolved solves on the file's cells";
      }

      AnyGeometry from_cells_despite(const std::string &obstacle)
      {
        if (mesh.is_outline)
          mesh = read_mesh_file(file);
        AnyGeometry geometry = from_cells();
        if (!obstacle.empty() && freestream.flow.conditions.reynolds >= fitting_reynolds_number)
          warnings.push_back("The shock is resolved on the file's own cells, because it cannot be "
                             "fitted. " +
                             obstacle);
        return geometry;
      }

      AnyGeometry from_cells()
      {
        if (is_clustered())
          warnings.push_back(
              "The mesh has cells over " + rounded(clustered_aspect_ratio) +
              " times as long as they are thick. They can lead the moving mesh to a wrong " +
              "heating: make them less thin, or set Solver/Shock = fitted to use only the wall.");
        // Tetrahedra are solved as they are, however few layers of them there are.
        if (plane && mesh.dimension == 3 && !needs_flattening(mesh) && !settings.axisymmetric)
          plane.reset();
        // The solver's axis of revolution is its first.
        if (plane && settings.axisymmetric &&
            nearest_axis(plane->frame.rotation().transpose() * settings.direction) == 1)
          plane->swap_axes();
        ImportedMesh imported = naming_file(file,
                                            [&]
                                            {
                                              if (!plane)
                                                return import_cells(mesh, settings);
                                              ImportSettings own = settings;
                                              own.direction =
                                                  direction_in(plane->frame, settings.direction);
                                              return import_cells(flattened(mesh, *plane), own);
                                            });
        if (auto *solid = std::get_if<ImportedDomain<3>>(&imported))
          return adopt_cells(*solid);
        return adopt_cells(std::get<ImportedDomain<2>>(imported));
      }

      template <int dim>
      Geometry<dim> adopt_cells(ImportedDomain<dim> &imported)
      {
        const double metres = scale.unit.metres;
        Flow &flow = freestream.flow;
        Geometry<dim> geometry;
        geometry.file = file;
        geometry.description = file.filename().string();
        geometry.length = metres * imported.nose_radius;
        geometry.origin = metres * imported.origin;
        geometry.domain = std::move(imported.domain);
        if constexpr (dim == 2)
          if (plane)
          {
            set_frame({plane->frame.axes, metres * plane->frame.offset}, geometry);
            auto direction = Point<3>::Map(flow.direction.data());
            direction = Point<3>(plane->frame.rotation().transpose() * direction);
          }
        check_axial_flow(parameters, flow);
        warnings.insert(warnings.end(), imported.warnings.begin(), imported.warnings.end());
        scale.check_size(parameters, 2 * geometry.length, warnings);
        read_reynolds_number(parameters, geometry.length, freestream);
        deepen(parameters, flow, geometry.domain, warnings);
        return geometry;
      }

      Parameters &parameters;
      Freestream &freestream;
      Warnings &warnings;
      std::filesystem::path file;
      bool may_fit;
      RawMesh mesh;
      FileScale scale;
      ImportSettings settings;
      bool is_kind_given;
      std::optional<MeshPlane> plane;
    };
  } // namespace

  AnyGeometry read_mesh_geometry(Parameters &parameters, Freestream &freestream, Warnings &warnings)
  {
    return MeshGeometryReader(parameters, freestream, warnings).read();
  }
} // namespace mdgice::internal
