#include <mdgice/mesh/polyline.h>
#include <mdgice/meshing/import/draft.h>

#include <map>
#include <numeric>

// The boundary of a plane mesh, in time proportional to its size and whatever its cells are like.
namespace mdgice::internal
{
  namespace
  {
    /// A side of a cell, or a line of an outline.
    struct Side
    {
      int block;
      int element;
      int facet;
      std::array<int, 2> ends;

      /// The same for the copies of a cell, which format 2.2 lists once for each of its groups.
      std::uint32_t owner;
    };

    std::uint32_t hash_of(const int *vertices, const int n_vertices)
    {
      constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
      std::uint64_t sum = 0;
      for (int v = 0; v < n_vertices; ++v)
      {
        const std::uint64_t spread = (vertices[v] + 1) * golden_ratio;
        sum += (spread ^ (spread >> 32U)) * golden_ratio;
      }
      return sum >> 32U;
    }

    template <typename Work>
    void for_each_side(const RawMesh &mesh, const Work &work)
    {
      const std::vector<Indices> whole_line = {{0, 1}};
      std::uint32_t n_lines = 0;
      for (int index = 0; index < static_cast<int>(mesh.blocks.size()); ++index)
      {
        const RawMesh::Block &block = mesh.blocks[index];
        if (block.dimension != (mesh.is_outline ? 1 : std::max(2, mesh.dimension)))
          continue;
        const std::vector<Indices> &facets = mesh.is_outline ? whole_line : facets_of(block);
        for (int element = 0; element < block.size(); ++element)
        {
          const int *nodes = block.element(element);
          const std::uint32_t owner =
              mesh.is_outline ? ++n_lines : hash_of(nodes, block.n_vertices);
          for (int facet = 0; facet < static_cast<int>(facets.size()); ++facet)
            if (const int a = nodes[facets[facet][0]], b = nodes[facets[facet][1]]; a != b)
              work(Side{index, element, facet, {{a, b}}, owner});
        }
      }
    }

    /// The sides that no two cells share. Each is filed under its lower end.
    std::vector<Side> outer_sides(const RawMesh &mesh)
    {
      const auto lower = [](const Side &side) { return std::min(side.ends[0], side.ends[1]); };
      const auto upper = [](const Side &side) { return std::max(side.ends[0], side.ends[1]); };
      std::vector<std::size_t> starts(mesh.points.size() + 1);
      for_each_side(mesh, [&](const Side &side) { ++starts[lower(side)]; });
      std::partial_sum(starts.begin(), starts.end(), starts.begin());
      std::vector<Side> sides(starts.back());
      for_each_side(mesh, [&](const Side &side) { sides[--starts[lower(side)]] = side; });

      std::vector<Side> outer;
      for (std::size_t point = 0; point < mesh.points.size(); ++point)
      {
        const auto end = sides.begin() + starts[point + 1];
        auto first = sides.begin() + starts[point];
        std::sort(first, end, [&](const Side &a, const Side &b) { return upper(a) < upper(b); });
        for (auto next = first; first != end; first = next)
        {
          bool is_shared = false;
          for (; next != end && upper(*next) == upper(*first); ++next)
            is_shared = is_shared || next->owner != first->owner;
          if (!is_shared)
            outer.push_back(*first);
        }
      }
      return outer;
    }

    /// How near to each vertex another must be to count as the same: well within its cells.
    std::vector<double> reaches(const RawMesh &mesh)
    {
      constexpr double fraction_of_side = 0.05;
      std::vector<double> reach(mesh.points.size(), 0);
      const auto shorten = [&](const Side &side)
      {
        const double own =
            fraction_of_side * (mesh.points[side.ends[0]] - mesh.points[side.ends[1]]).norm();
        for (const int end : side.ends)
          if (own > 0 && (reach[end] == 0 || own < reach[end]))
            reach[end] = own;
      };
      for_each_side(mesh, shorten);
      return reach;
    }

    /// With the nodes between its ends, which follow the element's vertices side by side.
    BoundaryFace<2> face_of(const RawMesh &mesh, const Side &side)
    {
      const RawMesh::Block &block = mesh.blocks[side.block];
      const bool has_room = block.n_vertices * mesh.degree <= block.n_nodes;
      const int n_inner = mesh.is_outline ? block.n_nodes - 2 : has_room ? mesh.degree - 1 : 0;
      const int *inner = block.element(side.element) + block.n_vertices + side.facet * n_inner;
      BoundaryFace<2> face;
      face.vertices = side.ends;
      face.nodes.emplace_back(mesh.points[side.ends[0]].head<2>());
      for (int node = 0; node < n_inner; ++node)
        face.nodes.emplace_back(mesh.points[inner[node]].head<2>());
      face.nodes.emplace_back(mesh.points[side.ends[1]].head<2>());
      return face;
    }

