#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/raw_mesh.h>

#include <algorithm>
#include <charconv>
#include <numeric>

namespace mdgice::internal
{
  namespace
  {
    /// The place of each node of a cell of order 2 in the grid of 3^dimension points.
    Indices grid_places(const RawMesh::Block &block)
    {
      if (block.dimension == 3)
        return {0, 2, 6, 18, 1, 4, 3, 9, 10, 12};
      return block.n_vertices == 3 ? Indices{0, 2, 6, 1, 4, 3} : Indices{0, 2, 8, 6, 1, 5, 7, 3, 4};
    }

    void set_weights(RawMesh::Block &block)
    {
      const Indices places = grid_places(block);
      block.weights.assign((block.dimension == 3 ? 27 : 9) * block.n_nodes, 0);
      for (int node = 0; node < block.n_nodes; ++node)
      {
        block.weights[places[node] * block.n_nodes + node] = 1;
        // The serendipity quadrilateral has no node at its centre.
        if (block.dimension == 2 && block.n_nodes == 8)
          block.weights[4 * block.n_nodes + node] = node < 4 ? -0.25 : 0.5;
      }
    }

    bool is_space(const char character)
    {
      return character == ' ' || (character >= '\t' && character <= '\r');
    }
  } // namespace

  std::string decode_mesh_text(std::string bytes, const std::string &file)
  {
    const auto is_plain = [](const char c) { return (c >= ' ' && c <= '~') || is_space(c); };
    if (!std::all_of(bytes.begin(), bytes.end(), is_plain))
      return decode_text(bytes, file);
    std::size_t size = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i)
      if (bytes[i] != '\r')
        bytes[size++] = bytes[i];
      else if (bytes[i + 1] != '\n' && bytes.compare(i, 3, "\r\r\n") != 0)
        bytes[size++] = '\n';
    bytes.resize(size);
    return bytes;
  }

  std::optional<double> try_parse_word(const std::string_view word)
  {
    double value = 0;
    const char *end = word.data() + word.size();
    const std::from_chars_result result = std::from_chars(word.data(), end, value);
    if (result.ptr == end && result.ec == std::errc() && std::isfinite(value))
      return value;
    return try_parse_number(word);
  }

  const std::vector<Indices> &facets_of(const RawMesh::Block &block)
  {
    static const std::vector<Indices> triangle = {{0, 1}, {1, 2}, {2, 0}};
    static const std::vector<Indices> quadrilateral = {{0, 1}, {1, 2}, {2, 3}, {3, 0}};
    static const std::vector<Indices> tetrahedron = {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}};
    static const std::vector<Indices> pyramid = {
        {0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}};
    static const std::vector<Indices> prism = {
        {0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}};
    static const std::vector<Indices> hexahedron = {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4},
                                                    {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};
    static const std::vector<Indices> none;
    switch (block.n_vertices)
    {
    case 3:
      return triangle;
    case 4:
      return block.dimension == 2 ? quadrilateral : tetrahedron;
    case 5:
      return pyramid;
    case 6:
      return prism;
    case 8:
      return hexahedron;
    default:
      return none;
    }
  }

  bool set_quadratic_weights(RawMesh &mesh)
  {
    std::array<bool, 2> has_order = {{false, false}};
    for (RawMesh::Block &block : mesh.blocks)
      if (block.dimension == mesh.dimension && block.dimension > 1 && !block.labels.empty())
      {
        const bool is_quadratic = block.n_nodes > block.n_vertices;
        has_order[is_quadratic ? 1 : 0] = true;
        if (is_quadratic && block.n_vertices <= 4)
          set_weights(block);
      }
    mesh.degree = has_order[1] ? 2 : 1;
    return !(has_order[0] && has_order[1]);
  }

  void add_structured_cells(RawMesh &mesh, const std::array<int, 3> &sizes)
  {
    const std::array<int, 3> strides = {{1, sizes[0], sizes[0] * sizes[1]}};
    Indices steps;
    for (int d = 0; d < 3; ++d)
      if (sizes[d] > 1)
        steps.push_back(strides[d]);
    if (steps.size() < 2)
      return;
    Indices corners = {0, steps[0], steps[0] + steps[1], steps[1]};
    for (int corner = 0; corner < 4 && steps.size() == 3; ++corner)
      corners.push_back(corners[corner] + steps[2]);

    const std::size_t first_label = mesh.blocks.empty() || mesh.blocks.back().labels.empty()
                                        ? 1
                                        : mesh.blocks.back().labels.back() + 1;
    RawMesh::Block &block = mesh.blocks.emplace_back();
    block.dimension = static_cast<int>(steps.size());
    block.n_vertices = block.n_nodes = static_cast<int>(corners.size());
    const int first = static_cast<int>(mesh.points.size()) - strides[2] * sizes[2];
    for (int k = 0; k < std::max(1, sizes[2] - 1); ++k)
      for (int j = 0; j < std::max(1, sizes[1] - 1); ++j)
        for (int i = 0; i < std::max(1, sizes[0] - 1); ++i)
          for (const int corner : corners)
            block.nodes.push_back(first + i + j * strides[1] + k * strides[2] + corner);
    block.labels.resize(block.nodes.size() / corners.size());
    std::iota(block.labels.begin(), block.labels.end(), first_label);
    mesh.dimension = std::max(mesh.dimension, block.dimension);
    mesh.is_in_zones = true;
  }

  void add_sides(RawMesh &mesh, const std::array<int, 3> &sizes, const int number)
  {
    if (*std::min_element(sizes.begin(), sizes.end()) <= 2)
      return;
    const int first = static_cast<int>(mesh.points.size()) - sizes[0] * sizes[1] * sizes[2];
    const std::array<int, 3> strides = {{1, sizes[0], sizes[0] * sizes[1]}};
    for (int side = 0; side < 6; ++side)
    {
      const int normal = side / 2;
      const int a = (normal + 1) % 3;
      const int b = (normal + 2) % 3;
      const int group = static_cast<int>(mesh.groups.size());
      mesh.groups.push_back({2, group + 1,
                             "block " + std::to_string(number) + " " + "ijk"[normal] +
                                 (side % 2 == 0 ? "min" : "max"),
                             ""});
      RawMesh::Block &block =
          mesh.blocks.emplace_back(RawMesh::Block{2, 4, 4, {group}, {}, {}, {}});
      const int start = first + side % 2 * (sizes[normal] - 1) * strides[normal];
      for (int j = 0; j + 1 < sizes[b]; ++j)
        for (int i = 0; i + 1 < sizes[a]; ++i)
        {
          block.labels.push_back(block.labels.size() + 1);
          for (const int corner : {0, strides[a], strides[a] + strides[b], strides[b]})
            block.nodes.push_back(start + i * strides[a] + j * strides[b] + corner);
        }
    }
  }

} // namespace mdgice::internal
