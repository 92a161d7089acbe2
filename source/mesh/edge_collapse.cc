#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/curving.h>
#include <mdgice/mesh/edge_collapse.h>
#include <mdgice/mesh/validity.h>

#include <Eigen/LU>

#include <algorithm>
#include <limits>
#include <map>
#include <optional>
#include <set>

namespace mdgice::internal
{
  namespace
  {
    using Edge = std::pair<int, int>;

    Edge edge(const int a, const int b)
    {
      return std::minmax(a, b);
    }

    struct Cell
    {
      std::array<int, 3> vertices;
      Matrix nodes;
      Matrix fields;

      /// The local number of a vertex, or 3 if the cell does not have it.
      int corner(const int vertex) const
      {
        return static_cast<int>(std::find(vertices.begin(), vertices.end(), vertex) -
                                vertices.begin());
      }

      bool has(const int vertex) const { return corner(vertex) < 3; }
    };

    /// A point in the reference coordinates of a cell, and how far outside the cell it lies.
    struct Location
    {
      Point<2> reference;
      double excess = std::numeric_limits<double>::infinity();
    };

    Location locate(const Cell &cell, const int degree, const Point<2> &point, Point<2> reference)
    {
      const Matrix local = cell.nodes.rowwise() - point.transpose();
      for (int iteration = 0; iteration < 20; ++iteration)
      {
        const ShapeTable table = tabulate(degree, reference.transpose());
        Tensor<2> jacobian;
        for (int d = 0; d < 2; ++d)
          jacobian.col(d) = (table.derivatives[d] * local).transpose();
        const Point<2> step = jacobian.inverse() * (table.values * local).transpose();
        reference -= step;
        if (step.norm() < 1e-8)
          return {reference, std::max({0., -reference.minCoeff(), reference.sum() - 1})};
      }
      return {reference};
    }

    /// The vertex `gone` merges into the vertex `kept`, which stays where it is.
    struct Collapse
    {
      int gone;
      int kept;

      /// The other cells around the vertex that goes, in their new shape.
      std::map<int, Cell> reshaped;
      double least_jacobian = std::numeric_limits<double>::infinity();
    };

    /// A solution as loose cells, which are easy to change.
    class Editor
    {
    public:
      explicit Editor(const Solution<2> &solution)
          : domain(solution.mesh->domain())
          , degree(solution.degree)
          , geometry_degree(solution.mesh->geometry_degree())
          , cells_of_vertex(domain.vertices.size())
          , test(2, geometry_degree)
          , blend(2, geometry_degree)
      {
        for (int index = 0; index < solution.mesh->n_cells(); ++index)
        {
          cells[index] = {domain.cells[index], solution.cell_nodes(index),
                          solution.cell_fields(index)};
          for (const int vertex : domain.cells[index])
            cells_of_vertex[vertex].insert(index);
        }
        for (int patch = 0; patch < static_cast<int>(domain.patches.size()); ++patch)
          for (const auto &[a, b] : domain.patches[patch].faces)
            patch_of_edge[edge(a, b)] = patch;
      }

      void collapse_shortest_edge(const int index)
      {
        if (cells.count(index) == 0)
          return;
        const Cell &cell = cells.at(index);
        std::map<double, Edge> edges;
        for (const Indices &corners : outward_faces(2))
        {
          const Matrix nodes = cell.nodes(face_lattice(geometry_degree, corners), Eigen::all);
          edges[(nodes.row(geometry_degree) - nodes.row(0)).norm()] = {cell.vertices[corners[0]],
                                                                       cell.vertices[corners[1]]};
        }
        const auto [a, b] = edges.begin()->second;

        std::optional<Collapse> best;
        double least = std::max(0., test.minimum(cell.nodes));
        for (const auto &[gone, kept] : {Edge(a, b), Edge(b, a)})
          if (keeps_topology(gone, kept))
            if (Collapse collapse = reshape(gone, kept); collapse.least_jacobian > least)
            {
              least = collapse.least_jacobian;
              best = std::move(collapse);
            }
        if (best)
          carry_out(*best);
      }

