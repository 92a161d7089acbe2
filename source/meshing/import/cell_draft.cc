#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/mesh.h>
#include <mdgice/mesh/validity.h>
#include <mdgice/meshing/import/draft.h>

// The cells of a mesh as simplices, with every check that the solver needs of them.
namespace mdgice::internal
{
  namespace
  {
    /// Over a cell's size: how far a plane cell may be tilted by the rounding of its z, and the
    /// area or volume that is round-off.
    constexpr double largest_tilt = 1e-4;
    constexpr double least_volume = 1e-14;

    /// A diagonal that cuts a quadrilateral more unevenly than this runs along its sides.
    constexpr double most_uneven_halves = 1e3;

    /// Rounding must not decide between the equal diagonals of a regular grid.
    constexpr double clearly_shorter = 0.99;

    /// A triangle or a tetrahedron: an element of the file, or half of a quadrilateral.
    template <int dim>
    struct Simplex
    {
      const RawMesh::Block *block;
      int element;

      /// Positions among the element's vertices.
      std::array<int, dim + 1> corners;

      int point(const int corner) const { return block->element(element)[corners[corner]]; }

      template <int n>
      std::array<int, n> points(const Indices &some = {0, 1, 2, 3}) const
      {
        std::array<int, n> result{};
        for (int v = 0; v < n; ++v)
          result[v] = point(some[v]);
        return result;
      }
    };

    /// A cell or one of its faces, to be found by its points in any order.
    template <int n>
    struct Entry
    {
      Entry(const std::array<int, n> &unsorted, const int cell, const int face)
          : points(unsorted)
          , cell(cell)
          , face(face)
      {
        for (int i = 0; i < n; ++i)
          for (int j = 0; j < i; ++j)
            is_odd ^= unsorted[j] > unsorted[i];
        std::sort(points.begin(), points.end());
      }

      bool operator<(const Entry &other) const { return points < other.points; }

      std::array<int, n> points;
      int cell;
      int face;

      /// Whether sorting turned it over.
      bool is_odd = false;
    };

    template <int dim>
    struct Builder
    {
      const RawMesh &raw;
      bool curved;
      std::vector<Indices> outward = outward_faces(dim);
      std::vector<LatticeIndex> cell_lattice = lattice(dim, raw.degree);
      ShapeTable centre_table = tabulate(raw.degree, lattice_points(dim, 0));
      ValidityTest test = {dim, raw.degree};
      std::vector<Simplex<dim>> cells = {};
      std::vector<Entry<dim>> faces = {};
      Draft<dim> draft = {};

      Draft<dim> build()
      {
        for (const RawMesh::Block &block : raw.blocks)
          for (int element = 0; block.dimension == dim && element < block.size(); ++element)
            add_simplices(block, element);
        remove_repeats();
        std::vector<bool> used(raw.points.size());
        for (Simplex<dim> &cell : cells)
        {
          orient(cell);
          for (int v = 0; v <= dim; ++v)
            used[cell.point(v)] = true;
        }
        find_boundary();
        const auto fault = [&](const RawMesh::Block &block, const int element)
        { return stray_face(block, element); };
        const Indices numbers = complete_boundary(raw, used, draft, fault);

        draft.domain.curved_degree = curved ? raw.degree : 1;
        for (const Simplex<dim> &cell : cells)
        {
          for (int &vertex : draft.domain.cells.emplace_back(cell.template points<dim + 1>()))
            vertex = numbers[vertex];
          if (curved)
            draft.domain.curved_cells.push_back(nodes_of(cell));
        }
        return std::move(draft);
      }

      Point<dim> position(const int point) const { return raw.points[point].head<dim>(); }

      std::string describe(const Simplex<dim> &cell) const
      {
        return element_text(raw, *cell.block, cell.element);
      }

