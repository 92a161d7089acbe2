#include <mdgice/base/text.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/problems/blunt_body/body/boundary_kinds.h>
#include <mdgice/problems/blunt_body/body/file_body.h>

namespace mdgice
{
  namespace
  {
    using namespace internal;

    /// Over the size of the mesh or of its nose. Coordinates that are smaller are meant as zero.
    constexpr double round_off = 1e-9;

    template <int dim>
    Point<dim> flow_direction(const ImportSettings &settings)
    {
      const Point<3> direction = settings.direction.normalized();
      const std::string subject = "Flow/Direction is " + position_text(settings.direction);
      if (!direction.allFinite() || direction.norm() == 0)
        throw InputError(subject + ". Give a direction such as 1, 0.");
      if (dim == 2 && direction[2] != 0)
        throw InputError(subject + ", but the mesh is 2D. Give a direction in its plane.");
      if (settings.axisymmetric && dim == 3)
        throw InputError("the mesh is 3D, but Geometry/Axisymmetric is set. Unset it, or give a "
                         "mesh of the half plane y >= 0.");
      if (settings.axisymmetric && direction[1] != 0)
        throw InputError(subject + ", but an axisymmetric flow runs along the x axis. Turn the " +
                         "mesh and the flow onto it.");
      return direction.head<dim>();
    }

    /// The height of the bottom of the mesh if a symmetry line meets the wall there, or else zero.
    double axis_height(Draft<2> draft, const RawMesh &raw, ImportSettings settings)
    {
      const double tolerance = round_off * extent(draft.domain.vertices);
      const double lowest = front_of(draft.domain.vertices, {0, 1});
      if (std::abs(lowest) <= tolerance)
        return 0;
      settings.axisymmetric = false;
      assign_kinds(draft, raw.groups, settings);
      std::set<BoundaryKind> kinds;
      for (const BoundaryFace<2> &face : draft.boundary)
        if (front_of(face.nodes, {0, 1}) <= lowest + tolerance &&
            (face.kind == BoundaryKind::wall ||
             -front_of(face.nodes, {0, -1}) <= lowest + tolerance))
          kinds.insert(face.kind);
      return kinds.count(BoundaryKind::symmetry) > 0 && kinds.count(BoundaryKind::wall) > 0 ? lowest
                                                                                            : 0;
    }

    /// Makes the line y = height the axis y = 0, and puts the points that miss it by rounding on
    /// it.
    void move_onto_axis(Draft<2> &draft, const double height)
    {
      const double tolerance = round_off * extent(draft.domain.vertices);
      const auto move = [&](Point<2> &point)
      {
        point[1] -= height;
        if (point[1] < -tolerance)
          throw InputError("the point " + position_text(point) + " lies below the axis. An " +
                           "axisymmetric mesh covers y >= 0 only: mesh that half.");
        point[1] = point[1] < tolerance ? 0 : point[1];
      };
      std::for_each(draft.domain.vertices.begin(), draft.domain.vertices.end(), move);
      for (BoundaryFace<2> &face : draft.boundary)
        std::for_each(face.nodes.begin(), face.nodes.end(), move);
      for (Matrix &nodes : draft.domain.curved_cells)
        nodes.col(1).array() -= height;
      if (height != 0)
        draft.warnings.push_back("The axis of revolution is taken to be the symmetry line, y = " +
                                 number_text(height) + ".");
    }

    template <int dim>
    void rescale(Domain<dim> &domain, const Point<dim> &origin, const double unit)
    {
      for (Point<dim> &vertex : domain.vertices)
        vertex = (vertex - origin) / unit;
      for (BoundaryPatch<dim> &patch : domain.patches)
        patch.shape = rescale_shape(patch.shape, origin, unit);

      // The corners of the boundary have been put on its shapes since the cells were read.
      const std::vector<LatticeIndex> indices = lattice(dim, domain.curved_degree);
      for (std::size_t cell = 0; cell < domain.curved_cells.size(); ++cell)
      {
        Matrix &nodes = domain.curved_cells[cell];
        nodes = (nodes.rowwise() - origin.transpose()) / unit;
        for (int local = 0; local < nodes.rows(); ++local)
          for (int v = 0; v <= dim; ++v)
            if (indices[local][v] == domain.curved_degree)
              nodes.row(local) = domain.vertices[domain.cells[cell][v]];
      }
    }