      Indices remaining() const
      {
        Indices numbers;
        for (const auto &entry : cells)
          numbers.push_back(entry.first);
        return numbers;
      }

      Solution<2> assemble() const
      {
        Solution<2> solution;
        solution.mesh = std::make_shared<Mesh<2>>(current_domain(), geometry_degree);
        solution.degree = degree;
        const Matrix &first = cells.begin()->second.fields;
        solution.fields.resize(first.rows(), first.cols() * solution.mesh->n_cells());
        solution.nodes.resize(solution.mesh->n_nodes(), 2);
        int number = 0;
        for (const auto &[index, cell] : cells)
        {
          solution.fields.middleCols(number * first.cols(), first.cols()) = cell.fields;
          solution.nodes(solution.mesh->cell_nodes(number++), Eigen::all) = cell.nodes;
        }
        return solution;
      }

    private:
      std::set<int> neighbours(const int vertex) const
      {
        std::set<int> others;
        for (const int index : cells_of_vertex[vertex])
          others.insert(cells.at(index).vertices.begin(), cells.at(index).vertices.end());
        others.erase(vertex);
        return others;
      }

      bool keeps_topology(const int gone, const int kept) const
      {
        const std::set<int> around_kept = neighbours(kept);
        const auto own = patch_of_edge.find(edge(gone, kept));
        int n_shared = 0;
        for (const int other : neighbours(gone))
        {
          n_shared += static_cast<int>(around_kept.count(other));
          // A boundary vertex may only go along its own patch, and never close a gap or a hole.
          if (const auto found = patch_of_edge.find(edge(gone, other));
              found != patch_of_edge.end())
            if (own == patch_of_edge.end() || found->second != own->second ||
                domain.patches[own->second].frozen || around_kept.count(other) > 0)
              return false;
        }
        // Any further common neighbour would get two edges to the vertex that stays.
        return n_shared == (own == patch_of_edge.end() ? 2 : 1);
      }

      /// The nodes from one vertex of a cell to another.
      Indices edge_nodes(const Cell &cell, const int from, const int to) const
      {
        return face_lattice(geometry_degree, {cell.corner(from), cell.corner(to)});
      }

      Collapse reshape(const int gone, const int kept) const
      {
        // Each cell that vanishes leaves its edge from `kept` to the third vertex.
        std::map<int, Matrix> surviving_edges;
        for (const int index : cells_of_vertex[gone])
          if (const Cell &cell = cells.at(index); cell.has(kept))
          {
            const int third = cell.vertices[3 - cell.corner(gone) - cell.corner(kept)];
            surviving_edges[third] = cell.nodes(edge_nodes(cell, kept, third), Eigen::all);
          }

        Collapse collapse = {gone, kept, {}};
        for (const int index : cells_of_vertex[gone])
          if (Cell cell = cells.at(index); !cell.has(kept))
          {
            cell.nodes = moved_nodes(cell, gone, surviving_edges);
            cell.vertices[cell.corner(gone)] = kept;
            collapse.least_jacobian = std::min(collapse.least_jacobian, test.minimum(cell.nodes));
            collapse.reshaped[index] = cell;
          }
        return collapse;
      }

      Matrix moved_nodes(const Cell &cell, const int gone,
                         const std::map<int, Matrix> &surviving_edges) const
      {
        const Point<2> target = surviving_edges.begin()->second.row(0);
        Matrix displacement = 0 * cell.nodes;
        std::vector<bool> given(cell.nodes.rows());
        for (const int other : cell.vertices)
        {
          if (other == gone)
            continue;
          const Indices along = edge_nodes(cell, gone, other);
          const Point<2> shift = target - cell.nodes.row(along[0]).transpose();
          const auto patch = patch_of_edge.find(edge(gone, other));
          for (int i = 0; i < geometry_degree; ++i)
          {
            const Point<2> old = cell.nodes.row(along[i]);
            Point<2> position = old + shift * (geometry_degree - i) / geometry_degree;
            if (surviving_edges.count(other) > 0)
              position = surviving_edges.at(other).row(i);
            else if (patch != patch_of_edge.end() && i > 0)
              position = domain.patches[patch->second].shape->project(position).point;
            displacement.row(along[i]) = position - old;
            given[along[i]] = true;
          }
        }
        return cell.nodes + blend(displacement, given);
      }

