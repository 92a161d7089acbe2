#include <mdgice/mesh/polyline.h>
#include <mdgice/meshing/import/draft.h>
#include <mdgice/meshing/import/mesh_plane.h>

namespace mdgice::internal
{
  namespace
  {
    using Points = std::vector<Point<3>>;

    /// How far a node may lie off its plane, over the size of the mesh: text often has six digits.
    constexpr double slack = 1e-5;

    /// Finite-volume codes use 1 to 10 degrees. A wider sector is meant as 3D.
    constexpr double widest_wedge = 12 * degrees;

    /// Those of the cells, or of the lines that stand for them.
    Points vertices_of(const RawMesh &mesh)
    {
      std::vector<bool> is_taken(mesh.points.size());
      Points vertices;
      for (const RawMesh::Block &block : mesh.blocks)
        for (std::size_t element = 0; element < block.labels.size(); ++element)
          for (int node = 0; node < block.n_nodes; ++node)
          {
            const int point = block.element(element)[node];
            // Products of coordinates, such as the square of a volume, overflow beyond this.
            if (!(mesh.points[point].array().abs() <= 1e30).all())
              throw InputError(
                  "element " + std::to_string(block.labels[element]) +
                  " has a coordinate that is not finite or beyond 1e30. Make the mesh again.");
            if (node >= block.n_vertices || is_taken[point] ||
                block.dimension != (mesh.is_outline ? 1 : mesh.dimension))
              continue;
            is_taken[point] = true;
            vertices.push_back(mesh.points[point]);
          }
      return vertices;
    }

    Frame frame_across(const int axis, const double level)
    {
      Frame frame;
      frame.axes << Point<3>::Unit(axis == 0 ? 1 : 0), Point<3>::Unit(axis == 2 ? 1 : 2);
      frame.offset[axis] = level;
      return frame;
    }

    double distance_from(const Frame &frame, const Point<3> &point)
    {
      return (frame.in_file(frame.in_plane(point)) - point).norm();
    }

    /// Whether a point lies on one of two sides. On a wedge's axis it lies on both.
    bool is_on_side(const MeshPlane &plane, const int side, const Point<3> &point,
                    const double size)
    {
      constexpr double fraction_of_thickness = 0.01;
      constexpr double axis_width = 0.01 * slack;
      return distance_from(plane.sides[side], point) <=
             fraction_of_thickness * distance_from(plane.sides[1 - side], point) +
                 (plane.is_wedge ? axis_width * size : 0);
    }

    /// Whether all the vertices lie on the two sides, and the one is a copy of the other. A swept
    /// or tapered body fails this. Coordinates that are sorted one by one need no search.
    bool is_one_cell_thick(const MeshPlane &plane, const Points &vertices, const double size)
    {
      std::array<std::array<std::vector<double>, 2>, 2> coordinates;
      for (const Point<3> &vertex : vertices)
      {
        bool is_placed = false;
        for (const int side : {0, 1})
          if (is_on_side(plane, side, vertex, size))
          {
            is_placed = true;
            for (const int d : {0, 1})
              coordinates[d][side].push_back(plane.sides[side].in_plane(vertex)[d]);
          }
        if (!is_placed)
          return false;
      }
      const auto agree = [&](const double a, const double b)
      { return std::abs(a - b) <= slack * size; };
      for (auto &[first, second] : coordinates)
      {
        std::sort(first.begin(), first.end());
        std::sort(second.begin(), second.end());
        if (!std::equal(first.begin(), first.end(), second.begin(), second.end(), agree))
          return false;
      }
      return true;
    }

    /// The half planes through a coordinate axis between which all the vertices lie.
    std::optional<MeshPlane> wedge_around(const Points &vertices, const int axis)
    {
      const Frame across = frame_across(axis, 0);
      const auto nearness = [&](const Point<3> &vertex)
      { return -across.in_plane(vertex).squaredNorm(); };
      const Point<2> outermost = across.in_plane(vertices[index_of_least(vertices, nearness)]);
      double low = 0;
      double high = 0;
      for (const Point<3> &vertex : vertices)
        if (const Point<2> ray = across.in_plane(vertex); ray.norm() > outermost.norm() / 2)
        {
          low = std::min(low, angle_between(outermost, ray));
          high = std::max(high, angle_between(outermost, ray));
        }
      if (high == low || high - low > widest_wedge)
        return {};
      const auto half_plane = [&](const double angle)
      {
        const Point<2> ray =
            std::cos(angle) * outermost + std::sin(angle) * perpendicular(outermost);
        const Point<2> snapped = (ray.array().abs() < slack * ray.norm()).select(0, ray);
        Frame frame;
        frame.axes << Point<3>::Unit(axis), across.axes * snapped.normalized();
        return frame;
      };
      return MeshPlane{half_plane((low + high) / 2), {half_plane(low), half_plane(high)}, true};
    }

    /// The length or the area of a facet of an element, in the plane.
    double facet_size(const Points &points, const int *vertices, const Indices &facet)
    {
      const auto at = [&](const std::size_t corner) -> Point<2>
      { return points[vertices[facet[corner]]].head<2>(); };
      return facet.size() == 2 ? (at(1) - at(0)).norm()
                               : std::abs(cross(at(2) - at(0), at(facet.size() - 1) - at(1)));
    }

