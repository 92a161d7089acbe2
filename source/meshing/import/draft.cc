#include <mdgice/base/errors.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/mesh.h>
#include <mdgice/mesh/validity.h>
#include <mdgice/meshing/import/import_steps.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <sstream>

namespace mdgice::internal
{
  namespace
  {
    /// Products of coordinates, such as volumes and their squares, overflow beyond this.
    constexpr double largest_coordinate = 1e30;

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
      std::size_t element;

      /// Positions among the element's vertices.
      std::array<int, dim + 1> corners;

      int point(const int corner) const { return block->element(element)[corners[corner]]; }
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
    class Builder
    {
    public:
      Builder(const RawMesh &raw, const bool curved)
          : raw(raw)
          , curved(curved && raw.degree > 1)
          , cell_lattice(lattice(dim, raw.degree))
          , centre_table(tabulate(raw.degree, lattice_points(dim, 0)))
          , test(dim, raw.degree)
      {
      }

      Draft<dim> build()
      {
        for (const RawMesh::Block &block : raw.blocks)
          if (block.dimension == dim)
            split(block);
        check_coordinates();
        remove_repeats();
        for (Simplex<dim> &cell : cells)
          orient(cell);
        find_boundary();
        attach_groups();
        fill_domain();
        return std::move(draft);
      }

    private:
      Point<dim> position(const int point) const { return raw.points[point].head<dim>(); }

      std::string describe(const RawMesh::Block &block, const std::size_t element) const
      {
        Point<3> centre = Point<3>::Zero();
        for (int v = 0; v < block.n_vertices; ++v)
          centre += raw.points[block.element(element)[v]] / block.n_vertices;
        return "element " + std::to_string(block.labels[element]) + " at " +
               position_text(centre.head<dim>());
      }

      std::string describe(const Simplex<dim> &cell) const
      {
        return describe(*cell.block, cell.element);
      }

      /// The edges from the first vertex, as columns.
      Tensor<dim> edges(const Simplex<dim> &cell) const
      {
        Tensor<dim> result;
        for (int d = 0; d < dim; ++d)
          result.col(d) = position(cell.point(d + 1)) - position(cell.point(0));
        return result;
      }

      void split(const RawMesh::Block &block)
      {
        if (block.n_vertices > 4 && !block.labels.empty())
          throw InputError(describe(block, 0) +
                           " is a hexahedron, a prism or a pyramid. Mesh the " +
                           "volume with tetrahedra alone, or give a plane mesh or one that is " +
                           "one cell thick.");
        for (std::size_t element = 0; element < block.labels.size(); ++element)
          if constexpr (dim == 3)
            cells.push_back({&block, element, {{0, 1, 2, 3}}});
          else if (block.n_vertices == 3)
            cells.push_back({&block, element, {{0, 1, 2}}});
          else
            for (const Simplex<2> &half : halves(block, element))
              cells.push_back(half);
      }

      /// Cuts a quadrilateral along the shorter of the diagonals that lie within it.
      std::array<Simplex<dim>, 2> halves(const RawMesh::Block &block,
                                         const std::size_t element) const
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

      void check_coordinates()
      {
        const double level = raw.points[cells[0].point(0)][2];
        for (const Simplex<dim> &cell : cells)
          for (int node = 0; node < cell.block->n_nodes; ++node)
          {
            const Point<3> &point = raw.points[cell.block->element(cell.element)[node]];
            if (!point.allFinite() || point.cwiseAbs().maxCoeff() > largest_coordinate)
              throw InputError(describe(cell) + " has a coordinate that is not finite or beyond " +
                               "1e30. Make the mesh again.");
            if (dim == 2 && std::abs(point[2] - level) > largest_tilt * edges(cell).norm())
              throw InputError(
                  describe(cell) + " has the node " + position_text(point) +
                  ", out of the plane z = constant of the other cells. Put a 2D mesh " +
                  "in that plane; for a 3D one, mesh the volume and give it a group.");
          }
      }

      /// Format 2.2 lists a cell once for each of its groups. Any other repeat is a fault.
      void remove_repeats()
      {
        std::vector<Entry<dim + 1>> entries;
        for (const Simplex<dim> &cell : cells)
        {
          std::array<int, dim + 1> points{};
          for (int v = 0; v <= dim; ++v)
            points[v] = cell.point(v);
          entries.emplace_back(points, entries.size(), 0);
        }
        std::stable_sort(entries.begin(), entries.end());
        Indices repeats;
        std::size_t n_copies = 1;
        for (std::size_t i = 1; i < entries.size(); ++i)
          if (entries[i].points != entries[i - 1].points)
            n_copies = 1;
          else
          {
            const Simplex<dim> &first = cells[entries[i - 1].cell];
            const Simplex<dim> &second = cells[entries[i].cell];
            n_copies = first.block->groups == second.block->groups ? n_copies + 1 : 1;
            if (n_copies > std::max<std::size_t>(1, second.block->groups.size()))
              throw InputError(describe(second) + " is a duplicate of element " +
                               std::to_string(first.block->labels[first.element]) +
                               ". Remove one of them.");
            repeats.push_back(entries[i].cell);
          }
        for (const int cell : repeats)
          cells[cell].block = nullptr;
        const auto is_repeat = [](const Simplex<dim> &cell) { return cell.block == nullptr; };
        cells.erase(std::remove_if(cells.begin(), cells.end(), is_repeat), cells.end());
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
            nodes.row(local) += block.weights[grid_point * block.n_nodes + node] *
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
            faces.emplace_back(face_points(cells[cell], face), cell, face);
        std::stable_sort(faces.begin(), faces.end());
        for (auto first = faces.begin(), next = first; first != faces.end(); first = next)
        {
          while (++next != faces.end() && next->points == first->points)
            for (auto other = first; other != next; ++other)
              if (other->is_odd == next->is_odd)
                throw InputError(describe(cells[other->cell]) + " and " +
                                 describe(cells[next->cell]) +
                                 " overlap: the mesh is folded there. Mesh that region again.");
          if (next - first == 1)
            boundary.push_back(*first);
        }

        for (const Entry<dim> &entry : boundary)
        {
          BoundaryFace<dim> &face = draft.boundary.emplace_back();
          face.vertices = face_points(cells[entry.cell], entry.face);
          const Matrix nodes = nodes_of(cells[entry.cell]);
          for (const int local : face_lattice(raw.degree, outward[entry.face]))
            face.nodes.emplace_back(nodes.row(local));
        }
      }

