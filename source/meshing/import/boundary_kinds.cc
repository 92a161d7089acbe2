#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/import/boundary_groups.h>
#include <mdgice/meshing/import/boundary_loops.h>

#include <algorithm>
#include <map>

namespace mdgice::internal
{
  namespace
  {
    /// A far field is an outflow where the flow leaves it at over this sine. Along the flow, the
    /// freestream is the better condition.
    constexpr double least_outflow = 0.1;

    /// Makes a group of each smooth curve that is in none, so that the user can name it.
    void add_curves(Draft<2> &draft, std::vector<RawMesh::Group> &groups)
    {
      const BoundaryLoops loops(draft);
      const auto is_grouped = [&](const int face) { return !draft.boundary[face].groups.empty(); };
      int n_curves = 0;
      for (const Indices &run :
           loops.runs([&](const int face, const int next)
                      { return is_grouped(face) != is_grouped(next) || loops.is_corner(face); }))
        if (!is_grouped(run[0]))
        {
          for (const int face : run)
            draft.boundary[face].groups = {static_cast<int>(groups.size())};
          groups.push_back({1, 0, "curve " + std::to_string(++n_curves), ""});
        }
      draft.misplaced.resize(groups.size());
    }

    /// Gives the faces their kinds: by the user's lists, then by the usual names, then by shape.
    template <int dim>
    class Assigner
    {
    public:
      Assigner(Draft<dim> &draft, const BoundaryGroups &groups, const ImportSettings &settings,
               const Needed needed)
          : draft(draft)
          , groups(groups)
          , settings(settings)
          , needed(needed)
          , direction(settings.direction.head<dim>().normalized())
          , n_faces(static_cast<int>(draft.boundary.size()))
          , unknown(n_faces, true)
          , is_far(n_faces, false)
      {
      }

      void run()
      {
        for (int face = 0; face < n_faces; ++face)
          take_listed_kind(face);
        take_usual_names();
        if constexpr (dim == 2)
          find_wall();
        if (has(BoundaryKind::wall) && !has(BoundaryKind::outflow))
          for (int face = 0; face < n_faces; ++face)
            is_far[face] = is_far[face] || is(face, BoundaryKind::inflow);
        if (settings.axisymmetric)
          take_axis();
        if constexpr (dim == 2)
          find_open_boundaries();
        if (any(unknown))
          refuse("", unknown);
        split_far_field();
        report();
      }

    private:
      static bool any(const std::vector<bool> &flags)
      {
        return std::find(flags.begin(), flags.end(), true) != flags.end();
      }

      bool is(const int face, const BoundaryKind kind) const
      {
        return !unknown[face] && !is_far[face] && draft.boundary[face].kind == kind;
      }

      std::vector<bool> faces_of(const BoundaryKind kind) const
      {
        std::vector<bool> flags(n_faces);
        for (int face = 0; face < n_faces; ++face)
          flags[face] = is(face, kind);
        return flags;
      }

      bool has(const BoundaryKind kind) const { return any(faces_of(kind)); }

      void set(const int face, const BoundaryKind kind, const int group)
      {
        draft.boundary[face].kind = kind;
        draft.boundary[face].name = groups.name(group);
        unknown[face] = is_far[face] = false;
      }

      void assume(const int face, const BoundaryKind kind, const int group)
      {
        set(face, kind, group);
        std::vector<Point<dim>> &nodes = assumed[kind][group];
        nodes.insert(nodes.end(), draft.boundary[face].nodes.begin(),
                     draft.boundary[face].nodes.end());
      }

      void take_listed_kind(const int index)
      {
        BoundaryFace<dim> &face = draft.boundary[index];
        int deciding = -1;
        for (const int group : face.groups)
        {
          face.frozen = face.frozen || groups.frozen.count(group) > 0;
          const std::optional<BoundaryKind> kind = groups.kinds[group];
          if (!kind)
            continue;
          if (deciding >= 0 && kind != face.kind)
            throw InputError("the face at " + position_text(draft.centre(face)) +
                             " is in the groups " + groups.list({deciding, group}) +
                             ", which are of different kinds. Keep it in one.");
          deciding = group;
          set(index, *kind, group);
        }
      }

