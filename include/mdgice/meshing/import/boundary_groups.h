#pragma once

#include <mdgice/meshing/import.h>
#include <mdgice/meshing/readers/raw_mesh.h>

#include <set>

namespace mdgice::internal
{
  /// A BoundaryKind, or less than that. A far field is inflow or outflow as the flow crosses it.
  enum class Role
  {
    inflow,
    outflow,
    wall,
    symmetry,
    far_field,
    unknown
  };

  /// Such as "Boundaries/Wall".
  std::string entry_name(Role role);

  /// The file's groups of boundary faces, and the kinds that the user gave them.
  class BoundaryGroups
  {
  public:
    /// Throws InputError if the settings name a group that is not among `all`.
    BoundaryGroups(std::vector<RawMesh::Group> all, int dimension, const ImportSettings &settings);

    std::string name(int group) const;

    /// For messages.
    std::string label(int group) const;
    std::string list(const Indices &groups) const;
    std::string those_found() const;

    /// By the group's boundary condition in the file, or else by the words of its name.
    Role hint(int group) const;

    std::vector<Role> listed;
    std::set<int> frozen;

  private:
    /// By the exact name, or else by another spelling of it, or else by number.
    Indices find(const std::string &wanted) const;
    Indices find_all(const std::vector<std::string> &names, const std::string &entry) const;

    /// Those that we have added, for faces in no group, have the number 0.
    std::vector<RawMesh::Group> all;
    int dimension;
  };
} // namespace mdgice::internal