      std::array<int, dim> face_points(const Simplex<dim> &cell, const int face) const
      {
        std::array<int, dim> points{};
        for (int v = 0; v < dim; ++v)
          points[v] = cell.point(outward[face][v]);
        return points;
      }

      void attach_groups()
      {
        draft.misplaced.resize(raw.groups.size());
        for (const RawMesh::Block &block : raw.blocks)
          for (std::size_t element = 0; block.dimension == dim - 1 && element < block.labels.size();
               ++element)
          {
            std::array<int, dim> points{};
            std::copy_n(block.element(element), dim, points.begin());
            const Entry<dim> key(points, 0, 0);
            const auto [found, end] = std::equal_range(boundary.begin(), boundary.end(), key);
            if (found == end || block.n_vertices != dim)
            {
              note_misplaced(block, element, key);
              continue;
            }
            BoundaryFace<dim> &face = draft.boundary[found - boundary.begin()];
            face.groups.insert(face.groups.end(), block.groups.begin(), block.groups.end());
            face.block = static_cast<int>(&block - raw.blocks.data());
          }
      }

      void note_misplaced(const RawMesh::Block &block, const std::size_t element,
                          const Entry<dim> &key)
      {
        const bool is_inner =
            block.n_vertices == dim && std::binary_search(faces.begin(), faces.end(), key);
        // Stray lines are often what a drawing was constructed with; stray areas are not.
        if (dim == 3 && !is_inner)
          throw InputError("mixed dimensions: the 2D " + describe(block, element) +
                           " is no face of a tetrahedron, such as " + describe(cells[0]) +
                           ". Keep the cells of one dimension.");
        for (const int group : block.groups)
          if (draft.misplaced[group].empty())
            draft.misplaced[group] = describe(block, element) +
                                     (is_inner ? " lies between two cells" : " borders no cell");
      }

      /// Numbers the vertices in the order of the file, leaving out all other points.
      void fill_domain()
      {
        Domain<dim> &domain = draft.domain;
        Indices numbers(raw.points.size(), -1);
        for (const Simplex<dim> &cell : cells)
          for (int v = 0; v <= dim; ++v)
            numbers[cell.point(v)] = 0;
        for (int point = 0; point < static_cast<int>(numbers.size()); ++point)
          if (numbers[point] == 0)
          {
            numbers[point] = static_cast<int>(domain.vertices.size());
            for (const double coordinate : domain.vertices.emplace_back(position(point)))
              draft.rounding.observe(coordinate);
          }
        for (BoundaryFace<dim> &face : draft.boundary)
          for (int &vertex : face.vertices)
            vertex = numbers[vertex];

        domain.curved_degree = curved ? raw.degree : 1;
        for (const Simplex<dim> &cell : cells)
        {
          std::array<int, dim + 1> &vertices = domain.cells.emplace_back();
          for (int v = 0; v <= dim; ++v)
            vertices[v] = numbers[cell.point(v)];
          if (curved)
            domain.curved_cells.push_back(nodes_of(cell));
        }
      }

      const RawMesh &raw;
      bool curved;
      std::vector<Indices> outward = outward_faces(dim);
      std::vector<LatticeIndex> cell_lattice;
      ShapeTable centre_table;
      ValidityTest test;
      std::vector<Simplex<dim>> cells;

      /// Both are sorted; `boundary` runs parallel to the draft's.
      std::vector<Entry<dim>> faces;
      std::vector<Entry<dim>> boundary;
      Draft<dim> draft;
    };
  } // namespace

  template <int dim>
  Point<dim> Draft<dim>::centre(const BoundaryFace<dim> &face) const
  {
    Point<dim> sum = Point<dim>::Zero();
    for (const int vertex : face.vertices)
      sum += domain.vertices[vertex];
    return sum / dim;
  }

  template <int dim>
  Point<dim> Draft<dim>::normal(const BoundaryFace<dim> &face) const
  {
    const auto edge = [&](const int v) -> Point<dim>
    { return domain.vertices[face.vertices[v]] - domain.vertices[face.vertices[0]]; };
    if constexpr (dim == 2)
      return Point<2>(edge(1)[1], -edge(1)[0]).normalized();
    else
      return edge(1).cross(edge(2)).normalized();
  }

  std::string position_text(const Vector &position)
  {
    std::ostringstream text;
    for (int d = 0; d < position.size(); ++d)
      text << (d == 0 ? "(" : ", ") << position[d] + 0.;
    return text.str() + ")";
  }

  template <int dim>
  Draft<dim> make_draft(const RawMesh &raw, const bool curved)
  {
    return Builder<dim>(raw, curved).build();
  }

  template struct Draft<2>;
  template struct Draft<3>;
  template Draft<2> make_draft(const RawMesh &, bool);
  template Draft<3> make_draft(const RawMesh &, bool);
} // namespace mdgice::internal