    template <int dim>
    ImportedDomain<dim> import_domain(const RawMesh &raw, const ImportSettings &settings,
                                      const bool curved)
    {
      const Point<dim> direction = flow_direction<dim>(settings);
      Draft<dim> draft = make_draft<dim>(raw, curved);
      double height = 0;
      if constexpr (dim == 2)
        if (settings.axisymmetric)
        {
          height = axis_height(draft, raw, settings);
          move_onto_axis(draft, height);
        }
      assign_kinds(draft, raw.groups, settings);
      make_patches(draft);
      for (const BoundaryPatch<dim> &patch : draft.domain.patches)
        if (patch.kind == BoundaryKind::symmetry && patch.shape->type() != "plane")
          throw InputError("the symmetry boundary " + quote(patch.name) + " is curved near " +
                           position_text(draft.domain.vertices[patch.faces[0][0]]) +
                           ". Make it flat, or give it another kind.");
        else if (!curved && patch.shape->type() == "unknown")
          return import_domain<dim>(raw, settings, true);

      Scale scale = {settings.nose_radius.value_or(1), 1};
      Point<dim> origin = Point<dim>::Zero();
      if (const std::optional<Nose<dim>> nose = find_nose(draft.domain, direction))
      {
        check_direction(draft, direction, nose->position);
        scale = choose_scale(nose->position, nose->radius, settings.nose_radius, draft.warnings);
        origin = nose->position + scale.radius * direction;
        // Rounding errors of the fit shall not move a body that was drawn about the origin.
        origin = (origin.array().abs() < round_off * scale.radius).select(0, origin);
        origin[1] = settings.axisymmetric ? 0 : origin[1];
      }
      rescale(draft.domain, origin, scale.radius);
      origin[1] += height;
      return {std::move(draft.domain), scale.length(), origin * scale.file_unit, draft.warnings,
              scale.is_other_radius};
    }
  } // namespace

  ImportedMesh internal::import_cells(const RawMesh &raw, const ImportSettings &settings)
  {
    const auto holds_cells = [&](const RawMesh::Block &block)
    { return block.dimension == raw.dimension && block.size() > 0; };
    if (raw.dimension < 2 || std::none_of(raw.blocks.begin(), raw.blocks.end(), holds_cells))
      throw InputError("the mesh has no triangles, quadrilaterals or tetrahedra. Mesh the "
                       "surface or the volume, and give it a physical group too.");
    if (raw.degree > 4)
      throw InputError("the mesh is of order " + std::to_string(raw.degree) +
                       ". Save it with order 1 to 4.");
    // Gmsh curves a script's cells with no care for folds, so they are curved anew if possible.
    if (raw.dimension == 2)
      return import_domain<2>(raw, settings, !raw.is_script);
    RawMesh joined = raw;
    if (raw.is_in_zones)
      merge_coincident_vertices(joined);
    return import_domain<3>(joined, settings, !raw.is_script);
  }

  ImportedMesh import_mesh(const std::filesystem::path &path, const ImportSettings &settings)
  {
    const RawMesh raw = read_mesh_file(path);
    const auto read_cells = [&]
    {
      // An ImportedDomain cannot tell of any other plane.
      const std::optional<MeshPlane> plane = find_plane(raw);
      if (plane && plane->frame.axes == Frame().axes && needs_flattening(raw))
        return import_cells(flattened(raw, *plane), settings);
      return import_cells(raw, settings);
    };
    return naming_file(path, read_cells);
  }
} // namespace mdgice
