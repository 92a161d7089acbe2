#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/geometry/point_sets.h>
#include <mdgice/mesh/curving.h>
#include <mdgice/problems/blunt_body/body/layers.h>

#include <limits>
#include <map>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    constexpr int unreached = std::numeric_limits<int>::max();

    template <int dim>
    Indices boundary_vertices(const Domain<dim> &domain, const BoundaryKind kind)
    {
      Indices vertices;
      for (const BoundaryPatch<dim> &patch : domain.patches)
        if (patch.kind == kind)
          for (const auto &face : patch.faces)
            vertices.insert(vertices.end(), face.begin(), face.end());
      return vertices;
    }

    /// The number of edges from the nearest source to each vertex, up to `most`.
    template <int dim>
    Indices edge_distances(const Domain<dim> &domain, const Indices &sources, const int most)
    {
      Indices distances(domain.vertices.size(), unreached);
      for (const int source : sources)
        distances[source] = 0;
      for (int level = 0; level < most; ++level)
        for (const auto &cell : domain.cells)
          if (std::any_of(cell.begin(), cell.end(),
                          [&](const int vertex) { return distances[vertex] == level; }))
            for (const int vertex : cell)
              distances[vertex] = std::min(distances[vertex], level + 1);
      return distances;
    }

    /// Refines the layer that ends `level` + 1 edges from the walls, in a domain of curved cells.
    struct LayerRefiner
    {
      const Domain<2> &old;
      int level;
      Indices distances = edge_distances(old, boundary_vertices(old, BoundaryKind::wall), level);
      Matrix barycentric = tabulate(1, lattice_points(2, old.curved_degree)).values;
      std::map<std::pair<int, int>, int> midpoints = {};
      Domain<2> domain = {old.vertices, {}, old.patches, {}, old.curved_degree};

      Domain<2> refine()
      {
        for (std::size_t cell = 0; cell < old.cells.size(); ++cell)
          split(old.cells[cell], old.curved_cells[cell]);
        for (BoundaryPatch<2> &patch : domain.patches)
          split_faces(patch);
        return std::move(domain);
      }

      /// A vertex of the new mesh, and where it lies in an old cell.
      struct Corner
      {
        int vertex;
        Point<2> reference;
      };
      using Triangle = std::array<Corner, 3>;

      Matrix map(const Matrix &points, const Matrix &nodes) const
      {
        return tabulate(old.curved_degree, points).values.lazyProduct(nodes);
      }

      Corner midpoint(const Corner &first, const Corner &second, const Matrix &nodes)
      {
        const Point<2> reference = (first.reference + second.reference) / 2;
        const auto [entry, is_new] =
            midpoints.emplace(std::minmax(first.vertex, second.vertex), domain.vertices.size());
        if (is_new)
          domain.vertices.emplace_back(map(reference.transpose(), nodes).transpose());
        return {entry->second, reference};
      }

      /// Splits off the vertex that differs from the other two, and halves the quadrilateral that
      /// is left by its shorter diagonal.
      void split(const std::array<int, 3> &vertices, const Matrix &nodes)
      {
        Triangle whole = {{{vertices[0], {0, 0}}, {vertices[1], {1, 0}}, {vertices[2], {0, 1}}}};
        const auto is_inner = [&](const int corner)
        { return distances[whole[corner].vertex] != unreached; };
        if (is_inner(0) == is_inner(1) && is_inner(1) == is_inner(2))
          return add_cells({whole}, nodes);
        while (is_inner(1) != is_inner(2))
          std::rotate(whole.begin(), whole.begin() + 1, whole.end());

        const auto [tip, next, last] = whole;
        const Corner to_next = midpoint(tip, next, nodes);
        const Corner to_last = midpoint(tip, last, nodes);
        const auto length = [&](const Corner &from, const Corner &to)
        { return (domain.vertices[from.vertex] - domain.vertices[to.vertex]).norm(); };
        add_cells({{{tip, to_next, to_last}}}, nodes);
        if (length(to_next, last) < length(to_last, next))
          add_cells({{{to_next, next, last}}, {{to_next, last, to_last}}}, nodes);
        else
          add_cells({{{to_next, next, to_last}}, {{next, last, to_last}}}, nodes);
      }

      void add_cells(const std::vector<Triangle> &pieces, const Matrix &nodes)
      {
        for (const Triangle &piece : pieces)
        {
          Matrix corners(3, 2);
          for (int corner = 0; corner < 3; ++corner)
            corners.row(corner) = piece[corner].reference;
          domain.cells.push_back({{piece[0].vertex, piece[1].vertex, piece[2].vertex}});
          domain.curved_cells.push_back(map(barycentric.lazyProduct(corners), nodes));
        }
      }

      void split_faces(BoundaryPatch<2> &patch) const
      {
        for (std::size_t index = 0, count = patch.faces.size(); index < count; ++index)
        {
          const auto [first, second] = patch.faces[index];
          if (const auto middle = midpoints.find(std::minmax(first, second));
              middle != midpoints.end())
          {
            patch.faces[index][1] = middle->second;
            patch.faces.push_back({{middle->second, second}});
          }
        }
      }
    };

    /// Straight cells, refined before they are bent to the wall, would fold.
    void curve(Domain<2> &domain)
    {
      const Mesh<2> mesh(domain, 4);
      const Matrix nodes = initial_nodes(mesh);
      domain.curved_degree = mesh.geometry_degree();
      domain.curved_cells.clear();
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
        domain.curved_cells.emplace_back(nodes(mesh.cell_nodes(cell), Eigen::all));
    }
  } // namespace

  template <int dim>
  int count_layers(const Domain<dim> &domain, const Point<dim> &direction)
  {
    const Indices wall = boundary_vertices(domain, BoundaryKind::wall);
    if (wall.empty())
      return -1;
    const auto depth = [&](const int vertex) { return direction.dot(domain.vertices[vertex]); };
    const int nose = wall[index_of_least(wall, depth)];
    constexpr int plenty = 100;
    const Indices distances = edge_distances(domain, {nose}, plenty);
    int count = plenty;
    for (const int vertex : boundary_vertices(domain, BoundaryKind::inflow))
      count = std::min(count, distances[vertex]);
    for (std::size_t vertex = 0; vertex < distances.size(); ++vertex)
      if (depth(static_cast<int>(vertex)) < depth(nose) - 1)
        count = std::min(count, distances[vertex]);
    return count;
  }

  template int count_layers(const Domain<2> &, const Point<2> &);
  template int count_layers(const Domain<3> &, const Point<3> &);

  Domain<2> add_layers(Domain<2> domain, const Point<2> &direction, const int wanted)
  {
    curve(domain);
    // The cells may double, and a mesh that is cheap anyway may gain this many more.
    constexpr std::size_t spare_cells = 1000;
    const std::size_t enough_cells = spare_cells + 2 * domain.cells.size();
    // Refining a layer again would double its cells along the wall, so a pass takes all it can.
    // The outermost go first, which leaves the others their numbers.
    for (int before = 0, found = count_layers(domain, direction);
         before < found && found < wanted && domain.cells.size() < enough_cells;
         before = std::exchange(found, count_layers(domain, direction)))
      for (int level = std::min(found, wanted - found) - 1; level >= 0; --level)
        domain = LayerRefiner{domain, level}.refine();
    return domain;
  }
} // namespace mdgice::internal
