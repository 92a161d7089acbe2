#include <mdgice/fe/shape_table.h>
#include <mdgice/mesh/boundary_projection.h>
#include <mdgice/mesh/curving.h>
#include <mdgice/mesh/validity.h>
#include <mdgice/meshing/grids/prisms.h>
#include <mdgice/problems/blunt_body/body/layers.h>

#include <Eigen/Geometry>

#include <map>
#include <optional>
#include <set>

namespace mdgice::internal
{
  namespace
  {
    constexpr int degree = 4;

    /// The layers' whole thickness, over the shortest edge at the wall's vertex.
    constexpr double usual_thickness = 0.45;

    /// A pushed cell keeps this fraction of its least Jacobian determinant. Else the layers there
    /// are thinned, at most to a thirtieth.
    constexpr double least_remainder = 0.3;
    constexpr double thinning = 0.75;
    constexpr int most_thinnings = 12;

    /// Projecting onto several planes in turn converges only linearly, unless they are orthogonal.
    constexpr int projection_passes = 20;

    /// Pushes a mesh off its walls, and fills the gap with prisms that are curved like the walls.
    class Inserter
    {
    public:
      Inserter(const Domain<3> &domain, const int n_layers)
          : mesh(domain, degree)
          , old(mesh.domain())
          , nodes(initial_nodes(mesh))
          , n_layers(n_layers)
          , turn(old.vertices.size(), -1)
          , offsets(old.vertices.size(), Point<3>::Zero())
          , side_patches(old.vertices.size())
      {
        find_directions();
        std::vector<double> shortest(turn.size(), INFINITY);
        for (const auto &cell : old.cells)
          for (const int from : cell)
            for (const int to : cell)
              if (from != to)
                shortest[from] =
                    std::min(shortest[from], (old.vertices[to] - old.vertices[from]).norm());
        for (const int vertex : wall_vertices)
          scale_offset(vertex, usual_thickness * shortest[vertex]);
      }

      /// Thins the layers wherever they would crush a cell. Returns whether that succeeds.
      bool make_room()
      {
        for (int attempt = 0; attempt < most_thinnings; ++attempt)
        {
          std::set<int> crowded;
          for (int cell = 0; cell < mesh.n_cells(); ++cell)
            if (!validity.is_valid(pushed_cell(cell),
                                   least_remainder * validity.minimum(old_cell(cell))))
              crowded.insert(old.cells[cell].begin(), old.cells[cell].end());
          if (crowded.empty())
            return true;
          for (const int vertex : crowded)
            scale_offset(vertex, thinning);
        }
        return false;
      }

      /// Nothing if a wall has an edge so sharp that a prism folds.
      std::optional<Domain<3>> layered_domain() const
      {
        Domain<3> domain = old;
        domain.curved_degree = degree;
        domain.curved_cells.clear();
        for (int cell = 0; cell < mesh.n_cells(); ++cell)
          domain.curved_cells.push_back(pushed_cell(cell));
        for (const int vertex : wall_vertices)
        {
          domain.vertices[vertex] += offsets[vertex];
          for (int slice = 1; slice <= n_layers; ++slice)
            domain.vertices.emplace_back(old.vertices[vertex] + shift({vertex, slice}));
        }
        for (const Face &face : mesh.faces())
          if (mesh.is_boundary(face, BoundaryKind::wall))
            add_prisms(face, domain);
        for (int cell = mesh.n_cells(); cell < static_cast<int>(domain.cells.size()); ++cell)
          if (!validity.is_valid(domain.curved_cells[cell]))
            return {};
        extend_patches(domain.patches);
        return domain;
      }

    private:
      std::array<int, 3> vertices_of(const Face &face) const
      {
        const std::array<int, 4> &cell = old.cells[face.cells[0]];
        return {{cell[face.corners[0][0]], cell[face.corners[0][1]], cell[face.corners[0][2]]}};
      }

      /// The mean normal of the walls at a vertex, less its parts across the other boundaries.
      void find_directions()
      {
        std::vector<std::map<int, Point<3>>> side_normals(turn.size());
        for (const Face &face : mesh.faces())
        {
          const auto [a, b, c] = vertices_of(face);
          const Point<3> normal = (old.vertices[b] - old.vertices[a])
                                      .cross(old.vertices[c] - old.vertices[a])
                                      .normalized();
          for (const int vertex : {a, b, c})
            if (mesh.is_boundary(face, BoundaryKind::wall))
              offsets[vertex] -= normal;
            else if (face.at_boundary())
              side_normals[vertex].emplace(face.patch, normal);
        }
        for (int vertex = 0; vertex < static_cast<int>(turn.size()); ++vertex)
        {
          if (offsets[vertex].isZero(0))
            continue;
          turn[vertex] = static_cast<int>(wall_vertices.size());
          wall_vertices.push_back(vertex);
          for (const auto &[patch, normal] : side_normals[vertex])
            side_patches[vertex].push_back(patch);
          for (int pass = 0; pass < projection_passes; ++pass)
            for (const auto &[patch, normal] : side_normals[vertex])
              offsets[vertex] -= normal.dot(offsets[vertex]) * normal;
          offsets[vertex].normalize();
        }
      }

