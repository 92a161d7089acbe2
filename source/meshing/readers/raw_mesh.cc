#include <mdgice/meshing/readers/raw_mesh.h>

#include <algorithm>
#include <numeric>

namespace mdgice::internal
{
  namespace
  {
    /// The index of each node of a cell of order 2 in the grid of 3^dimension points.
    Indices grid_indices(const RawMesh::Block &block)
    {
      if (block.dimension == 3)
        return {0, 2, 6, 18, 1, 4, 3, 9, 10, 12};
      return block.n_vertices == 3 ? Indices{0, 2, 6, 1, 4, 3} : Indices{0, 2, 8, 6, 1, 5, 7, 3, 4};
    }

    void set_weights(RawMesh::Block &block)
    {
      const Indices indices = grid_indices(block);
      block.weights.assign((block.dimension == 3 ? 27 : 9) * block.n_nodes, 0);
      for (int node = 0; node < block.n_nodes; ++node)
      {
        block.weights[indices[node] * block.n_nodes + node] = 1;
        // The serendipity quadrilateral has no node at its centre.
        if (block.dimension == 2 && block.n_nodes == 8)
          block.weights[4 * block.n_nodes + node] = node < 4 ? -0.25 : 0.5;
      }
    }

    /// The quadrilaterals or hexahedra of a grid from the point `first` on. Each of its directions
    /// has a stride and a number of points.
    RawMesh::Block grid_block(const int first, std::vector<std::pair<int, int>> directions,
                              const std::size_t first_label)
    {
      const int dimension = static_cast<int>(directions.size());
      directions.resize(3, {0, 2});
      const auto [a, n_a] = directions[0];
      const auto [b, n_b] = directions[1];
      const auto [c, n_c] = directions[2];
      const std::array<int, 8> corners = {{0, a, a + b, b, c, a + c, a + b + c, b + c}};
      RawMesh::Block block = {dimension, 1 << dimension, 1 << dimension};
      for (int k = 0; k + 1 < n_c; ++k)
        for (int j = 0; j + 1 < n_b; ++j)
          for (int i = 0; i + 1 < n_a; ++i)
            for (int corner = 0; corner < block.n_nodes; ++corner)
              block.nodes.push_back(first + i * a + j * b + k * c + corners[corner]);
      block.labels.resize(block.nodes.size() / block.n_nodes);
      std::iota(block.labels.begin(), block.labels.end(), first_label);
      return block;
    }
  } // namespace

  RawMesh::Block &RawMesh::block_like(const Block &pattern, const std::size_t first)
  {
    for (std::size_t index = first; index < blocks.size(); ++index)
      if (Block &own = blocks[index]; own.dimension == pattern.dimension &&
                                      own.n_nodes == pattern.n_nodes &&
                                      own.groups == pattern.groups)
        return own;
    return blocks.emplace_back(pattern);
  }

  const std::vector<Indices> &facets_of(const RawMesh::Block &block)
  {
    static const std::vector<Indices> quadrilateral = {{0, 1}, {1, 2}, {2, 3}, {3, 0}};
    // By the number of vertices.
    static const std::array<std::vector<Indices>, 9> others = {
        {{},
         {},
         {},
         {{0, 1}, {1, 2}, {2, 0}},
         {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}},
         {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}},
         {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}},
         {},
         {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}}};
    return block.dimension == 2 && block.n_vertices == 4 ? quadrilateral
                                                         : others.at(block.n_vertices);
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
    std::vector<std::pair<int, int>> directions;
    for (int d = 0; d < 3; ++d)
      if (sizes[d] > 1)
        directions.emplace_back(strides[d], sizes[d]);
    if (directions.size() < 2)
      return;
    const bool is_first = mesh.blocks.empty() || mesh.blocks.back().labels.empty();
    mesh.blocks.push_back(grid_block(static_cast<int>(mesh.points.size()) - strides[2] * sizes[2],
                                     directions,
                                     is_first ? 1 : mesh.blocks.back().labels.back() + 1));
    mesh.dimension = std::max(mesh.dimension, mesh.blocks.back().dimension);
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
      const std::string name = "block " + std::to_string(number) + " " + "ijk"[normal];
      mesh.groups.push_back({2, group + 1, name + (side % 2 == 0 ? "min" : "max")});
      mesh.blocks.push_back(grid_block(first + side % 2 * (sizes[normal] - 1) * strides[normal],
                                       {{strides[a], sizes[a]}, {strides[b], sizes[b]}}, 1));
      mesh.blocks.back().groups = {group};
    }
  }
} // namespace mdgice::internal
