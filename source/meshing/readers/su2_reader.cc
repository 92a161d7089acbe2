#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/mesh_text.h>
#include <mdgice/meshing/readers/raw_mesh.h>

#include <map>
#include <set>

namespace mdgice::internal
{
  namespace
  {
    /// SU2's native format: lists, each announced by a line KEY= count.
    class Su2Reader : MeshText
    {
    public:
      using MeshText::MeshText;

      RawMesh read()
      {
        while (const std::optional<std::string_view> line = next_line())
          read_entry(*line);
        for (const std::string required : {"NDIME", "NELEM", "NPOIN"})
          if (seen.count(name_key(required)) == 0)
            refuse("the file ends with no " + required +
                   ". It is truncated, or not an SU2 mesh: save it again.");
        if (static_cast<int>(mesh.groups.size()) < n_markers)
          refuse("the file ends after " + std::to_string(mesh.groups.size()) + " of " +
                 std::to_string(n_markers) + " markers. It is truncated: copy or save it again.");
        if (highest_node >= static_cast<int>(mesh.points.size()))
        {
          line_number = line_of_highest_node;
          refuse("there is no point " + std::to_string(highest_node) + "; the " +
                 std::to_string(mesh.points.size()) + " points count from 0. Fix the element.");
        }
        if (!set_quadratic_weights(mesh))
          refuse("cells of order 1 and 2 are mixed. Save all with one order.");
        return std::move(mesh);
      }

    private:
      /// The words of row `row` of a list of `n_rows`.
      std::vector<std::string_view> next_row(const int row, const int n_rows, const char *what)
      {
        const std::optional<std::string_view> line = next_line();
        const bool is_cut = is_at_end() && row + 1 < n_rows;
        if (line && !is_cut && line->find('=') == std::string_view::npos)
          return words_of(*line);
        refuse("the list ends after " + std::to_string(row) + " of " + std::to_string(n_rows) +
               " " + what + ". The file is truncated or miscounted: copy or save it again.");
      }

      void require_words(const std::size_t found, const std::size_t needed) const
      {
        if (found < needed)
          refuse("the line has " + std::to_string(found) + " of " + std::to_string(needed) +
                 " numbers. The file is truncated or damaged: copy or save it again.");
      }

      int count(const std::string_view word) const
      {
        const double value = number(word.substr(0, word.find_first_of(" \t")));
        if (value < 0 || value > 1e9 || value != std::round(value))
          refuse(quote(word) + " is not a whole number from 0 to 1e9. Fix the line.");
        return static_cast<int>(value);
      }

      void read_entry(const std::string_view line)
      {
        const std::size_t equals = line.find('=');
        const bool is_read = seen.count("nmark") > 0 && seen.count("npoin") > 0 &&
                             static_cast<int>(mesh.groups.size()) >= n_markers;
        if (equals == std::string_view::npos)
        {
          // SU2 passes over text between its lists. Numbers there are rows that were not counted.
          if ((!is_read || !in_appendix) && try_parse_number(words_of(line)[0]))
            refuse(quote(line) + " is not an entry such as NPOIN= 100. Check that this is an SU2 " +
                   "mesh, and that the list above is as long as it says.");
          return;
        }
        const std::string key = name_key(line.substr(0, equals));
        const std::string_view value = trim(line.substr(equals + 1));
        const bool is_list = key == "nelem" || key == "npoin" || key == "markerelems";
        if (!seen.insert(key).second && (key == "ndime" || key == "nelem" || key == "npoin"))
          refuse(quote(line) + " comes a second time. Keep one zone in the file.");
        if (is_list && mesh.dimension == 0)
          refuse("NDIME must come before this line. Add NDIME= 2 or NDIME= 3.");

        // Design boxes and periodic transformations may follow the mesh.
        in_appendix = !is_list;
        if (key == "ndime")
          read_dimension(value);
        else if (key == "nelem")
          read_elements(count(value), mesh.dimension, {});
        else if (key == "npoin")
          read_points(count(value));
        else if (key == "nmark")
          n_markers = count(value);
        else if (key == "markertag")
          marker = value;
        else if (key == "markerelems")
          read_marker(count(value));
        else if ((key == "aoaoffset" || key == "aosoffset") && try_parse_number(value) != 0.)
          mesh.turn_of_flow = place() + ": " + quote(line);
      }

      void read_dimension(const std::string_view value)
      {
        mesh.dimension = count(value);
        if (mesh.dimension != 2 && mesh.dimension != 3)
          refuse("NDIME is " + quote(value) + ". It must be 2 or 3.");
      }

