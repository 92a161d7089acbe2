#include <mdgice/base/text.h>
#include <mdgice/meshing/import/boundary_groups.h>

#include <algorithm>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    /// In the order of Role.
    constexpr std::array<const char *, 4> kind_names = {{"Inflow", "Outflow", "Wall", "Symmetry"}};

    /// In the order of Role.
    constexpr std::array<std::string_view, 5> usual_words = {
        {"inflow inlet", "outflow outlet exit extrapolate", "wall walls noslip",
         "symmetry sym symm symplane axis axisymmetric centerline centreline mirror degenerate",
         "far farfield freestream stream"}};

    /// These name a wall unless another word says otherwise, as in "sphere_inlet".
    constexpr std::string_view body_words =
        "body bluntbody forebody afterbody nose shoulder flank capsule heatshield vehicle probe "
        "airfoil aerofoil";

    Role hint_in(const std::string &name)
    {
      const std::vector<std::string> words = words_in_name(name);
      const auto has = [&](const std::string_view list)
      {
        const std::vector<std::string_view> wanted = words_of(list);
        return std::find_first_of(words.begin(), words.end(), wanted.begin(), wanted.end()) !=
               words.end();
      };
      // Programs without a symmetry condition use a slip wall for one.
      if (has("slip inviscid euler") && !has("no non"))
        return Role::unknown;
      std::vector<Role> hints;
      for (std::size_t index = 0; index < usual_words.size(); ++index)
        if (has(usual_words[index]))
          hints.push_back(Role(index));
      if (hints.size() == 2 && hints[1] == Role::far_field && hints[0] != Role::wall)
        return hints[0];
      if (hints.empty() && has(body_words))
        return Role::wall;
      return hints.size() == 1 ? hints[0] : Role::unknown;
    }
  } // namespace

  std::string entry_name(const Role role)
  {
    return std::string("Boundaries/") + kind_names.at(static_cast<int>(role));
  }

  BoundaryGroups::BoundaryGroups(std::vector<RawMesh::Group> all, const int dimension,
                                 const ImportSettings &settings)
      : listed(all.size(), Role::unknown)
      , all(std::move(all))
      , dimension(dimension)
  {
    const std::array<const std::vector<std::string> *, 4> lists = {
        {&settings.inflow, &settings.outflow, &settings.wall, &settings.symmetry}};
    for (int index = 0; index < 4; ++index)
      for (const int group : find_all(*lists[index], entry_name(Role(index))))
        if (const Role known = std::exchange(listed[group], Role(index));
            known != Role::unknown && known != Role(index))
          throw InputError("the group " + label(group) + " is in both " + entry_name(known) +
                           " and " + entry_name(Role(index)) + ". Keep it in one.");
    // A group's own name counts only where the user said nothing.
    for (int index = 0; index < 4; ++index)
      for (const int group : find(kind_names[index]))
        if (lists[index]->empty() && listed[group] == Role::unknown)
          listed[group] = Role(index);
    for (const int group :
         settings.frozen.empty() ? find("Frozen") : find_all(settings.frozen, "Boundaries/Frozen"))
      frozen.insert(group);
  }

  std::string BoundaryGroups::name(const int group) const
  {
    return all[group].name.empty() ? std::to_string(all[group].number) : all[group].name;
  }

  std::string BoundaryGroups::label(const int group) const
  {
    std::string number = std::to_string(all[group].number);
    if (all[group].name.empty())
      return number;
    return quote(all[group].name) + (all[group].number == 0 ? "" : " (" + number + ")");
  }

  std::string BoundaryGroups::list(const Indices &groups) const
  {
    constexpr std::size_t most = 30;
    std::vector<std::string> labels;
    for (std::size_t i = 0; i < std::min(most, groups.size()); ++i)
      labels.push_back(label(groups[i]));
    return join(labels) + (groups.size() > most ? " and more" : "");
  }

  std::string BoundaryGroups::those_found() const
  {
    Indices groups;
    for (int group = 0; group < static_cast<int>(all.size()); ++group)
      if (all[group].dimension == dimension)
        groups.push_back(group);
    return groups.empty() ? "The mesh has no groups of boundary faces."
                          : "The groups found are " + list(groups) + ".";
  }

  Role BoundaryGroups::hint(const int group) const
  {
    const Role by_condition = hint_in(all[group].condition);
    return by_condition != Role::unknown ? by_condition : hint_in(all[group].name);
  }

  Indices BoundaryGroups::find(const std::string &wanted) const
  {
    const std::string key = name_key(wanted);
    const std::optional<double> number = try_parse_number(wanted);
    std::array<Indices, 3> matches;
    for (int group = 0; group < static_cast<int>(all.size()); ++group)
      if (const RawMesh::Group &own = all[group]; own.dimension == dimension)
      {
        if (!key.empty() && name_key(own.name) == key)
          matches[own.name == wanted ? 0 : 1].push_back(group);
        if (number == own.number && own.number != 0)
          matches[2].push_back(group);
      }
    return !matches[0].empty() ? matches[0] : !matches[1].empty() ? matches[1] : matches[2];
  }

  Indices BoundaryGroups::find_all(const std::vector<std::string> &names,
                                   const std::string &entry) const
  {
    Indices groups;
    for (const std::string &wanted : names)
    {
      Indices found = find(wanted);
      // A whole list may stand in quotes.
      if (found.empty() && wanted.find(',') != std::string::npos)
        for (const std::string_view part : split(wanted, ","))
          for (const int group : find_all({std::string(trim(part))}, entry))
            found.push_back(group);
      if (found.empty())
        throw InputError(entry + " names " + quote(wanted) +
                         ", which is no group of boundary faces. " + those_found());
      groups.insert(groups.end(), found.begin(), found.end());
    }
    return groups;
  }
} // namespace mdgice::internal
