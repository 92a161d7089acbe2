#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/cgns_node.h>
#include <mdgice/meshing/sandboxed_reader.h>

#include <algorithm>
#include <map>
#include <unordered_map>

namespace mdgice::internal
{
  namespace
  {
    [[noreturn]] void refuse(const CgnsNode &node, const std::string &complaint)
    {
      throw InputError(quote(node.name()) + " " + complaint + ". Export the grid as CGNS again.");
    }

    /// An empty block for one of the standard's element types.
    RawMesh::Block block_of_type(const int type, const CgnsNode &section)
    {
      // The dimension, and the numbers of vertices and of nodes.
      const std::map<int, std::array<int, 3>> types = {
          {2, {{0, 1, 1}}},   {3, {{1, 2, 2}}},   {4, {{1, 2, 3}}},  {5, {{2, 3, 3}}},
          {6, {{2, 3, 6}}},   {7, {{2, 4, 4}}},   {8, {{2, 4, 8}}},  {9, {{2, 4, 9}}},
          {10, {{3, 4, 4}}},  {11, {{3, 4, 10}}}, {12, {{3, 5, 5}}}, {14, {{3, 6, 6}}},
          {15, {{3, 6, 15}}}, {16, {{3, 6, 18}}}, {17, {{3, 8, 8}}}, {18, {{3, 8, 20}}},
          {19, {{3, 8, 27}}}, {13, {{3, 5, 14}}}, {21, {{3, 5, 13}}}};
      const auto found = types.find(type);
      if (found == types.end())
        throw InputError("the section " + quote(section.name()) + " has elements of type " +
                         std::to_string(type) + ": polygons, polyhedra or of an order above 2. " +
                         "Export the grid with standard elements of order 1 or 2.");
      const auto [dimension, n_vertices, n_nodes] = found->second;
      return {dimension, n_vertices, n_nodes, {}, {}, {}, {}};
    }

    /// Adds one zone to a mesh.
    class ZoneReader
    {
    public:
      ZoneReader(const CgnsNode &base, const CgnsNode &zone, RawMesh &mesh)
          : base(base)
          , zone(zone)
          , mesh(mesh)
          , first_point(static_cast<int>(mesh.points.size()))
          , first_block(mesh.blocks.size())
          , is_structured(zone.text_of("ZoneType_t") != "Unstructured")
      {
        const Indices counts = zone.integers(3);
        n_indices = is_structured ? std::min(3, static_cast<int>(counts.size()) / 3) : 1;
        std::copy_n(counts.begin(), n_indices, sizes.begin());
      }

      void read()
      {
        read_points();
        if (const std::optional<CgnsNode> conditions = zone.find("ZoneBC_t"))
          for (const CgnsNode &condition : conditions->children("BC_t"))
            read_condition(condition);
        if (is_structured)
          add_structured_cells(mesh, sizes);
        for (const CgnsNode &section : zone.children("Elements_t"))
          read_section(section);
        for (const auto &[group, is_member] : vertex_sets)
          add_faces_between(group, is_member);
      }

    private:
      void read_points()
      {
        const CgnsNode grid = zone.child("GridCoordinates_t");
        std::array<std::vector<double>, 3> coordinates = {
            {grid.child("CoordinateX").numbers(),
             grid.child(grid.find("CoordinateR") ? "CoordinateR" : "CoordinateY").numbers()}};
        const std::optional<CgnsNode> third = grid.find("CoordinateZ");
        coordinates[2] = third ? third->numbers() : std::vector<double>(coordinates[0].size());
        for (const std::vector<double> &values : coordinates)
          if (*std::min_element(sizes.begin(), sizes.end()) < 1 ||
              double(values.size()) != double(sizes[0]) * sizes[1] * sizes[2])
            refuse(zone, "has not as many coordinates as vertices, or has rind planes");
        n_points = static_cast<int>(coordinates[0].size());
        for (int point = 0; point < n_points; ++point)
          mesh.points.emplace_back(coordinates[0][point], coordinates[1][point],
                                   coordinates[2][point]);
      }

      int group_named(const std::string &name, const std::string &condition)
      {
        for (const RawMesh::Group &group : mesh.groups)
          if (group.name == name && group.condition == condition)
            return group.number - 1;
        const int position = static_cast<int>(mesh.groups.size());
        mesh.groups.push_back({0, position + 1, name, condition});
        return position;
      }