      /// The edges from the first vertex, as columns.
      Tensor<dim> edges(const Simplex<dim> &cell) const
      {
        Tensor<dim> result;
        for (int d = 0; d < dim; ++d)
          result.col(d) = position(cell.point(d + 1)) - position(cell.point(0));
        return result;
      }

      void add_simplices(const RawMesh::Block &block, const int element)
      {
        if (block.n_vertices > 4)
          throw InputError(
              element_text(raw, block, element) +
              " is a hexahedron, a prism or a pyramid. Mesh the volume with tetrahedra "
              "alone, or give a plane mesh or one that is one cell thick.");
        if constexpr (dim == 3)
          cells.push_back({&block, element, {{0, 1, 2, 3}}});
        else if (block.n_vertices == 3)
          cells.push_back({&block, element, {{0, 1, 2}}});
        else
          for (const Simplex<2> &half : halves(block, element))
            cells.push_back(half);

        for (int node = 0; dim == 2 && node < block.n_nodes; ++node)
          if (const Point<3> &point = raw.points[block.element(element)[node]];
              std::abs(point[2] - raw.points[cells[0].point(0)][2]) >
              largest_tilt * edges(cells.back()).norm())
            throw InputError(describe(cells.back()) + " has the node " + position_text(point) +
                             ", out of the plane z = constant of the other cells. Put a 2D mesh " +
                             "in that plane; for a 3D one, mesh the volume and give it a group.");
      }

      /// Cuts a quadrilateral along the shorter of the diagonals that lie within it.
      std::array<Simplex<dim>, 2> halves(const RawMesh::Block &block, const int element) const
      {
        using Pair = std::array<Simplex<dim>, 2>;
        const Pair first = {{{&block, element, {{0, 2, 3}}}, {&block, element, {{2, 0, 1}}}}};
        const Pair second = {{{&block, element, {{1, 3, 0}}}, {&block, element, {{3, 1, 2}}}}};
        const auto is_inside = [&](const Pair &pair)
        {
          const double ratio = edges(pair[0]).determinant() / edges(pair[1]).determinant();
          return ratio > 1 / most_uneven_halves && ratio < most_uneven_halves;
        };
        const auto length = [&](const Pair &pair) { return edges(pair[0]).col(0).norm(); };
        const bool is_shorter = length(second) < clearly_shorter * length(first);
        return is_inside(second) && (is_shorter || !is_inside(first)) ? second : first;
      }

      /// Format 2.2 lists a cell once for each of its groups. Any other repeat is a fault.
      void remove_repeats()
      {
        std::vector<Entry<dim + 1>> entries;
        for (const Simplex<dim> &cell : cells)
          entries.emplace_back(cell.template points<dim + 1>(), entries.size(), 0);
        std::stable_sort(entries.begin(), entries.end());
        const std::vector<Simplex<dim>> all = cells;
        for (std::size_t i = 1, n_copies = 1; i < entries.size(); ++i)
        {
          const Simplex<dim> &first = all[entries[i - 1].cell];
          const Simplex<dim> &second = all[entries[i].cell];
          const bool is_repeat = entries[i].points == entries[i - 1].points;
          n_copies = is_repeat && first.block->groups == second.block->groups ? n_copies + 1 : 1;
          if (n_copies > std::max<std::size_t>(1, second.block->groups.size()))
            throw InputError(describe(second) + " is a duplicate of element " +
                             std::to_string(first.block->labels[first.element]) +
                             ". Remove one of them.");
          if (is_repeat)
            cells[entries[i].cell].block = nullptr;
        }
        const auto is_dropped = [](const Simplex<dim> &cell) { return cell.block == nullptr; };
        cells.erase(std::remove_if(cells.begin(), cells.end(), is_dropped), cells.end());
      }

