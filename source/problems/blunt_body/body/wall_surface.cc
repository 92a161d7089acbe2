#include <mdgice/base/text.h>
#include <mdgice/geometry/point_sets.h>
#include <mdgice/meshing/import/boundary_groups.h>
#include <mdgice/meshing/import/mesh_plane.h>
#include <mdgice/problems/blunt_body/body/wall_surface.h>

#include <boost/pending/disjoint_sets.hpp>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    using Points = std::vector<Point<3>>;

    /// How far a node may lie off a rebuilt shape, over the wall's size, besides its rounding.
    constexpr double shape_slack = 5e-5;

    using Faces = std::vector<WallSurface::Face>;

    /// Those of some groups, or else all.
    Faces faces_in(const RawMesh &mesh, const Indices &groups)
    {
      Faces faces;
      for (const RawMesh::Block &block : mesh.blocks)
        if (const Indices &own = block.groups;
            block.dimension == 2 &&
            (groups.empty() ||
             std::find_first_of(own.begin(), own.end(), groups.begin(), groups.end()) != own.end()))
          for (int element = 0; element < block.size(); ++element)
            faces.push_back({&block, block.element(element)});
      return faces;
    }

    WallSurface surface_of(const RawMesh &mesh, Faces faces)
    {
      WallSurface surface;
      surface.has_inner_nodes = mesh.is_script && mesh.dimension == 2;
      Indices numbers(mesh.points.size(), -1);
      const auto link = [&](const int from, const int to, const double length)
      {
        for (const int node : {from, to})
          if (numbers[node] < 0)
          {
            numbers[node] = static_cast<int>(surface.points.size());
            surface.points.push_back(mesh.points[node]);
            surface.spacings.push_back(length);
            surface.neighbours.emplace_back();
          }
        for (const auto &[node, other] : {std::pair(from, to), {to, from}})
        {
          surface.spacings[numbers[node]] = std::min(surface.spacings[numbers[node]], length);
          surface.neighbours[numbers[node]].push_back(numbers[other]);
        }
      };
      for (const auto &[block, nodes] : faces)
        for (const Indices &edge : facets_of(*block))
        {
          const double length = (mesh.points[nodes[edge[0]]] - mesh.points[nodes[edge[1]]]).norm();
          if (length > 0)
            link(nodes[edge[0]], nodes[edge[1]], length);
          for (int inner = block->n_vertices;
               surface.has_inner_nodes && length > 0 && inner < block->n_nodes; ++inner)
            link(nodes[edge[0]], nodes[inner], length);
        }
      surface.faces = std::move(faces);
      return surface;
    }

    /// A far field is a box, a cylinder or a ball that encloses all else, and is over twice its
    /// size. Returns the faces within it, or none.
    Faces within_far_field(const RawMesh &mesh, const Faces &faces)
    {
      boost::disjoint_sets_with_storage<> parts(mesh.points.size());
      int front = faces.at(0).nodes[0];
      for (const auto &[block, nodes] : faces)
        for (const int *node = nodes; node != nodes + block->n_vertices; ++node)
        {
          parts.union_set(nodes[0], *node);
          front = mesh.points[*node][0] < mesh.points[front][0] ? *node : front;
        }

      Faces inner;
      std::array<Eigen::AlignedBox3d, 2> boxes;
      Point<3> moment = Point<3>::Zero();
      double area = 0;
      for (const WallSurface::Face &face : faces)
      {
        const bool is_inner = parts.find_set(face.nodes[0]) != parts.find_set(front);
        const auto at = [&](const int node) { return mesh.points[face.nodes[node]]; };
        for (int node = 0; node < face.block->n_nodes; ++node)
          boxes[int(is_inner)].extend(at(node));
        if (is_inner)
          inner.push_back(face);
        const double own = is_inner ? 0 : (at(1) - at(0)).cross(at(2) - at(0)).norm();
        area += own;
        moment += own * (at(0) + at(1) + at(2)) / 3;
      }
      const double size = boxes[0].diagonal().norm();
      constexpr double most_off_centre = 0.01;
      const bool is_far_field = boxes[0].contains(boxes[1]) &&
                                2 * boxes[1].diagonal().norm() < size &&
                                (moment / area - boxes[0].center()).norm() < most_off_centre * size;
      return is_far_field ? inner : Faces();
    }

    bool names_outer_wall(const ImportSettings &settings)
    {
      return settings.wall.size() == 1 && name_key(settings.wall[0]) == "outer";
    }

    [[noreturn]] void refuse_without_wall(const RawMesh &mesh, const BoundaryGroups &groups)
    {
      constexpr std::size_t most = 24;
      std::vector<std::string> texts;
      for (int group = 0; group < static_cast<int>(mesh.groups.size()) && texts.size() < most;
           ++group)
        if (const Points points = surface_of(mesh, faces_in(mesh, {group})).points; !points.empty())
          texts.push_back(groups.label(group) + " " + extent_text(points));
      throw InputError("no group of the 3D mesh is named as its wall. " +
                       (texts.empty() ? "Put the wall's faces in a group called wall."
                                      : "Its groups are " + join(texts) + ". Name the wall in " +
                                            "the line \"set Boundaries/Wall = NAME, NAME\"."));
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
        if (const Points own = surface_of(mesh, faces_in(mesh, {side})).points;
            !own.empty() && front_of(own, direction) > front)
          behind.emplace(front_of(own, direction), side);
      return behind.empty() ? Indices() : Indices{behind.begin()->second};
    }
  } // namespace

  WallSurface find_wall_surface(const RawMesh &mesh, const ImportSettings &settings)
  {
    const bool is_bare_surface = mesh.dimension == 2 && mesh.groups.empty();
    const bool takes_outer_wall = is_bare_surface && names_outer_wall(settings);
    const BoundaryGroups groups(mesh.groups, 2, takes_outer_wall ? ImportSettings() : settings);
    Indices members;
    Indices assumed;
    for (int group = 0; group < static_cast<int>(mesh.groups.size()); ++group)
      if (groups.listed[group] == Role::wall)
        members.push_back(group);
      else if (groups.listed[group] == Role::unknown && settings.wall.empty() &&
               mesh.groups[group].dimension == 2 && groups.hint(group) == Role::wall)
        assumed.push_back(group);
    if (members.empty() && assumed.empty())
      assumed = wall_of_block(mesh, settings.direction.normalized());
    members.insert(members.end(), assumed.begin(), assumed.end());
    const Faces all = faces_in(mesh, members);
    const Faces inner = is_bare_surface && !takes_outer_wall && !all.empty()
                            ? within_far_field(mesh, all)
                            : Faces();
    WallSurface wall = surface_of(mesh, inner.empty() ? all : inner);
    if (!inner.empty())
      wall.warnings.push_back("The outer surface is taken to be a far field, and the wall to be " +
                              extent_text(wall.points) +
                              ". For a hollow body, set Boundaries/Wall = outer.");
    if ((members.empty() && !is_bare_surface) || wall.points.empty() || extent(wall.points) == 0)
      refuse_without_wall(mesh, groups);
    if (!assumed.empty())
      wall.warnings.push_back("Assumed from the mesh's names and shape: Boundaries/Wall is " +
                              groups.list(members) + " " + extent_text(wall.points) +
                              ". Set this entry to choose otherwise.");
    Rounding rounding;
    for (const Point<3> &point : wall.points)
      rounding.observe(point);
    // CAD programs place their surfaces to six digits.
    wall.rounding =
        std::max(rounding.step(wall.points), mesh.is_script ? 1e-7 * extent(wall.points) : 0);
    wall.tolerance = std::min(2 * wall.rounding, 10 * shape_slack * extent(wall.points)) +
                     shape_slack * extent(wall.points);
    return wall;
  }

  void require_shell(const double cavity, const ImportSettings &settings)
  {
    constexpr double thickest_shell = 0.3;
    if (cavity < 1 - thickest_shell && !names_outer_wall(settings))
      throw InputError("the shape is hollow: a thick shell, or the gas between a body and its far "
                       "field. For a shell, add \"set Boundaries/Wall = outer\". Else export the "
                       "body without the far field.");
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
