#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/import_steps.h>

#include <algorithm>
#include <set>

namespace mdgice::internal
{
  namespace
  {
    /// In the order of BoundaryKind.
    constexpr std::array<const char *, 4> kind_names = {{"Inflow", "Outflow", "Wall", "Symmetry"}};

    std::string entry_name(const BoundaryKind kind)
    {
      return std::string("Boundaries/") + kind_names[static_cast<int>(kind)];
    }

    /// The file's groups of boundary faces, and the kinds that the user gave them.
    class Groups
    {
    public:
      Groups(const std::vector<RawMesh::Group> &all, const int dimension,
             const ImportSettings &settings)
          : all(all)
          , dimension(dimension)
          , kinds(all.size())
      {
        const std::array<const std::vector<std::string> *, 4> lists = {
            {&settings.inflow, &settings.outflow, &settings.wall, &settings.symmetry}};
        for (int index = 0; index < 4; ++index)
          for (const int group : find_all(*lists[index], entry_name(BoundaryKind(index))))
          {
            const auto kind = BoundaryKind(index);
            if (const auto known = kinds[group]; known && known != kind)
              throw InputError("the group " + label(group) + " is in both " + entry_name(*known) +
                               " and " + entry_name(kind) + ". Keep it in one.");
            kinds[group] = kind;
          }
        // A group's own name counts only where the user said nothing.
        for (int index = 0; index < 4; ++index)
          for (const int group : find(kind_names[index]))
            if (lists[index]->empty() && !kinds[group])
              kinds[group] = BoundaryKind(index);
        for (const int group : settings.frozen.empty()
                                   ? find("Frozen")
                                   : find_all(settings.frozen, "Boundaries/Frozen"))
          frozen.insert(group);
      }

      std::string name(const int group) const
      {
        return all[group].name.empty() ? std::to_string(all[group].number) : all[group].name;
      }

      std::string label(const int group) const
      {
        const std::string number = std::to_string(all[group].number);
        return all[group].name.empty() ? number : quote(all[group].name) + " (" + number + ")";
      }

      std::string list(const Indices &groups) const
      {
        constexpr std::size_t most = 30;
        std::vector<std::string> labels;
        for (std::size_t i = 0; i < std::min(most, groups.size()); ++i)
          labels.push_back(label(groups[i]));
        return join(labels) + (groups.size() > most ? " and more" : "");
      }

      std::string those_found() const
      {
        Indices groups;
        for (int group = 0; group < static_cast<int>(all.size()); ++group)
          if (all[group].dimension == dimension)
            groups.push_back(group);
        return groups.empty() ? "The mesh has no groups of boundary faces."
                              : "The groups found are " + list(groups) + ".";
      }

      const std::vector<RawMesh::Group> &all;
      int dimension;
      std::vector<std::optional<BoundaryKind>> kinds;
      std::set<int> frozen;

    private:
      /// By the exact name, or else by another spelling of it, or else by number.
      Indices find(const std::string &wanted) const
      {
        const std::string key = name_key(wanted);
        const std::optional<double> number = try_parse_number(wanted);
        std::array<Indices, 3> matches;
        for (int group = 0; group < static_cast<int>(all.size()); ++group)
          if (const RawMesh::Group &own = all[group]; own.dimension == dimension)
          {
            if (!key.empty() && name_key(own.name) == key)
              matches[own.name == wanted ? 0 : 1].push_back(group);
            if (number == own.number)
              matches[2].push_back(group);
          }
        return !matches[0].empty() ? matches[0] : !matches[1].empty() ? matches[1] : matches[2];
      }

      Indices find_all(const std::vector<std::string> &names, const std::string &entry) const
      {
        Indices groups;
        for (const std::string &wanted : names)
        {
          const Indices found = find(wanted);
          if (found.empty())
            throw InputError(entry + " names " + quote(wanted) +
                             ", which is no group of boundary faces. " + those_found());
          groups.insert(groups.end(), found.begin(), found.end());
        }
        return groups;
      }
    };

    /// Returns whether the face has a kind.
    template <int dim>
    bool take_kind(const Draft<dim> &draft, BoundaryFace<dim> &face, const Groups &groups)
    {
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
        face.kind = *kind;
        face.name = groups.name(group);
      }
      return deciding >= 0;
    }

    template <int dim>
    [[noreturn]] void refuse_unassigned(const Draft<dim> &draft, const Groups &groups,
                                        const std::vector<const BoundaryFace<dim> *> &faces)
    {
      std::set<int> without_kind;
      std::vector<const BoundaryFace<dim> *> ungrouped;
      for (const BoundaryFace<dim> *face : faces)
        if (face->groups.empty())
          ungrouped.push_back(face);
        else
          without_kind.insert(face->groups.begin(), face->groups.end());

      std::string message = "not all boundaries are assigned. " + groups.those_found();
      if (!without_kind.empty())
        message += " List " + groups.list({without_kind.begin(), without_kind.end()}) +
                   " under Boundaries/Inflow, Outflow, Wall or Symmetry.";
      if (!ungrouped.empty())
        message += " " + std::to_string(ungrouped.size()) + " of the " +
                   std::to_string(draft.boundary.size()) + " boundary faces, the first at " +
                   position_text(draft.centre(*ungrouped[0])) +
                   ", are in no group: put them in one, or merge coincident nodes if they lie " +
                   "inside the mesh.";
      throw InputError(message);
    }
  } // namespace

  template <int dim>
  void assign_kinds(Draft<dim> &draft, const std::vector<RawMesh::Group> &all_groups,
                    const ImportSettings &settings)
  {
    const Groups groups(all_groups, dim - 1, settings);
    for (int group = 0; group < static_cast<int>(all_groups.size()); ++group)
      if (groups.kinds[group] && !draft.misplaced[group].empty())
        throw InputError("the group " + groups.label(group) + " is not all on the boundary: " +
                         draft.misplaced[group] + ". Take such elements out of the group.");

    std::vector<const BoundaryFace<dim> *> unassigned;
    for (BoundaryFace<dim> &face : draft.boundary)
    {
      const bool has_kind = take_kind(draft, face, groups);
      const auto is_on_axis = [&](const int vertex)
      { return draft.domain.vertices[vertex][1] == 0; };
      if (settings.axisymmetric &&
          std::all_of(face.vertices.begin(), face.vertices.end(), is_on_axis))
      {
        if (has_kind && face.kind != BoundaryKind::symmetry)
          throw InputError("the face at " + position_text(draft.centre(face)) +
                           " lies on the axis, but its group " + quote(face.name) + " is under " +
                           entry_name(face.kind) + ". Give the axis a group of its own.");
        face.kind = BoundaryKind::symmetry;
        face.name = has_kind ? face.name : "axis";
      }
      else if (!has_kind)
        unassigned.push_back(&face);
    }
    if (!unassigned.empty())
      refuse_unassigned(draft, groups, unassigned);
  }

  template void assign_kinds(Draft<2> &, const std::vector<RawMesh::Group> &,
                             const ImportSettings &);
  template void assign_kinds(Draft<3> &, const std::vector<RawMesh::Group> &,
                             const ImportSettings &);
} // namespace mdgice::internal
