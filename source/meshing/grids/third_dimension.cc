#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/boundary_projection.h>
#include <mdgice/mesh/curving.h>
#include <mdgice/mesh/swept_shapes.h>
#include <mdgice/meshing/grids/prisms.h>
#include <mdgice/meshing/grids/third_dimension.h>

#include <algorithm>
#include <numeric>
#include <random>

namespace mdgice
{
  namespace
  {
    using namespace internal;

    /// In radians or nose radii.
    constexpr double round_off = 1e-9;

    /// A weight that counts only where all others are zero.
    constexpr double tie_breaker = 1e-100;

    /// A point in 3D: a Lagrange node of a triangle, and how far along z or round it lies.
    struct Origin
    {
      int node;
      double extent;
    };

    /// Cuts an extruded or revolved section into tetrahedra.
    class Slicer
    {
    public:
      struct Cell
      {
        int triangle;
        std::array<VertexCopy, 4> corners;
      };

      Slicer(const Domain<2> &section, const ThirdDimension &third)
          : section(section)
          , third(third)
          , turn(section.vertices.size())
      {
        std::iota(turn.begin(), turn.end(), 0);
        // The standard library's shuffle differs between systems.
        std::mt19937 generator(1);
        for (std::size_t last = turn.size(); third.irregular && last > 1; --last)
          std::swap(turn[last - 1], turn[generator() % last]);

        for (int vertex = 0; vertex < static_cast<int>(turn.size()); ++vertex)
        {
          first_copy.push_back(first_copy.back() + n_copies(vertex));
          turn[vertex] = is_on_axis(vertex) ? -1 : turn[vertex];
        }
        for (int triangle = 0; triangle < static_cast<int>(section.cells.size()); ++triangle)
          for (const std::array<VertexCopy, 4> &corners :
               sweep(section.cells[triangle], turn, third.n_slices))
            cells.push_back({triangle, corners});
      }

      /// With straight cells.
      Domain<3> domain() const
      {
        Domain<3> result;
        for (int vertex = 0; vertex < static_cast<int>(turn.size()); ++vertex)
          for (int slice = 0; slice < n_copies(vertex); ++slice)
            result.vertices.push_back(position(section.vertices[vertex], extent(slice)));
        for (const Cell &cell : cells)
          result.cells.push_back(numbers(cell.corners));
        for (const BoundaryPatch<2> &patch : section.patches)
          if (BoundaryPatch<3> side = side_patch(patch); !side.faces.empty())
            result.patches.push_back(std::move(side));
        if (!closes())
          add_ends(result.patches);
        return result;
      }

      /// For each Lagrange node of a cell.
      std::vector<Origin> origins(const Cell &cell, const int degree) const
      {
        const Indices bases = base_nodes(section.cells[cell.triangle], cell.corners, degree);
        std::vector<Origin> result;
        for (const LatticeIndex &node : lattice(3, degree))
        {
          double sum = 0;
          double weights = 0;
          for (int corner = 0; corner < 4; ++corner)
          {
            const auto [vertex, slice] = cell.corners[corner];
            // A node on the axis has no angle of its own, and takes the cell's mean.
            const double weight = is_on_axis(vertex) ? 0
                                  : node[corner] > 0 ? node[corner]
                                                     : tie_breaker;
            sum += weight * extent(slice);
            weights += weight;
          }
          result.push_back({bases[result.size()], sum / weights});
        }
        return result;
      }

      Point<3> position(const Point<2> &point, const double extent) const
      {
        return third.revolves ? revolve(point, extent) : Point<3>(point[0], point[1], extent);
      }

      std::vector<Cell> cells;

    private:
      bool closes() const { return third.revolves && third.sector > 2 * pi - round_off; }

      bool is_on_axis(const int vertex) const
      {
        return third.revolves && std::abs(section.vertices[vertex][1]) < round_off;
      }

      int n_copies(const int vertex) const
      {
        return is_on_axis(vertex) ? 1 : third.n_slices + (closes() ? 0 : 1);
      }

      double extent(const int slice) const
      {
        return (third.revolves ? third.sector : third.span) * slice / third.n_slices;
      }

      template <std::size_t size>
      std::array<int, size> numbers(const std::array<VertexCopy, size> &copies) const
      {
        return numbered(copies, [&](const VertexCopy &copy)
                        { return first_copy[copy.vertex] + copy.slice % n_copies(copy.vertex); });
      }

