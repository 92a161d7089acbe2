#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/meshing/bodies.h>

#include <random>

namespace mdgice
{
  namespace
  {
    /// The most by which a ring's number of faces differs from the grid's, as a share of it.
    constexpr double count_jitter = 0.15;

    /// The most by which a vertex moves, in faces and in layers. Neighbours never change places.
    constexpr double jitter_along = 0.25;
    constexpr double jitter_outwards = 0.15;

    /// The vertices of one ring, and their shares of the way along it.
    struct Ring
    {
      Indices vertices;
      std::vector<double> shares;
    };

    /// Fills the band between two rings with triangles, always along the ring that lags.
    void stitch(const Ring &inner, const Ring &outer, Domain<2> &domain)
    {
      const auto middle = [](const Ring &ring, const std::size_t face)
      {
        return face + 1 < ring.shares.size() ? (ring.shares[face] + ring.shares[face + 1]) / 2
                                             : std::numeric_limits<double>::infinity();
      };
      for (std::size_t below = 0, above = 0;
           below + above + 2 < inner.shares.size() + outer.shares.size();)
      {
        const int first = inner.vertices[below];
        const int last = outer.vertices[above];
        const int next = middle(inner, below) < middle(outer, above) ? inner.vertices[++below]
                                                                     : outer.vertices[++above];
        domain.cells.push_back({{first, next, last}});
      }
    }

    std::vector<std::array<int, 2>> faces_along(const Indices &vertices)
    {
      std::vector<std::array<int, 2>> faces;
      for (std::size_t index = 1; index < vertices.size(); ++index)
        faces.push_back({{vertices[index - 1], vertices[index]}});
      return faces;
    }

    /// Takes a mesh in the grid's own coordinates round the body. Straight cells would fold where
    /// the layers are thin.
    void wrap(const RegularGrid &grid, Domain<2> &domain)
    {
      domain.curved_degree = 4;
      const Matrix barycentric =
          internal::tabulate(1, internal::lattice_points(2, domain.curved_degree)).values;
      for (const std::array<int, 3> &cell : domain.cells)
      {
        Matrix corners(3, 2);
        for (int corner = 0; corner < 3; ++corner)
          corners.row(corner) = domain.vertices[cell[corner]];
        for (auto node : domain.curved_cells.emplace_back(barycentric * corners).rowwise())
          node = internal::grid_point(grid, node[0], node[1]);
      }
      for (Point<2> &vertex : domain.vertices)
        vertex = internal::grid_point(grid, vertex[0], vertex[1]);
    }
  } // namespace

  Domain<2> make_irregular_grid(const RegularGrid &grid)
  {
    // The standard library's distributions differ between systems.
    std::mt19937 generator(1);
    const auto random = [&] { return 2. * generator() / std::mt19937::max() - 1; };

    // The patches are those of the regular grid: wall, inflow, and the two ends.
    Domain<2> domain;
    domain.patches = make_regular_grid(grid).patches;
    std::vector<Ring> rings(grid.n_outwards + 1);
    std::array<Indices, 2> ends;
    for (int layer = 0; layer <= grid.n_outwards; ++layer)
    {
      const bool is_inside = layer > 0 && layer < grid.n_outwards;
      const int n_faces =
          grid.n_along + (is_inside ? int(std::lround(count_jitter * grid.n_along * random())) : 0);
      Ring &ring = rings[layer];
      for (int index = 0; index <= n_faces; ++index)
      {
        const double along = index > 0 && index < n_faces ? jitter_along * random() : 0;
        const double outwards = is_inside ? jitter_outwards * random() : 0;
        ring.vertices.push_back(static_cast<int>(domain.vertices.size()));
        ring.shares.push_back((index + along) / n_faces);
        domain.vertices.emplace_back(ring.shares.back(), layer + outwards);
      }
      ends[0].push_back(ring.vertices.front());
      ends[1].push_back(ring.vertices.back());
      if (layer > 0)
        stitch(rings[layer - 1], ring, domain);
    }

    auto patch = domain.patches.begin();
    for (const Indices &side : {rings.front().vertices, rings.back().vertices, ends[0], ends[1]})
      (patch++)->faces = faces_along(side);
    wrap(grid, domain);
    return domain;
  }
} // namespace mdgice