      /// A cell's own polynomial is extended a little, which keeps a jump at its face sharp.
      /// Further out, the values come from whichever of the `sources` holds the point.
      Matrix transferred_fields(const Cell &old, const Matrix &nodes,
                                const std::set<int> &sources) const
      {
        const Matrix references = lattice_points(2, degree);
        const Matrix points = tabulate(geometry_degree, references).values * nodes;
        Matrix fields = old.fields;
        for (int node = 0; node < points.rows(); ++node)
        {
          constexpr double little = 0.05;
          const Cell *source = &old;
          Location best = locate(old, geometry_degree, points.row(node), references.row(node));
          for (auto index = sources.begin(); index != sources.end() && best.excess > little;
               ++index)
            if (const Location other =
                    locate(cells.at(*index), geometry_degree, points.row(node), {1. / 3, 1. / 3});
                other.excess < best.excess)
              std::tie(source, best) = std::pair(&cells.at(*index), other);
          if (best.excess <= little)
            fields.col(node) =
                source->fields * tabulate(degree, best.reference.transpose()).values.transpose();
        }
        return fields;
      }

      void carry_out(Collapse &collapse)
      {
        const std::set<int> around = cells_of_vertex[collapse.gone];
        for (auto &[index, cell] : collapse.reshaped)
          cell.fields = transferred_fields(cells.at(index), cell.nodes, around);
        for (const int other : neighbours(collapse.gone))
          if (const auto entry = patch_of_edge.extract(edge(collapse.gone, other));
              entry && other != collapse.kept)
            patch_of_edge[edge(collapse.kept, other)] = entry.mapped();

        for (const int index : around)
        {
          for (const int vertex : cells.at(index).vertices)
            cells_of_vertex[vertex].erase(index);
          cells.erase(index);
        }
        for (const auto &[index, cell] : collapse.reshaped)
        {
          for (const int vertex : cell.vertices)
            cells_of_vertex[vertex].insert(index);
          cells[index] = cell;
        }
      }

      Domain<2> current_domain() const
      {
        Domain<2> result = {{}, {}, domain.patches, {}, geometry_degree};
        Indices numbers(domain.vertices.size(), -1);
        for (const auto &[index, cell] : cells)
        {
          for (const int vertex : cell.vertices)
            if (numbers[vertex] < 0)
            {
              numbers[vertex] = static_cast<int>(result.vertices.size());
              const int other = cell.vertices[(cell.corner(vertex) + 1) % 3];
              result.vertices.emplace_back(cell.nodes.row(edge_nodes(cell, vertex, other)[0]));
            }
          const auto &[a, b, c] = cell.vertices;
          result.cells.push_back({{numbers[a], numbers[b], numbers[c]}});
          result.curved_cells.push_back(cell.nodes);
        }
        for (BoundaryPatch<2> &patch : result.patches)
          patch.faces.clear();
        for (const auto &[ends, patch] : patch_of_edge)
          result.patches[patch].faces.push_back({{numbers[ends.first], numbers[ends.second]}});
        return result;
      }

      const Domain<2> &domain;
      int degree;
      int geometry_degree;
      std::map<int, Cell> cells;
      std::vector<std::set<int>> cells_of_vertex;
      std::map<Edge, int> patch_of_edge;
      ValidityTest test;
      Blending blend;
    };
  } // namespace

  Indices degenerate_cells(const Solution<2> &solution, const double bound)
  {
    const ValidityTest test(2, solution.mesh->geometry_degree());
    Indices cells;
    for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
      if (!test.is_valid(solution.cell_nodes(cell), bound))
        cells.push_back(cell);
    return cells;
  }

  Indices collapse_edges(Solution<2> &solution, const Indices &cells)
  {
    Editor editor(solution);
    for (const int cell : cells)
      editor.collapse_shortest_edge(cell);
    Indices remaining = editor.remaining();
    if (static_cast<int>(remaining.size()) < solution.mesh->n_cells())
      solution = editor.assemble();
    return remaining;
  }
} // namespace mdgice::internal