      void read_points(const int n_points)
      {
        for (int row = 0; row < n_points; ++row)
        {
          const std::vector<std::string_view> words = next_row(row, n_points, "points");
          require_words(words.size(), mesh.dimension);
          Point<3> &point = mesh.points.emplace_back(0, 0, 0);
          for (int d = 0; d < mesh.dimension; ++d)
            point[d] = number(words[d]);
        }
      }

      void read_marker(const int n_faces)
      {
        const int position = static_cast<int>(mesh.groups.size());
        mesh.groups.push_back({mesh.dimension - 1, position + 1, std::string(marker)});
        marker = {};
        read_elements(n_faces, mesh.dimension - 1, {position});
      }

      void read_elements(const int n_elements, const int dimension, const Indices &groups)
      {
        // The dimension and the numbers of vertices and of nodes of each VTK cell type.
        const std::map<int, std::array<int, 3>> types = {
            {3, {{1, 2, 2}}},   {5, {{2, 3, 3}}},   {9, {{2, 4, 4}}},   {10, {{3, 4, 4}}},
            {12, {{3, 8, 8}}},  {13, {{3, 6, 6}}},  {14, {{3, 5, 5}}},  {21, {{1, 2, 3}}},
            {22, {{2, 3, 6}}},  {23, {{2, 4, 8}}},  {28, {{2, 4, 9}}},  {24, {{3, 4, 10}}},
            {25, {{3, 8, 20}}}, {29, {{3, 8, 27}}}, {26, {{3, 6, 15}}}, {32, {{3, 6, 18}}}};
        // SU2's own types of order 2 are 100 more than the linear ones, and have their nodes row by
        // row. These are VTK's types for them, and the positions of VTK's first nodes.
        const std::map<int, std::pair<int, Indices>> own_types = {
            {103, {21, {0, 2, 1}}},
            {105, {22, {0, 2, 5, 1, 4, 3}}},
            {109, {28, {0, 2, 8, 6, 1, 5, 7, 3, 4}}},
            {110, {24, {0, 2, 5, 9, 1, 4, 3, 6, 7, 8}}},
            {112, {29, {0, 2, 8, 6, 18, 20, 26, 24}}},
            {113, {32, {0, 2, 5, 12, 14, 17}}}};
        const Indices none;
        RawMesh::Block pattern = {dimension, 0, 0, groups};
        const std::size_t first_block = mesh.blocks.size();
        for (int row = 0; row < n_elements; ++row)
        {
          const std::vector<std::string_view> words = next_row(row, n_elements, "elements");
          // Ten thousands give the degree of the solution.
          const int code = count(words[0]) % 10000;
          const auto own = own_types.find(code);
          const auto type = types.find(own == own_types.end() ? code : own->second.first);
          if (type == types.end())
            refuse("there is no element type " + quote(words[0]) +
                   " of order 1 or 2. Fix the line.");
          const auto [own_dimension, n_vertices, n_nodes] = type->second;
          if (own_dimension != dimension)
            refuse("mixed dimensions: an element of dimension " + std::to_string(own_dimension) +
                   " is listed among those of dimension " + std::to_string(dimension) +
                   ". Remove it, or correct NDIME.");
          require_words(words.size(), n_nodes + 1);
          pattern.n_vertices = n_vertices;
          pattern.n_nodes = n_nodes;
          RawMesh::Block &block = mesh.block_like(pattern, first_block);
          block.labels.push_back(row);
          const Indices &order = own == own_types.end() ? none : own->second.second;
          for (int v = 0; v < n_nodes; ++v)
            block.nodes.push_back(node(words[1 + (v < int(order.size()) ? order[v] : v)]));
        }
      }

      int node(const std::string_view word)
      {
        const int position = count(word);
        if (position > highest_node)
        {
          highest_node = position;
          line_of_highest_node = line_number;
        }
        return position;
      }

      RawMesh mesh;
      std::set<std::string> seen;
      std::string_view marker;
      int n_markers = 0;
      bool in_appendix = false;

      /// Elements come before the points that they name.
      int highest_node = -1;
      std::size_t line_of_highest_node = 0;
    };
  } // namespace

  RawMesh read_su2(const std::filesystem::path &path)
  {
    return Su2Reader(read_bytes(path, "mesh file", mesh_size_limit), path.string(), '%').read();
  }
} // namespace mdgice::internal
