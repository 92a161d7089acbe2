#include <mdgice/base/text.h>
#include <mdgice/meshing/import/boundary_loops.h>
#include <mdgice/problems/blunt_body/body/boundary_kinds.h>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    /// Sines of the flow's angle to a face. The first tells a crossing from a far field that runs
    /// along the flow, where the freestream is the better condition. The others allow for rounded
    /// coordinates on a symmetry line, and for an outflow that runs nearly along the flow.
    constexpr double least_crossing = 0.1;
    constexpr double most_flow_across_symmetry = 0.02;
    constexpr double most_backflow = 0.2;

    /// Over a face's size. A nose that is nearer to one of its nodes lies on it.
    constexpr double touching_distance = 0.1;

    /// Makes a group of each smooth curve that is in none, so that the user can name it.
    void add_curves(Draft<2> &draft, std::vector<RawMesh::Group> &groups)
    {
      const BoundaryLoops loops(draft.boundary);
      const auto is_grouped = [&](const int face) { return !draft.boundary[face].groups.empty(); };
      int n_curves = 0;
      for (const Indices &run :
           loops.runs([&](const int face, const int next)
                      { return is_grouped(face) != is_grouped(next) || loops.is_corner(face); }))
        if (!is_grouped(run[0]))
        {
          for (const int face : run)
            draft.boundary[face].groups = {static_cast<int>(groups.size())};
          groups.push_back({1, 0, "curve " + std::to_string(++n_curves)});
        }
      draft.misplaced.resize(groups.size());
    }

    /// Gives the faces their kinds: by the user's lists, then by the usual names, then by shape.
    template <int dim>
    struct Assigner
    {
      Draft<dim> &draft;
      const BoundaryGroups &groups;
      const ImportSettings &settings;
      Needed needed;
      Point<dim> direction = settings.direction.head<dim>().normalized();
      int n_faces = static_cast<int>(draft.boundary.size());
      std::vector<Role> roles = std::vector(n_faces, Role::unknown);

      /// The nodes of the faces whose kind the user did not give, by their groups.
      using Extents = std::map<int, std::vector<Point<dim>>>;
      std::map<Role, Extents> assumed = {};

      void run()
      {
        for (int face = 0; face < n_faces; ++face)
          take_listed_kind(face);
        take_usual_names();
        if constexpr (dim == 2)
          find_wall();
        if (has(Role::wall) && !has(Role::outflow))
          std::replace(roles.begin(), roles.end(), Role::inflow, Role::far_field);
        if constexpr (dim == 2)
        {
          for (int face = 0; settings.axisymmetric && face < n_faces; ++face)
            take_axis(face);
          if (has(Role::wall))
            find_open_boundaries();
        }
        if (has(Role::unknown))
          refuse("");
        split_far_field();
        report();
      }

      bool has(const Role role) const { return std::count(roles.begin(), roles.end(), role) > 0; }
      bool is_open(const int face) const { return roles[face] >= Role::far_field; }

      void set(const int face, const Role role, const std::string &name)
      {
        roles[face] = role;
        draft.boundary[face].kind = BoundaryKind(role);
        draft.boundary[face].name = name;
      }

      /// By default for the face's first group.
      void assume(const int index, const Role role, const std::optional<int> named = {})
      {
        const BoundaryFace<dim> &face = draft.boundary[index];
        const int group = named.value_or(face.groups[0]);
        set(index, role, groups.name(group));
        std::copy(face.nodes.begin(), face.nodes.end(), std::back_inserter(assumed[role][group]));
      }

      void take_listed_kind(const int index)
      {
        BoundaryFace<dim> &face = draft.boundary[index];
        int deciding = -1;
        for (const int group : face.groups)
        {
          face.frozen = face.frozen || groups.frozen.count(group) > 0;
          if (groups.listed[group] == Role::unknown)
            continue;
          if (deciding >= 0 && groups.listed[group] != roles[index])
            throw InputError("the face at " + position_text(draft.centre(face)) +
                             " is in the groups " + groups.list({deciding, group}) +
                             ", which are of different kinds. Keep it in one.");
          deciding = group;
          set(index, groups.listed[group], groups.name(group));
        }
      }

      void take_usual_names()
      {
        std::vector<Role> hints(groups.listed.size(), Role::unknown);
        for (int group = 0; group < static_cast<int>(hints.size()); ++group)
          if (draft.misplaced[group].empty() &&
              (groups.hint(group) != Role::wall || settings.wall.empty()))
            hints[group] = groups.hint(group);
        for (int face = 0; face < n_faces; ++face)
          for (const int group : draft.boundary[face].groups)
            if (is_open(face) && hints[group] == Role::far_field)
              roles[face] = Role::far_field;
            else if (is_open(face) && hints[group] != Role::unknown)
              assume(face, hints[group], group);
      }

      void find_wall()
      {
        if (has(Role::wall) || !has(Role::unknown))
          return;
        for (const int face : wall_by_shape(draft, roles, direction))
          assume(face, Role::wall);
        if (!has(Role::wall))
          refuse(", and their shape does not show a wall that faces a flow along " +
                 position_text(direction) + " (Flow/Direction)");
      }

      void take_axis(const int index)
      {
        const BoundaryFace<dim> &face = draft.boundary[index];
        if (face.nodes.front()[1] != 0 || face.nodes.back()[1] != 0 ||
            roles[index] == Role::symmetry)
          return;
        if (!is_open(index))
          throw InputError("the face at " + position_text(draft.centre(face)) +
                           " lies on the axis, but its group " + quote(face.name) + " is under " +
                           entry_name(roles[index]) + ". Give the axis a group of its own.");
        set(index, Role::symmetry, "axis");
      }

      /// What is neither wall nor axis is far field.
      void find_open_boundaries()
      {
        for (const int face : axis_by_shape(draft, roles, direction))
          if (is_open(face))
            assume(face, Role::symmetry);
        if (const int face = possible_wall(draft, roles); face >= 0 && settings.wall.empty())
          refuse(", and the face at " + position_text(draft.centre(draft.boundary[face])) +
                 " may or may not be part of the wall");
        if (needed == Needed::all_kinds && has(Role::unknown) && !is_outer_boundary(draft, roles))
          refuse(", and some faces lie inside the mesh: merge coincident nodes there");
        std::replace(roles.begin(), roles.end(), Role::unknown, Role::far_field);
      }

      void split_far_field()
      {
        for (int index = 0; index < n_faces; ++index)
        {
          BoundaryFace<dim> &face = draft.boundary[index];
          face.is_far_field = roles[index] == Role::far_field;
          if (face.is_far_field && draft.normal(face).dot(direction) > least_crossing)
            assume(index, Role::outflow);
          else if (face.is_far_field && face.name.empty())
            assume(index, Role::inflow);
        }
      }

      /// Such as: "curve 1" within (-1, 0) to (0, 1).
      std::string with_extents(const Extents &nodes) const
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

      [[noreturn]] void refuse(const std::string &doubt) const
      {
        Extents nodes;
        Indices ungrouped;
        for (int index = 0; index < n_faces; ++index)
        {
          const BoundaryFace<dim> &face = draft.boundary[index];
          if (roles[index] == Role::unknown && face.groups.empty())
            ungrouped.push_back(index);
          for (const int group : roles[index] == Role::unknown ? face.groups : Indices())
            nodes[group].insert(nodes[group].end(), face.nodes.begin(), face.nodes.end());
        }
        std::string message =
            "not all boundaries are assigned" + doubt + ". " + groups.those_found();
        if (!nodes.empty())
          message += " These have no kind: " + with_extents(nodes) +
                     ". List them under Boundaries/Inflow, Outflow, Wall or Symmetry.";
        if (!nodes.empty() && dim == 2)
          message += " Around a body it is enough to list all of its wall, in the line \"set "
                     "Boundaries/Wall = NAME, NAME\".";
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
          if (needed == Needed::all_kinds || kind == Role::wall || kind == Role::symmetry)
            clauses.push_back(entry_name(kind) + " is " + with_extents(nodes));
        if (!clauses.empty())
          draft.warnings.push_back(
              "Assumed from the mesh's names and shape: " + join(clauses, "; ") +
              ". Set these entries to choose otherwise.");
      }
    };
  } // namespace

  template <int dim>
  void assign_kinds(Draft<dim> &draft, std::vector<RawMesh::Group> all_groups,
                    const ImportSettings &settings, const Needed needed)
  {
    if constexpr (dim == 2)
      add_curves(draft, all_groups);
    const BoundaryGroups groups(std::move(all_groups), dim - 1, settings);
    for (int group = 0; group < static_cast<int>(groups.listed.size()); ++group)
      if (groups.listed[group] != Role::unknown && !draft.misplaced[group].empty())
        throw InputError("the group " + groups.label(group) + " is not all on the boundary: " +
                         draft.misplaced[group] + ". Take such elements out of the group.");
    Assigner<dim>{draft, groups, settings, needed}.run();
  }

  template <int dim>
  void check_direction(Draft<dim> &draft, const Point<dim> &direction, const Point<dim> &nose,
                       const Needed needed)
  {
    const std::string remedy =
        " Check Flow/Direction, now " + position_text(direction) + ", and the Boundaries.";
    const bool needs_all = needed == Needed::all_kinds;
    bool enters = false;
    const BoundaryFace<dim> *backflow = nullptr;
    for (const BoundaryFace<dim> &face : draft.boundary)
    {
      const double outwards = draft.normal(face).dot(direction);
      enters = enters || (face.kind == BoundaryKind::inflow && outwards < -least_crossing);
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

  template void check_direction(Draft<2> &, const Point<2> &, const Point<2> &, Needed);
  template void check_direction(Draft<3> &, const Point<3> &, const Point<3> &, Needed);
  template void assign_kinds(Draft<2> &, std::vector<RawMesh::Group>, const ImportSettings &,
                             Needed);
  template void assign_kinds(Draft<3> &, std::vector<RawMesh::Group>, const ImportSettings &,
                             Needed);
} // namespace mdgice::internal