      void scale_offset(const int vertex, const double factor)
      {
        const Point<3> &start = old.vertices[vertex];
        if (turn[vertex] >= 0)
          offsets[vertex] =
              project_to_patches<3>(old, side_patches[vertex], start + factor * offsets[vertex]) -
              start;
      }

      /// Slices count from the old cells towards the wall, where they are thinnest.
      Point<3> shift(const VertexCopy &copy) const
      {
        return std::pow(1 - double(copy.slice) / n_layers, 2) * offsets[copy.vertex];
      }

      Matrix shifted(const Matrix &positions, const std::array<VertexCopy, 4> &corners) const
      {
        Matrix shifts(4, 3);
        for (int corner = 0; corner < 4; ++corner)
          shifts.row(corner) = shift(corners[corner]);
        return positions + barycentric.lazyProduct(shifts);
      }

      Matrix old_cell(const int cell) const { return nodes(mesh.cell_nodes(cell), Eigen::all); }

      Matrix pushed_cell(const int cell) const
      {
        const auto [a, b, c, d] = old.cells[cell];
        return shifted(old_cell(cell), {{{a, 0}, {b, 0}, {c, 0}, {d, 0}}});
      }

      template <std::size_t size>
      std::array<int, size> numbers(const std::array<VertexCopy, size> &copies) const
      {
        const int n_old = static_cast<int>(turn.size());
        const auto number = [&](const VertexCopy &copy) {
          return copy.slice == 0 ? copy.vertex
                                 : n_old + turn[copy.vertex] * n_layers + copy.slice - 1;
        };
        return numbered(copies, number);
      }

      void add_prisms(const Face &face, Domain<3> &domain) const
      {
        const std::array<int, 3> triangle = vertices_of(face);
        const Matrix wall = nodes(mesh.face_nodes(face), Eigen::all);
        for (const std::array<VertexCopy, 4> &corners : sweep(triangle, turn, n_layers))
        {
          domain.cells.push_back(numbers(corners));
          domain.curved_cells.push_back(
              shifted(wall(base_nodes(triangle, corners, degree), Eigen::all), corners));
        }
      }

      /// The walls move to the last slice, and the boundaries beside them gain the prisms' sides.
      void extend_patches(std::vector<BoundaryPatch<3>> &patches) const
      {
        std::set<std::pair<int, int>> wall_edges;
        for (BoundaryPatch<3> &patch : patches)
          if (patch.kind == BoundaryKind::wall)
            for (std::array<int, 3> &face : patch.faces)
            {
              const auto [a, b, c] = face;
              wall_edges.insert({std::minmax(a, b), std::minmax(b, c), std::minmax(c, a)});
              face = numbers<3>({{{a, n_layers}, {b, n_layers}, {c, n_layers}}});
            }
        for (const Face &face : mesh.faces())
        {
          if (!face.at_boundary() || mesh.is_boundary(face, BoundaryKind::wall))
            continue;
          const auto [a, b, c] = vertices_of(face);
          for (const std::array<int, 2> edge : {std::array{a, b}, {b, c}, {c, a}})
            if (wall_edges.count(std::minmax(edge[0], edge[1])) > 0)
              for (const std::array<VertexCopy, 3> &side : sweep(edge, turn, n_layers))
                patches[face.patch].faces.push_back(numbers(side));
        }
      }

      Mesh<3> mesh;
      const Domain<3> &old;
      Matrix nodes;
      int n_layers;
      ValidityTest validity = {3, degree};
      Matrix barycentric = tabulate(1, lattice_points(3, degree)).values;

      /// Each vertex's rank among those of the walls, or -1, and how far it is pushed.
      Indices turn;
      Indices wall_vertices;
      std::vector<Point<3>> offsets;
      std::vector<Indices> side_patches;
    };
  } // namespace

  Domain<3> add_layers(Domain<3> domain, const Point<3> &direction, const int wanted)
  {
    const int found = count_layers(domain, direction);
    if (found < 0 || found >= wanted)
      return domain;
    Inserter inserter(domain, wanted - found);
    if (!inserter.make_room())
      return domain;
    return inserter.layered_domain().value_or(std::move(domain));
  }
} // namespace mdgice::internal