    /// Adds the facet that each element of a block has on the first side. It takes the largest,
    /// since those on a wedge's axis have shrunk to lines and points.
    void add_facets(const RawMesh::Block &block, const std::array<std::vector<bool>, 2> &lies_on,
                    RawMesh &flat)
    {
      const std::size_t first = flat.blocks.size();
      RawMesh::Block pattern = {block.dimension - 1, 0, 0, block.groups};
      for (int element = 0; element < block.size(); ++element)
      {
        const int *vertices = block.element(element);
        const auto is_within = [&](const std::vector<bool> &side)
        {
          return std::all_of(vertices, vertices + block.n_vertices,
                             [&](const int v) { return side[v]; });
        };
        const auto is_on_first = [&](const int corner) { return lies_on[0][vertices[corner]]; };
        const auto size = [&](const Indices &facet)
        {
          return std::all_of(facet.begin(), facet.end(), is_on_first)
                     ? facet_size(flat.points, vertices, facet)
                     : 0;
        };
        if (block.dimension < 2 ||
            (block.dimension == 2 && (is_within(lies_on[0]) || is_within(lies_on[1]))))
          continue;
        const Indices *largest = nullptr;
        for (const Indices &facet : facets_of(block))
          if (const double own = size(facet);
              own > 0 && (largest == nullptr || own > size(*largest)))
            largest = &facet;
        if (largest == nullptr)
          continue;
        pattern.n_vertices = pattern.n_nodes = static_cast<int>(largest->size());
        RawMesh::Block &part = flat.block_like(pattern, first);
        part.labels.push_back(block.labels[element]);
        for (const int corner : *largest)
          part.nodes.push_back(vertices[corner]);
      }
    }
  } // namespace

  int nearest_axis(const Point<3> &direction)
  {
    // At 45 degrees the first axis counts, whatever the rounding.
    int axis = 0;
    for (const int other : {1, 2})
      axis = std::abs(direction[other]) > (1 + slack) * std::abs(direction[axis]) ? other : axis;
    return axis;
  }

  MeshPlane slab_around(const Points &points, const int axis)
  {
    const auto box = bounding_box(points);
    const auto [low, high] = std::pair(box.min()[axis], box.max()[axis]);
    return {frame_across(axis, (low + high) / 2),
            {frame_across(axis, low), frame_across(axis, high)}};
  }

  std::optional<MeshPlane> find_plane(const RawMesh &mesh)
  {
    const Points vertices = vertices_of(mesh);
    if (vertices.empty() || mesh.dimension < 2)
      return {};
    const double size = extent(vertices);
    for (const int axis : {2, 1, 0})
    {
      MeshPlane slab = slab_around(vertices, axis);
      const double thickness = (slab.sides[1].offset - slab.sides[0].offset).norm();
      if (mesh.dimension == 2 && thickness <= slack * size)
        return MeshPlane{slab.frame, {slab.frame}, false};
      if (mesh.dimension == 3 && thickness > 0 && is_one_cell_thick(slab, vertices, size))
        return slab;
    }
    for (int axis = 0; axis < 3 && mesh.dimension == 3; ++axis)
      if (auto wedge = wedge_around(vertices, axis);
          wedge && is_one_cell_thick(*wedge, vertices, size))
        return wedge;
    return {};
  }

  bool needs_flattening(const RawMesh &mesh)
  {
    const auto is_no_tetrahedron = [](const RawMesh::Block &block)
    { return block.n_vertices > 4 && !block.labels.empty(); };
    return mesh.dimension == 2
               ? mesh.is_in_zones
               : std::any_of(mesh.blocks.begin(), mesh.blocks.end(), is_no_tetrahedron);
  }

  double largest_aspect_ratio(const RawMesh &mesh)
  {
    double largest = 1;
    for (const RawMesh::Block &block : mesh.blocks)
      for (std::size_t cell = 0; block.dimension == 2 && cell < block.labels.size(); ++cell)
      {
        const int *vertices = block.element(cell);
        double shortest = INFINITY;
        double longest = 0;
        for (const Indices &side : facets_of(block))
          if (const double length =
                  (mesh.points[vertices[side[0]]] - mesh.points[vertices[side[1]]]).norm();
              length > 0)
          {
            shortest = std::min(shortest, length);
            longest = std::max(longest, length);
          }
        largest = std::max(largest, longest / shortest);
      }
    return largest;
  }

  RawMesh flattened(const RawMesh &mesh, const MeshPlane &plane)
  {
    RawMesh flat = {mesh.points,     mesh.groups,     {}, 2, 1, mesh.is_script,
                    mesh.is_outline, mesh.is_in_zones};
    for (Point<3> &point : flat.points)
    {
      const Point<2> own = plane.sides[0].in_plane(point);
      point << own, 0;
    }
    if (mesh.dimension == 2)
    {
      flat.blocks = mesh.blocks;
      flat.degree = mesh.degree;
    }
    else
    {
      const double size = extent(vertices_of(mesh));
      std::array<std::vector<bool>, 2> lies_on;
      for (const int side : {0, 1})
        for (const Point<3> &point : mesh.points)
          lies_on[side].push_back(is_on_side(plane, side, point, size));
      for (RawMesh::Group &group : flat.groups)
        --group.dimension;
      for (const RawMesh::Block &block : mesh.blocks)
        add_facets(block, lies_on, flat);
    }
    if (flat.is_in_zones)
      merge_coincident_vertices(flat);
    return flat;
  }

  Point<3> direction_in(const Frame &frame, const Point<3> &direction)
  {
    const Point<2> within = frame.axes.transpose() * direction;
    if ((frame.axes * within - direction).norm() > slack * direction.norm())
      throw InputError("Flow/Direction is " + position_text(direction) + ", but the mesh is 2D, " +
                       "in the plane of " + position_text(frame.axes.col(0)) + " and " +
                       position_text(frame.axes.col(1)) + ". Give a direction in its plane.");
    return {within[0], within[1], 0};
  }
} // namespace mdgice::internal
