#include "pictures.h"

#include <mdgice/base/number_text.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/io/lagrange_grid.h>
#include <mdgice/problems/blunt_body/results/flow_summary.h>

#include <fmt/core.h>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    /// In reference lengths, or in the components of a unit vector.
    constexpr double round_off = 1e-9;

    /// Spans the plane with this normal by the directions nearest to the coordinate axes.
    void look_along(const Point<3> &normal, Picture &picture)
    {
      picture.basis = Matrix::Zero(3, 2);
      for (int axis = 0, found = 0; axis < 3 && found < 2; ++axis)
      {
        Point<3> direction = Point<3>::Unit(axis) - normal[axis] * normal;
        direction -= picture.basis(axis, 0) * picture.basis.col(0);
        // This axis is nearly the normal, or the direction already taken.
        if (direction.norm() < 0.5)
          continue;
        picture.basis.col(found) = direction.normalized();
        picture.axes[found] = direction.norm() > 1 - round_off ? std::string(1, "xyz"[axis])
                              : found == 0                     ? "along"
                                                               : "across";
        ++found;
      }
    }

    std::string plane_title(const Point<3> &point, const Point<3> &normal)
    {
      const auto text = [](const double value)
      { return rounded_text(std::abs(value) < round_off ? 0 : value, 4); };
      if (Eigen::Index axis = 0; normal.cwiseAbs().maxCoeff(&axis) > 1 - round_off)
        return fmt::format("The plane of symmetry {} = {}", "xyz"[axis], text(point[axis]));
      return fmt::format("The plane of symmetry with the normal {}, {}, {}", text(normal[0]),
                         text(normal[1]), text(normal[2]));
    }

    Picture plane_picture(const Run<3> &run, const LagrangeGrid &grid, const int patch)
    {
      const Mesh<3> &mesh = *run.solution.mesh;
      const auto foot = mesh.domain().patches[patch].shape->project(Point<3>::Zero());
      Picture picture;
      picture.title = plane_title(run.quantities.units.position(foot.point), foot.normal);
      look_along(foot.normal, picture);
      Indices rows;
      for (const Face &face : mesh.faces())
        if (face.patch == patch)
        {
          picture.triangles.push_back(mesh.face_nodes(face));
          for (const int node : face_lattice(grid.order, face.corners[0]))
            rows.push_back(face.cells[0] * lattice_size(3, grid.order) + node);
        }
      picture.degree = grid.order;
      picture.fields = {scalar_columns(run.quantities), grid.values(rows, Eigen::all)};
      return picture;
    }
  } // namespace

  template <int dim>
  std::vector<Picture> field_pictures(const Run<dim> &run)
  {
    const Mesh<dim> &mesh = *run.solution.mesh;
    const LagrangeGrid grid = make_lagrange_grid(run.solution, run.quantities);
    std::vector<Picture> pictures;
    if constexpr (dim == 2)
    {
      const auto &names = run.quantities.coordinate_names;
      pictures.push_back({"",
                          Matrix::Identity(2, 2),
                          {{names[0], names[1]}},
                          {},
                          grid.order,
                          {scalar_columns(run.quantities), grid.values}});
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
        pictures[0].triangles.push_back(mesh.cell_nodes(cell));
    }
    else
      for (int patch = 0; patch < static_cast<int>(mesh.domain().patches.size()); ++patch)
        if (const BoundaryPatch<3> &plane = mesh.domain().patches[patch];
            plane.kind == BoundaryKind::symmetry && !plane.faces.empty())
          pictures.push_back(plane_picture(run, grid, patch));
    return pictures;
  }

  Table pitch_plane_table(const Run<3> &run, const Surface<3> &surface)
  {
    constexpr int points_per_edge = 12;
    const Units<3> &units = run.quantities.units;
    const Matrix corners = lattice_points(2, 1);
    std::multimap<double, Vector> rows;
    for (const WallFace &face : fit_wall(run.solution, surface.points, units))
      for (const Indices &edge : outward_faces(2))
      {
        const auto along_edge = [&](const double fraction) -> Vector
        { return (1 - fraction) * corners.row(edge[0]) + fraction * corners.row(edge[1]); };
        const auto is_in_plane = [&](const double fraction)
        {
          return std::abs(face.shape(along_edge(fraction))[2] - units.origin[2]) <
                 round_off * units.length;
        };
        for (int point = 0;
             point < points_per_edge && is_in_plane(0) && is_in_plane(0.5) && is_in_plane(1);
             ++point)
        {
          const Vector here = along_edge((point + 0.5) / points_per_edge);
          Vector row(2 + n_surface_columns);
          row << face.shape(here).head<2>(), face.values(here);
          rows.emplace(row[1], row);
        }
      }

    Table table{surface_quantities(), Matrix(rows.size(), 2 + n_surface_columns)};
    table.columns.insert(table.columns.begin(), {{"x", "m"}, {"y", "m"}});
    Eigen::Index index = 0;
    for (const auto &entry : rows)
      table.rows.row(index++) = entry.second;
    return table;
  }

  Picture wall_picture(const Run<3> &run, const Surface<3> &surface)
  {
    const Mesh<3> &mesh = *run.solution.mesh;
    const LagrangeGrid grid =
        make_lagrange_grid(fit_wall(run.solution, surface.points, run.quantities.units));
    const int per_face = lattice_size(2, grid.order);
    Picture picture;
    picture.title = "The wall, seen from upstream";
    look_along(Point<3>(summarize_flow(run).direction.data()), picture);
    Indices rows;
    int first_row = 0;
    for (auto point = surface.points.begin(); point != surface.points.end(); first_row += per_face)
    {
      const int face = point->face;
      double degrees_leeward = 0;
      for (; point != surface.points.end() && point->face == face; ++point)
        degrees_leeward += std::abs(point->angle) - 90;
      if (degrees_leeward > 0)
        continue;
      picture.triangles.push_back(mesh.face_nodes(mesh.faces()[face]));
      for (int node = 0; node < per_face; ++node)
        rows.push_back(first_row + node);
    }
    picture.degree = grid.order;
    picture.fields = {grid.quantities, grid.values(rows, Eigen::all)};
    return picture;
  }

  template std::vector<Picture> field_pictures(const Run<2> &);
  template std::vector<Picture> field_pictures(const Run<3> &);
} // namespace mdgice::internal
