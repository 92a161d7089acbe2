#pragma once

#include <mdgice/meshing/import/boundary_groups.h>
#include <mdgice/meshing/import/draft.h>

/// Which boundary of a user's mesh is which. The InputErrors do not yet name the file.
namespace mdgice::internal
{
  /// The boundaries that have to be right.
  enum class Needed
  {
    all_kinds,
    wall_and_axis
  };

  /// Gives each boundary face its kind, and says what that assumes.
  template <int dim>
  void assign_kinds(Draft<dim> &draft, std::vector<RawMesh::Group> groups,
                    const ImportSettings &settings, Needed needed = Needed::all_kinds);

  /// Throws if the kinds do not suit a flow along `direction` that meets the wall at `nose`.
  template <int dim>
  void check_direction(Draft<dim> &draft, const Point<dim> &direction, const Point<dim> &nose,
                       Needed needed = Needed::all_kinds);

  /// The run of unknown faces that sticks into a flow along `direction`. Empty if there is none, or
  /// if the shape leaves any doubt.
  Indices wall_by_shape(const Draft<2> &draft, const std::vector<Role> &roles,
                        const Point<2> &direction);

  /// The faces on the line along the flow that runs into the wall's nose, if the wall ends there.
  Indices axis_by_shape(const Draft<2> &draft, const std::vector<Role> &roles,
                        const Point<2> &direction);

  /// An unknown face that may be a wall too: it continues one, or bounds a hole. Else -1.
  int possible_wall(const Draft<2> &draft, const std::vector<Role> &roles);

  /// Whether the unknown faces lie on the one outer loop, and on no crack between cells.
  bool is_outer_boundary(const Draft<2> &draft, const std::vector<Role> &roles);
} // namespace mdgice::internal
