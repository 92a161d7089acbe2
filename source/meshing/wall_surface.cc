#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/boundary_groups.h>
#include <mdgice/meshing/import_steps.h>
#include <mdgice/meshing/mesh_plane.h>
#include <mdgice/meshing/wall_surface.h>

#include <algorithm>
#include <map>

namespace mdgice::internal
{
  namespace
  {
    using Points = std::vector<Point<3>>;

    /// How far a node may lie off a rebuilt shape, over the wall's size, besides its rounding.
    constexpr double shape_slack = 5e-5;

    bool is_in(const RawMesh::Block &block, const Indices &groups)
    {
      return block.dimension == 2 &&
             (groups.empty() ||
              std::find_first_of(block.groups.begin(), block.groups.end(), groups.begin(),
                                 groups.end()) != block.groups.end());
    }

    /// The faces of some groups, or else all faces.
    WallSurface surface_of(const RawMesh &mesh, const Indices &groups)
    {
      std::map<int, double> spacings;
      for (const RawMesh::Block &block : mesh.blocks)
        for (std::size_t face = 0; is_in(block, groups) && face < block.labels.size(); ++face)
          for (const Indices &edge : facets_of(block))
          {
            const int *vertices = block.element(face);
            const double length =
                (mesh.points[vertices[edge[0]]] - mesh.points[vertices[edge[1]]]).norm();
            for (const int end : edge)
            {
              double &spacing = spacings.emplace(vertices[end], length).first->second;
              spacing = std::min(spacing, length);
            }
          }
      WallSurface surface;
      for (const RawMesh::Block &block : mesh.blocks)
        if (is_in(block, groups))
          surface.blocks.push_back(&block);
      for (const auto &[vertex, spacing] : spacings)
      {
        surface.points.push_back(mesh.points[vertex]);
        surface.spacings.push_back(spacing);
      }
      return surface;
    }

    [[noreturn]] void refuse_without_wall(const RawMesh &mesh, const BoundaryGroups &groups)
    {
      constexpr std::size_t most = 24;
      std::vector<std::string> texts;
      for (int group = 0; group < static_cast<int>(mesh.groups.size()) && texts.size() < most;
           ++group)
        if (const Points points = surface_of(mesh, {group}).points; !points.empty())
          texts.push_back(groups.label(group) + " " + extent_text(points));
      throw InputError("no group of the solid mesh is named as its wall. " +
                       (texts.empty() ? "Put the wall's faces in a group called wall."
                                      : "Its groups are " + join(texts) + ". Name the wall in " +
                                            "the line \"set Boundaries/Wall = NAME, NAME\"."));
    }

    double front_of(const Points &points, const Point<3> &direction)
    {
      double front = std::numeric_limits<double>::infinity();
      for (const Point<3> &point : points)
        front = std::min(front, direction.dot(point));
      return front;
    }

    /// Of the sides of a single block, the inflow and the planes of symmetry reach the grid's
    /// front. The wall is the first that does not.
    Indices wall_of_block(const RawMesh &mesh, const Point<3> &direction)
    {
      constexpr std::size_t n_sides = 6;
      if (!mesh.is_in_zones || mesh.groups.size() != n_sides)
        return {};
      const double front = front_of(mesh.points, direction) + shape_slack * extent(mesh.points);
      std::map<double, int> behind;
      for (int side = 0; side < static_cast<int>(n_sides); ++side)
        if (const double own = front_of(surface_of(mesh, {side}).points, direction); own > front)
          behind.emplace(own, side);
      return behind.empty() ? Indices() : Indices{behind.begin()->second};
    }

  } // namespace

  WallSurface find_wall_surface(const RawMesh &mesh, const ImportSettings &settings)
  {
    const BoundaryGroups groups(mesh.groups, 2, settings);
    Indices members;
    Indices assumed;
    for (int group = 0; group < static_cast<int>(mesh.groups.size()); ++group)
      if (groups.kinds[group] == BoundaryKind::wall)
        members.push_back(group);
      else if (!groups.kinds[group] && settings.wall.empty() && mesh.groups[group].dimension == 2 &&
               groups.hint(group) == Hint::wall)
        assumed.push_back(group);
    if (members.empty() && assumed.empty())
      assumed = wall_of_block(mesh, settings.direction.normalized());
    members.insert(members.end(), assumed.begin(), assumed.end());
    WallSurface wall = surface_of(mesh, members);
    const bool is_bare_surface = mesh.dimension == 2 && mesh.groups.empty();
    if ((members.empty() && !is_bare_surface) || wall.points.empty() || extent(wall.points) == 0)
      refuse_without_wall(mesh, groups);
    if (!assumed.empty())
      wall.warnings.push_back("Assumed from the mesh's names and shape: Boundaries/Wall is " +
                              groups.list(members) + " " + extent_text(wall.points) +
                              ". Set this entry to choose otherwise.");
    Rounding rounding;
    for (const Point<3> &point : wall.points)
      for (const double coordinate : point)
        rounding.observe(coordinate);
    wall.rounding = rounding.step(wall.points);
    wall.tolerance = std::min(2 * wall.rounding, 10 * shape_slack * extent(wall.points)) +
                     shape_slack * extent(wall.points);
    return wall;
  }

  Frame frame_about(const Point<3> &axis, const Point<3> &point, const Point<3> &direction)
  {
    Point<3> lateral = direction - direction.dot(axis) * axis;
    if (lateral.norm() < shape_slack)
      lateral = Point<3>::Unit(nearest_axis(axis) == 0 ? 1 : 0);
    lateral = (lateral - lateral.dot(axis) * axis).normalized();
    Frame frame;
    frame.axes << axis, std::copysign(1., lateral[nearest_axis(lateral)]) * lateral;
    frame.offset = point - point.dot(axis) * axis;
    return frame;
  }

} // namespace mdgice::internal
