#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/meshing/import/import_steps.h>
#include <mdgice/meshing/import/mesh_plane.h>
#include <mdgice/problems/blunt_body/body/nose.h>

#include <algorithm>

namespace mdgice
{
  namespace
  {
    using namespace internal;

    /// Over the size of the mesh or of its nose. Coordinates that are smaller are meant as zero.
    constexpr double round_off = 1e-9;

    /// Sines of the flow's angle to a face. They allow for rounded coordinates on a symmetry line,
    /// and for far fields that run nearly along the flow.
    constexpr double least_inflow = 0.1;
    constexpr double most_flow_across_symmetry = 0.02;
    constexpr double most_backflow = 0.2;

    /// Over a face's size. A nose that is nearer to one of its nodes lies on it.
    constexpr double touching_distance = 0.1;

    void check_contents(const RawMesh &raw)
    {
      const auto holds_cells = [&](const RawMesh::Block &block)
      { return block.dimension == raw.dimension && !block.labels.empty(); };
      if (raw.dimension < 2 || std::none_of(raw.blocks.begin(), raw.blocks.end(), holds_cells))
        throw InputError("the mesh has no triangles, quadrilaterals or tetrahedra. Mesh the "
                         "surface or the volume, and give it a physical group too.");
      if (raw.degree > 4)
        throw InputError("the mesh is of order " + std::to_string(raw.degree) +
                         ". Save it with order 1 to 4.");
    }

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

    /// The height of the symmetry line along the bottom of the mesh, if the wall touches one.
    template <int dim>
    double find_axis(Draft<dim> draft, const RawMesh &raw, ImportSettings settings)
    {
      const std::vector<Point<dim>> &vertices = draft.domain.vertices;
      const double tolerance = round_off * extent(vertices);
      double lowest = vertices[0][1];
      for (const Point<dim> &vertex : vertices)
        lowest = std::min(lowest, vertex[1]);
      if (std::abs(lowest) <= tolerance)
        return 0;
      settings.axisymmetric = false;
      assign_kinds(draft, raw.groups, settings);
      const auto is_low = [&](const Point<dim> &node) { return node[1] <= lowest + tolerance; };
      bool has_line = false;
      bool has_nose = false;
      for (const BoundaryFace<dim> &face : draft.boundary)
      {
        has_line |= face.kind == BoundaryKind::symmetry &&
                    std::all_of(face.nodes.begin(), face.nodes.end(), is_low);
        has_nose |= face.kind == BoundaryKind::wall &&
                    std::any_of(face.nodes.begin(), face.nodes.end(), is_low);
      }
      return has_line && has_nose ? lowest : 0;
    }

    /// Moves the mesh so that the line y = height becomes y = 0.
    template <int dim>
    void move_onto_axis(Draft<dim> &draft, const double height)
    {
      for (Point<dim> &vertex : draft.domain.vertices)
        vertex[1] -= height;
      for (Matrix &nodes : draft.domain.curved_cells)
        nodes.col(1).array() -= height;
      for (BoundaryFace<dim> &face : draft.boundary)
        for (Point<dim> &node : face.nodes)
          node[1] -= height;
      draft.axis_height = height;
      draft.warnings.push_back("The axis of revolution is taken to be the symmetry line, y = " +
                               number_text(height) + ".");
    }

    /// Puts the vertices that miss y = 0 only by rounding on it, and refuses those below it.
    template <int dim>
    void settle_on_axis(Draft<dim> &draft)
    {
      const double tolerance = round_off * extent(draft.domain.vertices);
      const auto settle = [&](Point<dim> &point)
      {
        if (point[1] < -tolerance)
          throw InputError("the point " + position_text(point) + " lies below the axis. An " +
                           "axisymmetric mesh covers y >= 0 only: mesh that half.");
        point[1] = point[1] < tolerance ? 0 : point[1];
      };
      for (Point<dim> &vertex : draft.domain.vertices)
        settle(vertex);
      for (BoundaryFace<dim> &face : draft.boundary)
        for (Point<dim> &node : face.nodes)
          settle(node);
    }

