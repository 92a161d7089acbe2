#include <mdgice/adaptation/edge_collapse.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/boundary_projection.h>
#include <mdgice/mesh/curving.h>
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
    /// The sorted vertices of a vertex, an edge, a face or a cell.
    using Simplex = std::set<int>;

    Simplex renamed(Simplex simplex, const int gone, const int kept)
    {
      if (simplex.erase(gone) > 0)
        simplex.insert(kept);
      return simplex;
    }

    /// All parts of a simplex, and itself.
    void add_with_parts(const Simplex &simplex, std::set<Simplex> &all)
    {
      if (simplex.empty() || !all.insert(simplex).second)
        return;
      for (const int vertex : simplex)
      {
        Simplex part = simplex;
        part.erase(vertex);
        add_with_parts(part, all);
      }
    }

    bool holds(const Simplex &whole, const Simplex &part)
    {
      return std::includes(whole.begin(), whole.end(), part.begin(), part.end());
    }

    struct Cell
    {
      Indices vertices;
      Matrix nodes;
      Matrix fields;

      Simplex simplex() const { return {vertices.begin(), vertices.end()}; }
      bool has(const int vertex) const { return simplex().count(vertex) > 0; }
    };

    /// A geometry node, as the barycentric weights of the vertices around it.
    using NodeKey = std::map<int, int>;

    NodeKey key_of(const Cell &cell, const LatticeIndex &node)
    {
      NodeKey key;
      for (std::size_t corner = 0; corner < cell.vertices.size(); ++corner)
        if (node[corner] > 0)
          key[cell.vertices[corner]] = node[corner];
      return key;
    }

    /// A point in the reference coordinates of a cell, and how far outside the cell it lies.
    struct Location
    {
      Vector reference;
      double excess = std::numeric_limits<double>::infinity();
    };

    template <int dim>
    Location locate(const Cell &cell, const int degree, const Point<dim> &point,
                    Point<dim> reference)
    {
      // Newton's method takes a handful of steps, or else the point is far outside.
      constexpr int iteration_limit = 20;
      constexpr double tolerance = 1e-8;
      const Matrix local = cell.nodes.rowwise() - point.transpose();
      for (int iteration = 0; iteration < iteration_limit; ++iteration)
      {
        const ShapeTable table = tabulate(degree, reference.transpose());
        Tensor<dim> jacobian;
        for (int d = 0; d < dim; ++d)
          jacobian.col(d) = table.derivatives[d].lazyProduct(local).transpose();
        const Point<dim> step =
            jacobian.inverse() * Point<dim>(table.values.lazyProduct(local).transpose());
        reference -= step;
        if (step.norm() < tolerance)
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
    template <int dim>
    class Editor
    {
    public:
      explicit Editor(const Solution<dim> &solution)
          : domain(solution.mesh->domain())
          , degree(solution.degree)
          , geometry_degree(solution.mesh->geometry_degree())
          , geometry_lattice(lattice(dim, geometry_degree))
          , cells_of_vertex(domain.vertices.size())
          , test(dim, geometry_degree)
          , blend(dim, geometry_degree)
      {
        for (int index = 0; index < solution.mesh->n_cells(); ++index)
        {
          const auto &vertices = domain.cells[index];
          cells[index] = {{vertices.begin(), vertices.end()},
                          solution.cell_nodes(index),
                          solution.cell_fields(index)};
          for (const int vertex : vertices)
            cells_of_vertex[vertex].insert(index);
        }
        for (int patch = 0; patch < static_cast<int>(domain.patches.size()); ++patch)
          for (const auto &face : domain.patches[patch].faces)
            patch_of_face[{face.begin(), face.end()}] = patch;
      }

      void collapse_shortest_edge(const int index)
      {
        if (cells.count(index) == 0)
          return;
        const Cell &cell = cells.at(index);
        std::map<double, std::pair<int, int>> edges;
        for (const int a : cell.vertices)
          for (const int b : cell.vertices)
            if (a < b)
              edges[(position(a) - position(b)).norm()] = {a, b};
        const auto [a, b] = edges.begin()->second;

        std::optional<Collapse> best;
        double least = std::max(0., test.minimum(cell.nodes));
        for (const auto &[gone, kept] : {std::pair(a, b), std::pair(b, a)})
          if (keeps_boundary(gone, kept) && keeps_topology(gone, kept))
            if (Collapse collapse = reshape(gone, kept);
                !collapse.reshaped.empty() && collapse.least_jacobian > least)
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

      Solution<dim> assemble() const
      {
        Solution<dim> solution;
        solution.mesh = std::make_shared<Mesh<dim>>(current_domain(), geometry_degree);
        solution.degree = degree;
        const Matrix &first = cells.begin()->second.fields;
        solution.fields.resize(first.rows(), first.cols() * solution.mesh->n_cells());
        solution.nodes.resize(solution.mesh->n_nodes(), dim);
        int number = 0;
        for (const auto &[index, cell] : cells)
        {
          solution.fields.middleCols(number * first.cols(), first.cols()) = cell.fields;
          solution.nodes(solution.mesh->cell_nodes(number++), Eigen::all) = cell.nodes;
        }
        return solution;
      }

    private:
      Point<dim> position(const int vertex) const
      {
        const Cell &cell = cells.at(*cells_of_vertex[vertex].begin());
        int node = 0;
        while (key_of(cell, geometry_lattice[node]) != NodeKey{{vertex, geometry_degree}})
          ++node;
        return cell.nodes.row(node);
      }

      std::set<int> patches_of(const Simplex &simplex) const
      {
        std::set<int> patches;
        for (const auto &[face, patch] : patch_of_face)
          if (holds(face, simplex))
            patches.insert(patch);
        return patches;
      }

      /// A vertex may only go along all the patches that it lies on.
      bool keeps_boundary(const int gone, const int kept) const
      {
        const std::set<int> patches = patches_of({gone});
        return patches == patches_of({gone, kept}) &&
               std::none_of(patches.begin(), patches.end(),
                            [&](const int patch) { return domain.patches[patch].frozen; });
      }

      /// All that lies opposite a vertex or an edge. The boundary counts as joined to a vertex
      /// outside the mesh.
      std::set<Simplex> link(const Simplex &centre) const
      {
        constexpr int outside = -1;
        std::set<Simplex> result;
        const auto add = [&](Simplex around)
        {
          if (!holds(around, centre))
            return;
          for (const int vertex : centre)
            around.erase(vertex);
          add_with_parts(around, result);
        };
        for (const int index : cells_of_vertex[*centre.begin()])
          add(cells.at(index).simplex());
        for (const auto &entry : patch_of_face)
          if (Simplex face = entry.first; face.insert(outside).second)
            add(face);
        return result;
      }

      /// The link condition: whatever else both ends are joined to would be doubled.
      bool keeps_topology(const int gone, const int kept) const
      {
        const std::set<Simplex> first = link({gone});
        const std::set<Simplex> second = link({kept});
        std::set<Simplex> common;
        std::set_intersection(first.begin(), first.end(), second.begin(), second.end(),
                              std::inserter(common, common.end()));
        return common == link({gone, kept});
      }

      Collapse reshape(const int gone, const int kept) const
      {
        // Each cell that vanishes leaves its face opposite `gone` to a neighbour.
        std::map<NodeKey, Point<dim>> surviving;
        for (const int index : cells_of_vertex[gone])
          if (const Cell &cell = cells.at(index); cell.has(kept))
            for (int node = 0; node < cell.nodes.rows(); ++node)
              surviving[key_of(cell, geometry_lattice[node])] = cell.nodes.row(node);

        Collapse collapse = {gone, kept, {}};
        for (const int index : cells_of_vertex[gone])
          if (Cell cell = cells.at(index); !cell.has(kept))
          {
            std::replace(cell.vertices.begin(), cell.vertices.end(), gone, kept);
            move_nodes(cell, collapse, surviving);
            collapse.least_jacobian = std::min(collapse.least_jacobian, test.minimum(cell.nodes));
            collapse.reshaped[index] = cell;
          }
        return collapse;
      }

      /// Places the nodes of the edges, then those of the faces. Each depends only on the edge or
      /// face that holds it, so neighbours agree.
      void move_nodes(Cell &cell, const Collapse &collapse,
                      const std::map<NodeKey, Point<dim>> &surviving) const
      {
        Matrix displacement = 0 * cell.nodes;
        std::vector<bool> given(cell.nodes.rows());
        for (std::size_t n_vertices = 1; n_vertices <= dim; ++n_vertices)
        {
          const Matrix blended = cell.nodes + blend(displacement, given);
          for (int node = 0; node < cell.nodes.rows(); ++node)
          {
            const NodeKey key = key_of(cell, geometry_lattice[node]);
            if (key.size() != n_vertices)
              continue;
            given[node] = true;
            if (key.count(collapse.kept) == 0)
              continue;
            Simplex former = {collapse.gone};
            for (const auto &entry : key)
              former.insert(entry.first == collapse.kept ? collapse.gone : entry.first);
            const Point<dim> place = surviving.count(key) > 0
                                         ? surviving.at(key)
                                         : on_patches(blended.row(node), patches_of(former));
            displacement.row(node) = place.transpose() - cell.nodes.row(node);
          }
        }
        cell.nodes += blend(displacement, given);
      }

      Point<dim> on_patches(const Point<dim> &point, const std::set<int> &patches) const
      {
        return project_to_patches(domain, {patches.begin(), patches.end()}, point);
      }

      /// A cell's own polynomial is extended a little, which keeps a jump at its face sharp.
      /// Further out, the values come from whichever of the `sources` holds the point.
      Matrix transferred_fields(const Cell &old, const Matrix &nodes,
                                const std::set<int> &sources) const
      {
        const Matrix references = lattice_points(dim, degree);
        const Matrix points = tabulate(geometry_degree, references).values * nodes;
        Matrix fields = old.fields;
        for (int node = 0; node < points.rows(); ++node)
        {
          constexpr double little = 0.05;
          const Cell *source = &old;
          Location best = locate<dim>(old, geometry_degree, points.row(node), references.row(node));
          for (auto index = sources.begin(); index != sources.end() && best.excess > little;
               ++index)
            if (const Location other =
                    locate<dim>(cells.at(*index), geometry_degree, points.row(node),
                                Point<dim>::Constant(1. / (dim + 1)));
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
        std::map<Simplex, int> faces;
        for (const auto &[face, patch] : patch_of_face)
          if (const Simplex after = renamed(face, collapse.gone, collapse.kept);
              after.size() == dim)
            faces[after] = patch;
        patch_of_face = faces;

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

      Domain<dim> current_domain() const
      {
        Domain<dim> result = {{}, {}, domain.patches, {}, geometry_degree};
        Indices numbers(domain.vertices.size(), -1);
        const auto renumber = [&](const int vertex)
        {
          if (numbers[vertex] < 0)
          {
            numbers[vertex] = static_cast<int>(result.vertices.size());
            result.vertices.push_back(position(vertex));
          }
          return numbers[vertex];
        };
        for (const auto &[index, cell] : cells)
        {
          std::transform(cell.vertices.begin(), cell.vertices.end(),
                         result.cells.emplace_back().begin(), renumber);
          result.curved_cells.push_back(cell.nodes);
        }
        for (BoundaryPatch<dim> &patch : result.patches)
          patch.faces.clear();
        for (const auto &[face, patch] : patch_of_face)
          std::transform(face.begin(), face.end(),
                         result.patches[patch].faces.emplace_back().begin(), renumber);
        return result;
      }

      const Domain<dim> &domain;
      int degree;
      int geometry_degree;
      std::vector<LatticeIndex> geometry_lattice;
      std::map<int, Cell> cells;
      std::vector<std::set<int>> cells_of_vertex;
      std::map<Simplex, int> patch_of_face;
      ValidityTest test;
      Blending blend;
    };
  } // namespace

  template <int dim>
  Indices collapse_edges(Solution<dim> &solution, const Indices &cells)
  {
    Editor<dim> editor(solution);
    for (const int cell : cells)
      editor.collapse_shortest_edge(cell);
    Indices remaining = editor.remaining();
    if (static_cast<int>(remaining.size()) < solution.mesh->n_cells())
      solution = editor.assemble();
    return remaining;
  }

  template Indices collapse_edges(Solution<2> &, const Indices &);
  template Indices collapse_edges(Solution<3> &, const Indices &);
} // namespace mdgice::internal