      /// A family stands for all the patches that belong to it.
      int group_of(const CgnsNode &condition)
      {
        const std::string name = condition.text_of("FamilyName_t");
        const std::optional<CgnsNode> family = name.empty() ? std::nullopt : base.find(name);
        const std::string type = family ? family->text_of("FamilyBC_t") : "";
        const bool is_named = !name.empty() && name != "Unspecified";
        return group_named(is_named ? name : condition.name(),
                           type.empty() ? condition.text() : type);
      }

      void read_condition(const CgnsNode &condition)
      {
        const std::string location = condition.text_of("GridLocation_t");
        const bool are_vertices = (location.empty() || location == "Vertex") &&
                                  !condition.find("ElementRange") && !condition.find("ElementList");
        if (is_structured && !are_vertices)
          return;
        const int group = group_of(condition);
        const std::optional<CgnsNode> range = condition.find("IndexRange_t");
        if (are_vertices)
          vertex_sets.emplace_back(group, range
                                              ? vertices_in_range(*range)
                                              : vertices_in_list(condition.child("IndexArray_t")));
        else if (range)
        {
          const Indices ends = range->integers(2);
          element_ranges.push_back({{ends[0], ends[1], group}});
        }
        else
          for (const int element : condition.child("IndexArray_t").integers())
            element_groups[element] = group;
      }

      /// Throws unless these indices, which count from 1, are those of a vertex.
      int vertex_at(const int *indices, const CgnsNode &node) const
      {
        int vertex = 0;
        for (int d = n_indices - 1; d >= 0; --d)
        {
          if (indices[d] < 1 || indices[d] > sizes[d])
            refuse(node, "names a vertex that its zone does not have");
          vertex = vertex * sizes[d] + indices[d] - 1;
        }
        return vertex;
      }

      std::vector<bool> vertices_in_list(const CgnsNode &list) const
      {
        const Indices indices = list.integers();
        std::vector<bool> is_member(n_points);
        for (std::size_t at = 0; at + n_indices <= indices.size(); at += n_indices)
          is_member[vertex_at(&indices[at], list)] = true;
        return is_member;
      }

      std::vector<bool> vertices_in_range(const CgnsNode &range) const
      {
        const Indices ends = range.integers(2 * n_indices);
        std::array<int, 3> low = {{1, 1, 1}};
        std::array<int, 3> high = low;
        for (int d = 0; d < n_indices; ++d)
          std::tie(low[d], high[d]) = std::minmax(ends[d], ends[n_indices + d]);
        std::vector<bool> is_member(n_points);
        std::array<int, 3> at{};
        for (at[2] = low[2]; at[2] <= high[2]; ++at[2])
          for (at[1] = low[1]; at[1] <= high[1]; ++at[1])
            for (at[0] = low[0]; at[0] <= high[0]; ++at[0])
              is_member[vertex_at(at.data(), range)] = true;
        return is_member;
      }

      /// The group of the boundary condition that lists an element, or -1.
      int group_of_element(const int element) const
      {
        for (const auto &[first, last, group] : element_ranges)
          if (first <= element && element <= last)
            return group;
        const auto found = element_groups.find(element);
        return found == element_groups.end() ? -1 : found->second;
      }

      void read_section(const CgnsNode &section)
      {
        constexpr int mixed = 20;
        const int section_type = section.integers(1)[0];
        const Indices range = section.child("ElementRange").integers(2);
        const Indices nodes = section.child("ElementConnectivity").integers();
        std::map<std::pair<int, int>, RawMesh::Block> blocks;
        std::size_t at = 0;
        for (int element = range[0]; element <= range[1]; ++element)
        {
          const int type = section_type == mixed && at < nodes.size() ? nodes[at++] : section_type;
          const auto [entry, is_new] = blocks.try_emplace({type, group_of_element(element)});
          RawMesh::Block &block = entry->second;
          if (is_new && type != mixed)
            block = block_of_type(type, section);
          if (type == mixed || at + block.n_nodes > nodes.size())
            refuse(section, "lists fewer elements than its range says");
          block.labels.push_back(element);
          for (int node = 0; node < block.n_nodes; ++node)
            block.nodes.push_back(first_point + vertex_at(&nodes[at++], section));
        }
        for (auto &[key, block] : blocks)
        {
          // Some programs write no boundary conditions, and name the sections instead.
          if (key.second >= 0 || vertex_sets.empty())
            block.groups = {key.second >= 0 ? key.second : group_named(section.name(), "")};
          mesh.dimension = std::max(mesh.dimension, block.dimension);
          mesh.blocks.push_back(std::move(block));
        }
      }

