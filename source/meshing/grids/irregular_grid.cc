#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/grids/structured_grid.h>

#include <random>

namespace mdgice
{
  namespace
  {
    /// The most by which a ring's number of faces differs from the grid's, as a fraction of it.
    constexpr double count_jitter = 0.15;

    /// The most by which a vertex moves, in faces and in layers. Neighbours never swap.
    constexpr double jitter_along = 0.25;
    constexpr double jitter_outwards = 0.15;

    /// The vertices of one ring, and their fractions of the way along it.
    struct Ring
    {
      Indices vertices;
      std::vector<double> fractions;
    };

    /// Fills the band between two rings with triangles, always along the ring that lags.
    void stitch(const Ring &inner, const Ring &outer, Domain<2> &domain)
    {
      const auto middle = [](const Ring &ring, const std::size_t face)
      {
        return face + 1 < ring.fractions.size()
                   ? (ring.fractions[face] + ring.fractions[face + 1]) / 2
                   : std::numeric_limits<double>::infinity();
      };
      for (std::size_t below = 0, above = 0;
           below + above + 2 < inner.fractions.size() + outer.fractions.size();)
      {
        const int first = inner.vertices[below];
        const int last = outer.vertices[above];
        const int next = middle(inner, below) < middle(outer, above) ? inner.vertices[++below]
                                                                     : outer.vertices[++above];
        domain.cells.push_back({{first, next, last}});
      }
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
    std::vector<Point<2>> coordinates;
    const auto mapping = [&](const double fraction, const double layer)
    { return internal::grid_point(grid, fraction, layer); };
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
        ring.fractions.push_back((index + along) / n_faces);
        coordinates.emplace_back(ring.fractions.back(), layer + outwards);
        domain.vertices.push_back(mapping(ring.fractions.back(), layer + outwards));
      }
      ends[0].push_back(ring.vertices.front());
      ends[1].push_back(ring.vertices.back());
      if (layer > 0)
        stitch(rings[layer - 1], ring, domain);
    }

    auto patch = domain.patches.begin();
    for (const Indices &side : {rings.front().vertices, rings.back().vertices, ends[0], ends[1]})
    {
      auto &faces = (patch++)->faces = {};
      for (std::size_t index = 1; index < side.size(); ++index)
        faces.push_back({{side[index - 1], side[index]}});
    }
    // Straight cells would fold where the layers are thin.
    internal::curve_cells(domain, coordinates, mapping);
    return domain;
  }
} // namespace mdgice
