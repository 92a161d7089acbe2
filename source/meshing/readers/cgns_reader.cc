#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/cgns_node.h>
#include <mdgice/meshing/readers/sandbox.h>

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
      static const std::map<int, std::array<int, 3>> types = {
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
      return {dimension, n_vertices, n_nodes};
    }

    /// The unit of mass, length, time, temperature or angle, by its position in that list, from the
    /// node nearest to the coordinates that declares any.
    std::string declared_unit(const CgnsNode &base, const CgnsNode &zone,
                              const std::size_t position)
    {
      const CgnsNode grid = zone.child("GridCoordinates_t");
      for (const CgnsNode &node : {grid.child("DataArray_t"), grid, zone, base})
      {
        const std::string units = node.text_of("DimensionalUnits_t");
        if (const std::vector<std::string_view> words = words_of(units); words.size() > position)
          return std::string(words[position]);
      }
      return {};
    }

    /// Data that are normalised come with a scale and an offset.
    std::vector<double> raw_values(const CgnsNode &array)
    {
      std::vector<double> values = array.numbers();
      const std::optional<CgnsNode> node = array.find("DataConversion_t");
      const std::vector<double> conversion = node ? node->numbers() : std::vector<double>();
      if (conversion.size() == 2 && array.text_of("DataClass_t") != "Dimensional")
        for (double &value : values)
          value = value * conversion[0] + conversion[1];
      return values;
    }

    /// Adds one zone to a mesh.
    struct ZoneReader
    {
      const CgnsNode &base;
      const CgnsNode &zone;
      double version;
      RawMesh &mesh;
      int first_point = static_cast<int>(mesh.points.size());
      std::size_t first_block = mesh.blocks.size();
      bool is_structured = zone.text_of("ZoneType_t") != "Unstructured";

      /// An unstructured zone has one index.
      int n_indices =
          is_structured ? std::min(3, static_cast<int>(zone.integers(3).size()) / 3) : 1;
      std::array<int, 3> sizes = {{1, 1, 1}};
      int n_points = 0;

      /// The boundary conditions, by the way in which they name their faces.
      std::vector<std::pair<int, std::vector<bool>>> vertex_sets = {};
      std::vector<std::array<int, 3>> element_ranges = {};
      std::unordered_map<int, int> element_groups = {};

      void read(const int number)
      {
        std::copy_n(zone.integers(3).begin(), n_indices, sizes.begin());
        read_points();
        if (const std::optional<CgnsNode> conditions = zone.find("ZoneBC_t"))
          for (const CgnsNode &condition : conditions->children("BC_t"))
            read_condition(condition);
        if (is_structured && vertex_sets.empty())
          add_sides(mesh, sizes, number);
        if (is_structured)
          add_structured_cells(mesh, sizes);
        for (const CgnsNode &section : zone.children("Elements_t"))
          read_section(section);
        for (const auto &[group, is_member] : vertex_sets)
          add_faces_between(group, is_member);
      }

      void read_points()
      {
        const CgnsNode grid = zone.child("GridCoordinates_t");
        const bool is_cylindrical =
            grid.find("CoordinateR") && !(grid.find("CoordinateX") && grid.find("CoordinateY"));
        const std::string along = !is_cylindrical || grid.find("CoordinateX") ? "CoordinateX"
                                  : grid.find("CoordinateY")                  ? "CoordinateY"
                                                                              : "CoordinateZ";
        std::array<std::vector<double>, 3> coordinates = {
            {raw_values(grid.child(along)),
             raw_values(grid.child(is_cylindrical ? "CoordinateR" : "CoordinateY"))}};
        const std::optional<CgnsNode> third =
            grid.find(is_cylindrical ? "CoordinateTheta" : "CoordinateZ");
        coordinates[2] = third ? raw_values(*third) : std::vector<double>(coordinates[0].size());
        for (const std::vector<double> &values : coordinates)
          if (*std::min_element(sizes.begin(), sizes.end()) < 1 ||
              double(values.size()) != double(sizes[0]) * sizes[1] * sizes[2])
            refuse(zone, "has not as many coordinates as vertices, or has rind planes");
        n_points = static_cast<int>(coordinates[0].size());
        const double radians = declared_unit(base, zone, 4) == "Degree" ? pi / 180 : 1;
        const int axis = along.back() - 'X';
        for (int index = 0; index < n_points; ++index)
        {
          Point<3> &point = mesh.points.emplace_back(coordinates[0][index], coordinates[1][index],
                                                     coordinates[2][index]);
          if (!is_cylindrical)
            continue;
          point.tail<2>() =
              point[1] * Point<2>(std::cos(radians * point[2]), std::sin(radians * point[2]));
          std::rotate(point.begin(), point.end() - axis, point.end());
        }
        if (is_cylindrical && !third)
          mesh.axis = axis;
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

      /// A family stands for all the patches that belong to it, and its name may be a path. A
      /// patch's own type comes first.
      int group_of(const CgnsNode &condition)
      {
        const std::string path = condition.text_of("FamilyName_t");
        const std::string name = path.substr(path.rfind('/') + 1);
        const std::optional<CgnsNode> family = name.empty() ? std::nullopt : base.find(name);
        const bool is_named = !name.empty() && name != "Unspecified";
        const bool defers =
            family && is_among(condition.text(), "FamilySpecified Null UserDefined");
        return group_named(is_named ? name : condition.name(),
                           defers ? family->text_of("FamilyBC_t") : condition.text());
      }

      void read_condition(const CgnsNode &condition)
      {
        const std::string location = condition.text_of("GridLocation_t");
        const bool are_vertices = (location.empty() || location == "Vertex") &&
                                  !condition.find("ElementRange") && !condition.find("ElementList");
        const int group = group_of(condition);
        const std::optional<CgnsNode> range = condition.find("IndexRange_t");
        if (are_vertices || is_structured)
          vertex_sets.emplace_back(group,
                                   vertices_of(range ? *range : condition.child("IndexArray_t"),
                                               range.has_value(), are_vertices ? "" : location));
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

      /// The direction across the boundary on which some structured faces or cells lie.
      int normal_of(const Indices &indices, const std::string &location, const CgnsNode &node) const
      {
        if (const std::size_t named = std::string("IJK").find(location[0]);
            named != std::string::npos)
          return static_cast<int>(named);
        for (const int least_size : {3, 2})
          for (int d = 0; d < n_indices; ++d)
          {
            bool is_level =
                sizes[d] >= least_size && (indices.at(d) == 1 || indices[d] >= sizes[d] - 1);
            for (std::size_t at = d; at < indices.size(); at += n_indices)
              is_level = is_level && indices[at] == indices[d];
            if (is_level)
              return d;
          }
        refuse(node, "names faces that lie on no one side of their zone");
      }

      /// Those that a range or a list names or, if it has a `location`, those of its faces.
      std::vector<bool> vertices_of(const CgnsNode &node, const bool is_range,
                                    const std::string &location) const
      {
        const Indices indices = node.integers((is_range ? 2 : 1) * std::size_t(n_indices));
        const int normal = location.empty() ? -1 : normal_of(indices, location, node);
        const std::size_t span = is_range ? n_indices : 0;
        std::vector<bool> is_member(n_points);
        for (std::size_t first = 0; first + span + n_indices <= indices.size();
             first += span + n_indices)
        {
          std::array<int, 3> low = {{1, 1, 1}};
          std::array<int, 3> high = low;
          for (int d = 0; d < n_indices; ++d)
          {
            std::tie(low[d], high[d]) = std::minmax(indices[first + d], indices[first + span + d]);
            if (d == normal)
              low[d] = high[d] = low[d] > 1 && location == "CellCenter" ? sizes[d] : low[d];
            else if (normal >= 0)
              ++high[d];
          }
          std::array<int, 3> at{};
          for (at[2] = low[2]; at[2] <= high[2]; ++at[2])
            for (at[1] = low[1]; at[1] <= high[1]; ++at[1])
              for (at[0] = low[0]; at[0] <= high[0]; ++at[0])
                is_member[vertex_at(at.data(), node)] = true;
        }
        return is_member;
      }

      /// Version 3.0 alone had PYRA_13 as type 13, and so the next types one higher.
      int present_type(const int type) const
      {
        const bool is_shifted = version > 2.99 && version < 3.09 && type >= 13 && type <= 21;
        return !is_shifted ? type : type == 13 ? 21 : type - 1;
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
        const int section_type = present_type(section.integers(1)[0]);
        const Indices range = section.child("ElementRange").integers(2);
        const Indices nodes = section.child("ElementConnectivity").integers();
        const std::size_t first = mesh.blocks.size();
        const std::string name = section.name();
        RawMesh::Block *block = nullptr;
        std::pair<int, int> last_key;
        std::size_t at = 0;
        for (int element = range[0]; element <= range[1]; ++element)
        {
          const int type =
              section_type == mixed && at < nodes.size() ? present_type(nodes[at++]) : section_type;
          const int group = group_of_element(element);
          if (type != mixed && (block == nullptr || last_key != std::pair(type, group)))
          {
            RawMesh::Block pattern = block_of_type(type, section);
            // Some programs write no boundary conditions, and name the sections instead.
            if (group >= 0 || vertex_sets.empty())
              pattern.groups = {group >= 0 ? group : group_named(name, "")};
            block = &mesh.block_like(pattern, first);
            last_key = {type, group};
            mesh.dimension = std::max(mesh.dimension, block->dimension);
          }
          if (type == mixed || at + block->n_nodes > nodes.size())
            refuse(section, "lists fewer elements than its range says");
          block->labels.push_back(element);
          for (int node = 0; node < block->n_nodes; ++node)
            block->nodes.push_back(first_point + vertex_at(&nodes[at++], section));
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
        const std::size_t first = mesh.blocks.size();
        for (const auto &[key, vertices] : facets_between(is_member))
        {
          const int size = static_cast<int>(vertices.size());
          RawMesh::Block &block = mesh.block_like({mesh.dimension - 1, size, size, {group}}, first);
          block.labels.push_back(block.labels.size() + 1);
          block.nodes.insert(block.nodes.end(), vertices.begin(), vertices.end());
        }
      }
    };

    RawMesh read_base(const CgnsNode &root)
    {
      const CgnsNode base = root.child("CGNSBase_t");
      RawMesh mesh;
      mesh.is_in_zones = true;
      const std::map<std::string, std::string> symbols = {{"Meter", "m"},
                                                          {"Centimeter", "cm"},
                                                          {"Millimeter", "mm"},
                                                          {"Inch", "in"},
                                                          {"Foot", "ft"}};
      if (const auto unit = symbols.find(declared_unit(base, base.child("Zone_t"), 1));
          unit != symbols.end())
        mesh.unit = unit->second;
      if (const std::optional<CgnsNode> symmetry = base.find("Axisymmetry_t"))
      {
        const std::vector<double> axis = symmetry->child("AxisymmetryAxisVector").numbers();
        mesh.axis = axis.size() > 1 && std::abs(axis[1]) > std::abs(axis[0]) ? 1 : 0;
      }

      const std::optional<CgnsNode> stamp = root.find("CGNSLibraryVersion_t");
      const std::vector<double> version = stamp ? stamp->numbers() : std::vector<double>();
      int n_zones = 0;
      for (const CgnsNode &zone : base.children("Zone_t"))
        ZoneReader{base, zone, version.empty() ? 0 : version[0], mesh}.read(++n_zones);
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
    return read_in_sandbox([&] { return read_base(CgnsNode(path)); }, path,
                           {"The CGNS library", seconds_to_read(path)});
  }
} // namespace mdgice::internal