      /// The facets of cells whose vertices are all members, each under its sorted vertices. Those
      /// that two cells share cancel.
      std::map<Indices, Indices> facets_between(const std::vector<bool> &is_member) const
      {
        std::map<Indices, Indices> facets;
        Indices vertices;
        for (auto block = mesh.blocks.begin() + first_block; block != mesh.blocks.end(); ++block)
          for (std::size_t cell = 0;
               block->dimension == mesh.dimension && cell < block->labels.size(); ++cell)
            for (const Indices &facet : facets_of(*block))
            {
              vertices.clear();
              for (const int corner : facet)
                if (const int vertex = block->element(cell)[corner];
                    is_member[vertex - first_point])
                  vertices.push_back(vertex);
              if (vertices.size() < facet.size())
                continue;
              Indices key = vertices;
              std::sort(key.begin(), key.end());
              if (facets.erase(key) == 0)
                facets[key] = vertices;
            }
        return facets;
      }

      void add_faces_between(const int group, const std::vector<bool> &is_member)
      {
        // Both sides of a grid that is one cell thick hold all its vertices, and so every facet.
        if (std::all_of(is_member.begin(), is_member.end(), [](const bool flag) { return flag; }))
          return;
        std::map<int, RawMesh::Block> blocks;
        for (const auto &[key, vertices] : facets_between(is_member))
        {
          RawMesh::Block &block = blocks[static_cast<int>(vertices.size())];
          block.labels.push_back(block.labels.size() + 1);
          block.nodes.insert(block.nodes.end(), vertices.begin(), vertices.end());
        }
        for (auto &[n_vertices, block] : blocks)
        {
          block.dimension = mesh.dimension - 1;
          block.n_vertices = block.n_nodes = n_vertices;
          block.groups = {group};
          mesh.blocks.push_back(std::move(block));
        }
      }

      const CgnsNode &base;
      const CgnsNode &zone;
      RawMesh &mesh;
      int first_point;
      std::size_t first_block;
      bool is_structured;

      /// An unstructured zone has one index.
      int n_indices = 1;
      std::array<int, 3> sizes = {{1, 1, 1}};
      int n_points = 0;

      /// The boundary conditions, by the way in which they name their faces.
      std::vector<std::pair<int, std::vector<bool>>> vertex_sets;
      std::vector<std::array<int, 3>> element_ranges;
      std::unordered_map<int, int> element_groups;
    };

    /// The second of the units that the node declares is that of length.
    std::string length_unit(const CgnsNode &node)
    {
      const std::map<std::string_view, std::string> symbols = {{"Meter", "m"},
                                                               {"Centimeter", "cm"},
                                                               {"Millimeter", "mm"},
                                                               {"Inch", "in"},
                                                               {"Foot", "ft"}};
      const std::string units = node.text_of("DimensionalUnits_t");
      const std::vector<std::string_view> words = words_of(units);
      return words.size() > 1 && symbols.count(words[1]) > 0 ? symbols.at(words[1]) : "";
    }

    RawMesh read_base(const CgnsNode &base)
    {
      RawMesh mesh;
      mesh.is_in_zones = true;
      const CgnsNode first_zone = base.child("Zone_t");
      const CgnsNode grid = first_zone.child("GridCoordinates_t");
      for (const CgnsNode &node : {grid.child("CoordinateX"), grid, first_zone, base})
        mesh.unit = mesh.unit.empty() ? length_unit(node) : mesh.unit;
      for (const CgnsNode &zone : base.children("Zone_t"))
        ZoneReader(base, zone, mesh).read();
      for (const RawMesh::Block &block : mesh.blocks)
        for (const int group : block.groups)
          mesh.groups[group].dimension = block.dimension;
      for (RawMesh::Group &group : mesh.groups)
        group.dimension = group.condition.empty() ? group.dimension : mesh.dimension - 1;
      if (!set_quadratic_weights(mesh))
        refuse(base, "mixes cells of order 1 and 2");
      return mesh;
    }
  } // namespace

  RawMesh read_cgns(const std::filesystem::path &path)
  {
    require_file(path, "mesh file", mesh_size_limit);
    const int seconds = 10 + static_cast<int>(std::filesystem::file_size(path) / 1'000'000);
    return read_in_sandbox([&] { return read_base(CgnsNode(path).child("CGNSBase_t")); }, path,
                           {"The CGNS library", seconds, false});
  }
} // namespace mdgice::internal