    template <int dim>
    void check_symmetry_planes(const Domain<dim> &domain)
    {
      for (const BoundaryPatch<dim> &patch : domain.patches)
        if (patch.kind == BoundaryKind::symmetry && patch.shape->type() != "plane")
          throw InputError("the symmetry boundary " + quote(patch.name) + " is curved near " +
                           position_text(domain.vertices[patch.faces[0][0]]) +
                           ". Make it flat, or give it another kind.");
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
    Draft<dim> finished_draft(const RawMesh &raw, const ImportSettings &settings, const bool curved)
    {
      Draft<dim> draft = make_draft<dim>(raw, curved);
      draft.warnings = raw.warnings;
      if (settings.axisymmetric)
      {
        if (const double height = find_axis(draft, raw, settings); height != 0)
          move_onto_axis(draft, height);
        settle_on_axis(draft);
      }
      assign_kinds(draft, raw.groups, settings);
      make_patches(draft);
      check_symmetry_planes(draft.domain);

      const auto is_unknown = [](const BoundaryPatch<dim> &patch)
      { return patch.shape->type() == "unknown"; };
      const std::vector<BoundaryPatch<dim>> &patches = draft.domain.patches;
      if (!curved && std::any_of(patches.begin(), patches.end(), is_unknown))
        return finished_draft<dim>(raw, settings, true);
      return draft;
    }

    template <int dim>
    ImportedDomain<dim> import_domain(const RawMesh &raw, const ImportSettings &settings)
    {
      const Point<dim> direction = flow_direction<dim>(settings);
      // Gmsh curves a script's cells with no care for folds, so they are curved anew if possible.
      Draft<dim> draft = finished_draft<dim>(raw, settings, !raw.is_script);

      Scale scale = {settings.nose_radius.value_or(1), 1};
      Point<dim> origin = Point<dim>::Zero();
      if (const std::optional<Nose<dim>> nose = find_nose(draft.domain, direction))
      {
        check_direction(draft, direction, nose->position);
        scale = choose_scale(*nose, settings.nose_radius, draft.warnings);
        origin = nose->position + scale.radius * direction;
        // Rounding errors of the fit shall not move a body that was drawn about the origin.
        origin = (origin.array().abs() < round_off * scale.radius).select(0, origin);
        origin[1] = settings.axisymmetric ? 0 : origin[1];
      }
      rescale(draft.domain, origin, scale.radius);
      origin[1] += draft.axis_height;
      return {std::move(draft.domain), scale.radius * scale.file_unit, origin * scale.file_unit,
              draft.warnings, scale.is_other_radius};
    }
  } // namespace

  template <int dim>
  void internal::check_direction(Draft<dim> &draft, const Point<dim> &direction,
                                 const Point<dim> &nose, const Needed needed)
  {
    const std::string remedy =
        " Check Flow/Direction, now " + position_text(direction) + ", and the Boundaries.";
    const bool needs_all = needed == Needed::all_kinds;
    bool enters = false;
    const BoundaryFace<dim> *backflow = nullptr;
    for (const BoundaryFace<dim> &face : draft.boundary)
    {
      const double outwards = draft.normal(face).dot(direction);
      enters = enters || (face.kind == BoundaryKind::inflow && outwards < -least_inflow);
      if (needs_all && face.kind == BoundaryKind::symmetry &&
          std::abs(outwards) > most_flow_across_symmetry)
        throw InputError("the flow crosses the symmetry boundary " + quote(face.name) + " at " +
                         position_text(draft.centre(face)) + "." + remedy);
      if (face.kind == BoundaryKind::outflow && outwards < -most_backflow)
        backflow = &face;
      if (face.kind != BoundaryKind::outflow && !face.is_far_field)
        continue;
      const double reach = touching_distance * extent(face.nodes);
      for (const Point<dim> &node : face.nodes)
        if (dim == 2 && (node - nose).norm() < reach)
          throw InputError("the wall's most upstream point, " + position_text(nose) +
                           ", lies on the " + (face.is_far_field ? "outer" : "outflow") +
                           " boundary." + remedy);
    }
    if (!enters)
      throw InputError("the flow enters through no inflow boundary." + remedy);
    if (needs_all && backflow != nullptr)
      draft.warnings.push_back("The outflow boundary " + quote(backflow->name) +
                               " faces upstream at " + position_text(draft.centre(*backflow)) +
                               "." + remedy);
  }

  template void internal::check_direction(Draft<2> &, const Point<2> &, const Point<2> &, Needed);

  ImportedMesh internal::import_cells(const RawMesh &raw, const ImportSettings &settings)
  {
    check_contents(raw);
    if (raw.dimension == 2)
      return import_domain<2>(raw, settings);
    RawMesh joined = raw;
    if (raw.is_in_zones)
      merge_coincident_vertices(joined);
    return import_domain<3>(joined, settings);
  }

  ImportedMesh import_mesh(const std::filesystem::path &path, const ImportSettings &settings)
  {
    const RawMesh raw = read_mesh_file(path);
    try
    {
      // An ImportedDomain cannot tell of any other plane.
      const std::optional<MeshPlane> plane = find_plane(raw);
      if (plane && plane->frame.axes == Frame().axes && needs_flattening(raw))
        return import_cells(flattened(raw, *plane), settings);
      return import_cells(raw, settings);
    }
    catch (const InputError &error)
    {
      throw InputError(path.string() + ": " + error.what());
    }
  }
} // namespace mdgice
