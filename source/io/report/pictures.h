#pragma once

#include <mdgice/io/tables.h>
#include <mdgice/problems/assessment.h>

namespace mdgice::internal
{
  /// Curved triangles of the mesh, seen flat, with values on them.
  struct Picture
  {
    std::string title;

    /// A column for each direction on the page, and their names.
    Matrix basis;
    std::array<std::string, 2> axes;

    /// The mesh's numbers of the geometry nodes of each triangle, in lattice order.
    std::vector<Indices> triangles;

    /// A row for each Lagrange node of `degree`, triangle after triangle.
    int degree = 1;
    Table fields;
  };

  /// A 2D mesh itself, or each plane of symmetry of a 3D one.
  template <int dim>
  std::vector<Picture> field_pictures(const Run<dim> &run);

  /// The windward part of the wall, seen from upstream.
  Picture wall_picture(const Run<3> &run, const Surface<3> &surface);

  /// The wall where its edges lie in the plane z = 0: x, y and its quantities, with y rising.
  Table pitch_plane_table(const Run<3> &run, const Surface<3> &surface);
} // namespace mdgice::internal
