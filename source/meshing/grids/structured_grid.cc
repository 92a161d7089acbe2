#include <mdgice/fe/lattice.h>
#include <mdgice/meshing/grids/structured_grid.h>

namespace mdgice::internal
{
  StructuredGrid::StructuredGrid(const int n_i, const int n_j,
                                 const std::function<Point<2>(int, int)> &vertex,
                                 const int first_rising)
      : n_i(n_i)
      , n_j(n_j)
  {
    for (int j = 0; j <= n_j; ++j)
      for (int i = 0; i <= n_i; ++i)
        domain.vertices.push_back(vertex(i, j));

    for (int j = 0; j < n_j; ++j)
      for (int i = 0; i < n_i; ++i)
      {
        const std::array<int, 4> corners = {
            {number(i, j), number(i + 1, j), number(i + 1, j + 1), number(i, j + 1)}};
        const int start = i < first_rising ? 1 : 0;
        domain.cells.push_back({{corners[start], corners[start + 1], corners[start + 2]}});
        domain.cells.push_back({{corners[start], corners[start + 2], corners[(start + 3) % 4]}});
      }
  }

  void StructuredGrid::curve(const std::function<Point<2>(double, double)> &mapping)
  {
    std::vector<Point<2>> indices;
    for (int j = 0; j <= n_j; ++j)
      for (int i = 0; i <= n_i; ++i)
        indices.emplace_back(i, j);
    curve_cells(domain, indices, mapping);
  }

  void curve_cells(Domain<2> &domain, const std::vector<Point<2>> &coordinates,
                   const std::function<Point<2>(double, double)> &mapping)
  {
    constexpr int degree = 4;
    domain.curved_degree = degree;
    for (const auto &[a, b, c] : domain.cells)
    {
      Matrix &nodes = domain.curved_cells.emplace_back(lattice_size(2, degree), 2);
      int row = 0;
      for (const LatticeIndex &node : lattice(2, degree))
      {
        const Point<2> sum =
            node[0] * coordinates[a] + node[1] * coordinates[b] + node[2] * coordinates[c];
        nodes.row(row++) = mapping(sum[0] / degree, sum[1] / degree);
      }
    }
  }

  void StructuredGrid::add_patch(const Side side, const std::string &name, const BoundaryKind kind,
                                 ShapePointer<2> shape, const int first, int last)
  {
    const bool along_i = side == Side::first_j || side == Side::last_j;
    const int fixed = side == Side::last_i ? n_i : side == Side::last_j ? n_j : 0;
    const auto vertex = [&](const int k) { return along_i ? number(k, fixed) : number(fixed, k); };
    if (last < 0)
      last = along_i ? n_i : n_j;
    if (!shape)
    {
      const Point<2> &start = domain.vertices[vertex(first)];
      const Point<2> chord = domain.vertices[vertex(last)] - start;
      shape = make_plane<2>(start, Point<2>(chord[1], -chord[0]));
    }

    BoundaryPatch<2> &patch = domain.patches.emplace_back();
    patch.name = name;
    patch.kind = kind;
    patch.shape = std::move(shape);
    for (int k = first; k < last; ++k)
      patch.faces.push_back({{vertex(k), vertex(k + 1)}});
  }
} // namespace mdgice::internal