      void take_usual_names()
      {
        std::vector<std::optional<Hint>> hints(groups.kinds.size());
        for (int group = 0; group < static_cast<int>(hints.size()); ++group)
          if (const std::optional<Hint> hint = groups.hint(group);
              draft.misplaced[group].empty() && (hint != Hint::wall || settings.wall.empty()))
            hints[group] = hint;
        for (int face = 0; face < n_faces; ++face)
          for (const int group : draft.boundary[face].groups)
            if (const std::optional<Hint> hint = hints[group]; hint && unknown[face])
            {
              is_far[face] = hint == Hint::far_field;
              if (!is_far[face])
                assume(face, BoundaryKind(*hint), group);
            }
        for (int face = 0; face < n_faces; ++face)
          unknown[face] = unknown[face] && !is_far[face];
      }

      void find_wall()
      {
        if (has(BoundaryKind::wall) || !any(unknown))
          return;
        const Indices wall = wall_by_shape(draft, unknown, direction);
        if (wall.empty())
          refuse(", and their shape does not show a wall that faces a flow along " +
                     position_text(direction) + " (Flow/Direction)",
                 unknown);
        for (const int face : wall)
          assume(face, BoundaryKind::wall, draft.boundary[face].groups[0]);
      }

      void take_axis()
      {
        const auto is_on_axis = [&](const int vertex)
        { return draft.domain.vertices[vertex][1] == 0; };
        for (int index = 0; index < n_faces; ++index)
        {
          BoundaryFace<dim> &face = draft.boundary[index];
          if (!std::all_of(face.vertices.begin(), face.vertices.end(), is_on_axis) ||
              is(index, BoundaryKind::symmetry))
            continue;
          if (!unknown[index] && !is_far[index])
            throw InputError("the face at " + position_text(draft.centre(face)) +
                             " lies on the axis, but its group " + quote(face.name) + " is under " +
                             entry_name(face.kind) + ". Give the axis a group of its own.");
          face.kind = BoundaryKind::symmetry;
          face.name = "axis";
          unknown[index] = is_far[index] = false;
        }
      }

      /// What is neither wall nor axis is far field.
      void find_open_boundaries()
      {
        const std::vector<bool> is_wall = faces_of(BoundaryKind::wall);
        if (!any(is_wall))
          return;
        for (const int face : axis_by_shape(draft, is_wall, direction))
          if (unknown[face] || is_far[face])
            assume(face, BoundaryKind::symmetry, draft.boundary[face].groups[0]);
        if (const int face = possible_wall(draft, unknown, is_wall);
            face >= 0 && settings.wall.empty())
          refuse(", and the face at " + position_text(draft.centre(draft.boundary[face])) +
                     " may or may not be part of the wall",
                 unknown);
        if (needed == Needed::all_kinds && any(unknown) && !is_outer_boundary(draft, unknown))
          refuse(", and some faces lie inside the mesh: merge coincident nodes there", unknown);
        for (int face = 0; face < n_faces; ++face)
          is_far[face] = is_far[face] || unknown[face];
        unknown.assign(n_faces, false);
      }

      void split_far_field()
      {
        for (int index = 0; index < n_faces; ++index)
        {
          BoundaryFace<dim> &face = draft.boundary[index];
          if (!is_far[index])
            continue;
          face.is_far_field = true;
          if (draft.normal(face).dot(direction) > least_outflow)
            assume(index, BoundaryKind::outflow, face.groups[0]);
          else if (face.name.empty())
            assume(index, BoundaryKind::inflow, face.groups[0]);
        }
      }

      /// Such as: "curve 1" within (-1, 0) to (0, 1).
      std::string with_extents(const std::map<int, std::vector<Point<dim>>> &nodes) const
      {
        constexpr std::size_t most = 12;
        std::vector<std::string> texts;
        for (const auto &[group, own] : nodes)
        {
          if (texts.size() == most)
            return join(texts) + " and more";
          texts.push_back(groups.label(group) + " " + extent_text(own));
        }
        return join(texts);
      }