      BoundaryPatch<3> side_patch(const BoundaryPatch<2> &patch) const
      {
        BoundaryPatch<3> side = {patch.name,
                                 patch.kind,
                                 make_swept_shape(patch.shape, third.revolves),
                                 {},
                                 patch.frozen};
        for (const std::array<int, 2> &edge : patch.faces)
          for (const std::array<VertexCopy, 3> &face : sweep(edge, turn, third.n_slices))
            side.faces.push_back(numbers(face));
        return side;
      }

      void add_ends(std::vector<BoundaryPatch<3>> &patches) const
      {
        const bool is_one_plane = third.revolves && std::abs(third.sector - pi) < round_off;
        for (const int slice : {0, third.n_slices})
        {
          const Point<3> normal =
              third.revolves ? revolve({0, 1}, extent(slice) + pi / 2) : Point<3>::UnitZ();
          if (slice == 0 || !is_one_plane)
            patches.push_back({"symmetry",
                               BoundaryKind::symmetry,
                               make_plane<3>(position({0, 0}, extent(slice)), normal),
                               {}});
          for (const auto &[a, b, c] : section.cells)
            patches.back().faces.push_back(numbers<3>({{{a, slice}, {b, slice}, {c, slice}}}));
        }
      }

      const Domain<2> &section;
      ThirdDimension third;

      /// Each vertex's rank in the order of the moves, and the number of its first copy.
      Indices turn;
      Indices first_copy = {0};
    };

    /// Revolving is not smooth on the axis, where the heating peaks. The wall's nodes never
    /// move, so those within a face there are placed anew, between its edges.
    void smooth_wall_on_axis(const Mesh<3> &mesh, Matrix &nodes)
    {
      const Blending blend(2, mesh.geometry_degree());
      std::vector<bool> is_on_edge;
      for (const LatticeIndex &node : lattice(2, mesh.geometry_degree()))
        is_on_edge.push_back(node[0] * node[1] * node[2] == 0);
      for (const Face &face : mesh.faces())
      {
        const Indices own = mesh.face_nodes(face);
        const Matrix positions = nodes(own, Eigen::all);
        if (mesh.is_boundary(face, BoundaryKind::wall) &&
            positions.rightCols(2).rowwise().norm().minCoeff() < round_off)
          nodes(own, Eigen::all) = blend(positions, is_on_edge);
      }
      project_to_boundary(mesh, nodes);
    }

    Matrix lifted_nodes(const Slicer &slicer, const Mesh<3> &mesh, const Mesh<2> &section,
                        const Matrix &section_nodes, const bool revolves)
    {
      Matrix nodes(mesh.n_nodes(), 3);
      for (int index = 0; index < mesh.n_cells(); ++index)
      {
        const Slicer::Cell &cell = slicer.cells[index];
        const Indices &base = section.cell_nodes(cell.triangle);
        auto node = mesh.cell_nodes(index).begin();
        for (const Origin &origin : slicer.origins(cell, mesh.geometry_degree()))
          nodes.row(*node++) = slicer.position(section_nodes.row(base[origin.node]), origin.extent);
      }
      if (revolves)
        smooth_wall_on_axis(mesh, nodes);
      return nodes;
    }
  } // namespace

  Domain<3> make_solid(const Domain<2> &section, const ThirdDimension &third)
  {
    constexpr int degree = 4;
    const Slicer slicer(section, third);
    const Mesh<2> plane(section, degree);
    const Mesh<3> mesh(slicer.domain(), degree);
    const Matrix nodes = lifted_nodes(slicer, mesh, plane, initial_nodes(plane), third.revolves);
    Domain<3> result = mesh.domain();
    result.curved_degree = degree;
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      result.curved_cells.emplace_back(nodes(mesh.cell_nodes(cell), Eigen::all));
    return result;
  }

  Solution<3> internal::lift(const Solution<2> &section, const ThirdDimension &third,
                             const FieldLift &lift_fields)
  {
    const Mesh<2> &plane = *section.mesh;
    const Slicer slicer(plane.domain(), third);
    Solution<3> result;
    result.mesh =
        std::make_shared<Mesh<3>>(make_solid(plane.domain(), third), plane.geometry_degree());
    result.degree = section.degree;
    result.nodes = lifted_nodes(slicer, *result.mesh, plane, section.nodes, third.revolves);
    result.fields.resize(lift_fields(section.fields.col(0), 0).size(),
                         Eigen::Index(result.mesh->n_cells()) * lattice_size(3, result.degree));
    Eigen::Index column = 0;
    for (const Slicer::Cell &cell : slicer.cells)
      for (const Origin &origin : slicer.origins(cell, result.degree))
        result.fields.col(column++) =
            lift_fields(section.cell_fields(cell.triangle).col(origin.node),
                        third.revolves ? origin.extent : 0);
    return result;
  }
} // namespace mdgice