      /// The Lagrange nodes of the file's degree, a row each.
      Matrix nodes_of(const Simplex<dim> &cell) const
      {
        const RawMesh::Block &block = *cell.block;
        // How far one step towards each vertex of the element goes in its grid of weights.
        const int row = raw.degree + 1;
        const std::array<int, 4> steps = {
            {0, 1, dim == 2 && block.n_vertices == 4 ? row + 1 : row, dim == 2 ? row : row * row}};
        Matrix nodes = Matrix::Zero(int(cell_lattice.size()), dim);
        for (int local = 0; local < nodes.rows(); ++local)
        {
          if (raw.degree == 1)
          {
            nodes.row(local) = position(cell.point(local));
            continue;
          }
          int grid_point = 0;
          for (int v = 0; v <= dim; ++v)
            grid_point += cell_lattice[local][v] * steps[cell.corners[v]];
          for (int node = 0; node < block.n_nodes; ++node)
            nodes.row(local) += block.weights.at(grid_point * block.n_nodes + node) *
                                position(block.element(cell.element)[node]).transpose();
        }
        return nodes;
      }

      void orient(Simplex<dim> &cell) const
      {
        // The vertices of a thin, curved cell may well turn the other way.
        const double determinant = curved ? jacobian_determinants(centre_table, nodes_of(cell))[0]
                                          : edges(cell).determinant();
        if (std::abs(determinant) <= least_volume * std::pow(edges(cell).norm(), dim))
          throw InputError(describe(cell) + " is degenerate: it has no " +
                           (dim == 2 ? "area" : "volume") + ". Mesh that region again.");
        if (determinant < 0)
          std::swap(cell.corners[1], cell.corners[2]);
        if (curved && !test.is_valid(nodes_of(cell)))
          throw InputError("the curved " + describe(cell) + " is folded: its Jacobian changes " +
                           "sign. Optimise the high-order mesh, or give the mesh of order 1, " +
                           "which is then curved to fit its boundary.");
      }

      /// Once all cells turn the same way, two that share a face see it from opposite sides.
      void find_boundary()
      {
        for (std::size_t cell = 0; cell < cells.size(); ++cell)
          for (int face = 0; face <= dim; ++face)
            faces.emplace_back(cells[cell].template points<dim>(outward[face]), cell, face);
        std::stable_sort(faces.begin(), faces.end());
        for (auto first = faces.begin(), next = first; first != faces.end(); first = next)
        {
          while (++next != faces.end() && next->points == first->points)
            for (auto other = first; other != next; ++other)
              if (other->is_odd == next->is_odd)
                throw InputError(describe(cells[other->cell]) + " and " +
                                 describe(cells[next->cell]) +
                                 " overlap: the mesh is folded there. Mesh that region again.");
          if (next - first > 1)
            continue;
          BoundaryFace<dim> &face = draft.boundary.emplace_back();
          face.vertices = cells[first->cell].template points<dim>(outward[first->face]);
          const Matrix nodes = nodes_of(cells[first->cell]);
          for (const int local : face_lattice(raw.degree, outward[first->face]))
            face.nodes.emplace_back(nodes.row(local));
        }
      }

      std::string stray_face(const RawMesh::Block &block, const int element) const
      {
        std::array<int, dim> points{};
        std::copy_n(block.element(element), dim, points.begin());
        if (block.n_vertices == dim &&
            std::binary_search(faces.begin(), faces.end(), Entry<dim>(points, 0, 0)))
          return " lies between two cells";
        // Stray lines are often what a drawing was constructed with; stray areas are not.
        if (dim == 3)
          throw InputError("mixed dimensions: the 2D " + element_text(raw, block, element) +
                           " is no face of a tetrahedron, such as " + describe(cells[0]) +
                           ". Keep the cells of one dimension.");
        return " borders no cell";
      }
    };
  } // namespace

  template <int dim>
  Draft<dim> make_draft(const RawMesh &raw, const bool curved)
  {
    return Builder<dim>{raw, curved && raw.degree > 1}.build();
  }

  template Draft<2> make_draft(const RawMesh &, bool);
  template Draft<3> make_draft(const RawMesh &, bool);
} // namespace mdgice::internal