      [[noreturn]] void refuse(const std::string &doubt, const std::vector<bool> &faces) const
      {
        std::map<int, std::vector<Point<dim>>> nodes;
        Indices ungrouped;
        for (int index = 0; index < n_faces; ++index)
        {
          const BoundaryFace<dim> &face = draft.boundary[index];
          if (faces[index] && face.groups.empty())
            ungrouped.push_back(index);
          for (const int group : faces[index] ? face.groups : Indices())
            nodes[group].insert(nodes[group].end(), face.nodes.begin(), face.nodes.end());
        }
        std::string message =
            "not all boundaries are assigned" + doubt + ". " + groups.those_found();
        if (!nodes.empty())
          message +=
              " These have no kind: " + with_extents(nodes) + ". List them under " +
              "Boundaries/Inflow, Outflow, Wall or Symmetry" +
              (dim == 2 ? ". Around a body it is enough to list all of its wall, in the line "
                          "\"set Boundaries/Wall = NAME, NAME\"."
                        : ".");
        if (!ungrouped.empty())
          message += " " + std::to_string(ungrouped.size()) + " of the " + std::to_string(n_faces) +
                     " boundary faces, the first at " +
                     position_text(draft.centre(draft.boundary[ungrouped[0]])) +
                     ", are in no group: put them in one, or merge coincident nodes if they lie " +
                     "inside the mesh.";
        throw InputError(message);
      }

      void report() const
      {
        std::vector<std::string> clauses;
        for (const auto &[kind, nodes] : assumed)
          if (needed == Needed::all_kinds || kind == BoundaryKind::wall ||
              kind == BoundaryKind::symmetry)
            clauses.push_back(entry_name(kind) + " is " + with_extents(nodes));
        if (!clauses.empty())
          draft.warnings.push_back(
              "Assumed from the mesh's names and shape: " + join(clauses, "; ") +
              ". Set these entries to choose otherwise.");
      }

      Draft<dim> &draft;
      const BoundaryGroups &groups;
      const ImportSettings &settings;
      Needed needed;
      Point<dim> direction;
      int n_faces;

      /// Whether nothing is known of a face, and whether it is an inflow or an outflow.
      std::vector<bool> unknown;
      std::vector<bool> is_far;

      /// The nodes of the faces whose kind the user did not give, by their groups.
      std::map<BoundaryKind, std::map<int, std::vector<Point<dim>>>> assumed;
    };
  } // namespace

  template <int dim>
  std::string extent_text(const std::vector<Point<dim>> &points)
  {
    Point<dim> low = points[0];
    Point<dim> high = points[0];
    for (const Point<dim> &point : points)
    {
      low = low.cwiseMin(point);
      high = high.cwiseMax(point);
    }
    constexpr double round_off = 1e-9;
    const auto text = [least = round_off * extent(points)](const Point<dim> &corner)
    { return position_text((corner.array().abs() < least).select(0, corner)); };
    return "within " + text(low) + " to " + text(high);
  }

  template std::string extent_text(const std::vector<Point<2>> &);
  template std::string extent_text(const std::vector<Point<3>> &);

  template <int dim>
  void assign_kinds(Draft<dim> &draft, std::vector<RawMesh::Group> all_groups,
                    const ImportSettings &settings, const Needed needed)
  {
    if constexpr (dim == 2)
      add_curves(draft, all_groups);
    const BoundaryGroups groups(std::move(all_groups), dim - 1, settings);
    for (int group = 0; group < static_cast<int>(groups.kinds.size()); ++group)
      if (groups.kinds[group] && !draft.misplaced[group].empty())
        throw InputError("the group " + groups.label(group) + " is not all on the boundary: " +
                         draft.misplaced[group] + ". Take such elements out of the group.");
    Assigner<dim>(draft, groups, settings, needed).run();
  }

  template void assign_kinds(Draft<2> &, std::vector<RawMesh::Group>, const ImportSettings &,
                             Needed);
  template void assign_kinds(Draft<3> &, std::vector<RawMesh::Group>, const ImportSettings &,
                             Needed);
} // namespace mdgice::internal