    void turn_round(BoundaryFace<2> &face)
    {
      std::swap(face.vertices[0], face.vertices[1]);
      std::reverse(face.nodes.begin(), face.nodes.end());
    }

    /// Gathers the faces into chains, and turns those of each chain the same way.
    std::vector<Indices> link(std::vector<BoundaryFace<2>> &faces)
    {
      std::multimap<int, int> unused;
      for (int face = 0; face < static_cast<int>(faces.size()); ++face)
        for (const int vertex : faces[face].vertices)
          unused.emplace(vertex, face);
      // A chain that has ends starts at one.
      Indices starts;
      for (const bool is_end : {true, false})
        for (const auto &entry : unused)
          if (!is_end || unused.count(entry.first) == 1)
            starts.push_back(entry.first);

      std::vector<bool> is_linked(faces.size());
      std::vector<Indices> chains;
      for (int vertex : starts)
      {
        Indices chain;
        for (auto entry = unused.find(vertex); entry != unused.end(); entry = unused.find(vertex))
        {
          const int face = entry->second;
          unused.erase(entry);
          if (is_linked[face])
            continue;
          is_linked[face] = true;
          if (faces[face].vertices[0] != vertex)
            turn_round(faces[face]);
          vertex = faces[face].vertices[1];
          chain.push_back(face);
        }
        if (!chain.empty())
          chains.push_back(std::move(chain));
      }
      return chains;
    }

    /// Puts the gas on the left of each face. Thin cells may be folded or without area, so this
    /// goes by the loops: the largest is the outer one, and those within it are holes.
    void orient(std::vector<BoundaryFace<2>> &faces)
    {
      const std::vector<Indices> loops = link(faces);
      std::vector<double> areas(loops.size());
      std::size_t largest = 0;
      for (std::size_t loop = 0; loop < loops.size(); ++loop)
      {
        const Point<2> &start = faces[loops[loop][0]].nodes[0];
        for (const int face : loops[loop])
          areas[loop] += cross(faces[face].nodes[0] - start, faces[face].nodes.back() - start);
        largest = std::abs(areas[loop]) > std::abs(areas[largest]) ? loop : largest;
      }
      for (std::size_t loop = 0; loop < loops.size(); ++loop)
      {
        const Point<2> &point = faces[loops[loop][0]].nodes[0];
        double winding = 0;
        for (const int face : loops[largest])
          winding += angle_between(faces[face].nodes[0] - point, faces[face].nodes.back() - point);
        // It is 2 pi within a loop, pi on it and 0 outside.
        constexpr double inner_winding = 1.5 * pi;
        const bool is_hole = loop != largest && std::abs(winding) > inner_winding;
        if (is_hole == (areas[loop] > 0))
          for (const int face : loops[loop])
            turn_round(faces[face]);
      }
    }
  } // namespace

  void merge_coincident_vertices(RawMesh &mesh)
  {
    // Sorted along a line that no grid follows, near vertices are few entries apart.
    const Point<3> along = Point<3>(std::cos(1.), std::sin(1.), 0.3).normalized();
    std::vector<std::pair<double, int>> sorted;
    for (int point = 0; mesh.dimension == 3 && point < static_cast<int>(mesh.points.size());
         ++point)
      sorted.emplace_back(along.dot(mesh.points[point]), point);
    for (const Side &side : mesh.dimension == 3 ? std::vector<Side>() : outer_sides(mesh))
      for (const int end : side.ends)
        sorted.emplace_back(along.dot(mesh.points[end]), end);
    std::sort(sorted.begin(), sorted.end());
    sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());

    const std::vector<double> reach = reaches(mesh);
    Indices kept(mesh.points.size());
    std::iota(kept.begin(), kept.end(), 0);
    for (auto first = sorted.begin(); first != sorted.end(); ++first)
    {
      const auto [abscissa, own] = *first;
      for (auto next = first + 1;
           kept[own] == own && next != sorted.end() && next->first - abscissa <= reach[own]; ++next)
        if ((mesh.points[next->second] - mesh.points[own]).norm() <=
            std::min(reach[own], reach[next->second]))
          kept[next->second] = own;
    }
    for (RawMesh::Block &block : mesh.blocks)
      for (int &node : block.nodes)
        node = kept[node];
  }

  Draft<2> make_boundary_draft(RawMesh mesh)
  {
    if (!mesh.is_in_zones)
      merge_coincident_vertices(mesh);
    Draft<2> draft;
    std::vector<bool> used(mesh.points.size());
    for (const Side &side : outer_sides(mesh))
    {
      draft.boundary.push_back(face_of(mesh, side));
      used[side.ends[0]] = used[side.ends[1]] = true;
    }
    orient(draft.boundary);
    // Merging leaves some lines without length.
    const auto fault = [](const RawMesh::Block &block, const int line)
    { return block.element(line)[0] == block.element(line)[1] ? "" : " is not"; };
    complete_boundary(mesh, used, draft, fault);
    return draft;
  }
} // namespace mdgice::internal
