#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/mesh/polyline.h>
#include <mdgice/meshing/meridian_sampler.h>
#include <mdgice/meshing/structured_grid.h>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    /// Many nodes share a spine, whose heights are then found once.
    LayerHeights remembering(LayerHeights heights)
    {
      return [heights = std::move(heights),
              known = std::map<double, Vector>()](const double column) mutable
      {
        const auto [entry, is_new] = known.try_emplace(column);
        if (is_new)
          entry->second = heights(column);
        return entry->second;
      };
    }
  } // namespace

  double height_at(const Vector &edges, const double layer)
  {
    const auto below = std::min(static_cast<Eigen::Index>(layer), edges.size() - 2);
    return edges[below] + (layer - double(below)) * (edges[below + 1] - edges[below]);
  }

  SpineGrid::SpineGrid(std::shared_ptr<const WallCurve> wall, Spines spines, const int n_layers)
      : curve(std::move(wall))
      , columns(std::move(spines))
      , layers(n_layers)
  {
  }

  Point<2> SpineGrid::position(const double column, const double height) const
  {
    Point<2> point = curve->at(columns.place(column)).point + height * columns.direction(column);
    if (column == 0 && curve->body().axisymmetric)
      point[1] = 0;
    return point;
  }

  Matrix SpineGrid::coordinates(const Mesh<2> &mesh, const int cell, const int degree) const
  {
    const std::array<int, 3> &vertices = mesh.domain().cells[cell];
    Matrix result = Matrix::Zero(lattice_size(2, degree), 2);
    int row = 0;
    for (const LatticeIndex &node : lattice(2, degree))
    {
      for (int corner = 0; corner < 3; ++corner)
      {
        const auto [layer, column] = std::div(vertices[corner], n_columns() + 1);
        result.row(row) += node[corner] * Point<2>(column, layer);
      }
      ++row;
    }
    return result / degree;
  }

  Domain<2> SpineGrid::make_domain(const LayerHeights &heights) const
  {
    using Side = StructuredGrid::Side;
    const auto mapping = [&](const double column, const double layer)
    { return position(column, height_at(heights(column), layer)); };
    // The diagonals on either side of the nose mirror each other.
    StructuredGrid block(n_columns(), layers, mapping, columns.nose);
    block.curve(mapping);

    const Body &body = curve->body();
    const auto edge = [&](const double place) { return columns.edge_at(place); };
    const auto spine = [&](const int column)
    { return make_plane<2>(position(column, 0), perpendicular(columns.direction(column))); };
    for (int piece = 0; piece < curve->n_pieces(); ++piece)
      if (edge(curve->start(piece)) < edge(curve->end(piece)))
        block.add_patch(Side::first_j, "wall", BoundaryKind::wall, body.pieces[piece].shape,
                        edge(curve->start(piece)), edge(curve->end(piece)));
    block.add_patch(Side::last_j, "shock", BoundaryKind::shock, make_unknown_shape<2>());
    block.add_patch(Side::first_i, body.axisymmetric ? "symmetry" : "outflow",
                    body.axisymmetric ? BoundaryKind::symmetry : BoundaryKind::outflow, spine(0));
    block.add_patch(Side::last_i, "outflow", BoundaryKind::outflow, spine(n_columns()));
    return block.domain;
  }

  Solution<2> SpineGrid::make_solution(const int degree, const int geometry_degree,
                                       const LayerHeights &layer_heights,
                                       const SpineFields &fields) const
  {
    const LayerHeights heights = remembering(layer_heights);
    const auto mesh = std::make_shared<Mesh<2>>(make_domain(heights), geometry_degree);
    const int n_nodes = lattice_size(2, degree);
    Solution<2> solution = {mesh, degree, Matrix(fields(0, 0).size(), n_nodes * n_cells()),
                            Matrix(mesh->n_nodes(), 2)};
    const Matrix to_fields = tabulate(geometry_degree, lattice_points(2, degree)).values;
    for (int cell = 0; cell < n_cells(); ++cell)
    {
      const Matrix nodes = coordinates(*mesh, cell, geometry_degree);
      Vector node_heights(nodes.rows());
      for (int node = 0; node < nodes.rows(); ++node)
      {
        node_heights[node] = height_at(heights(nodes(node, 0)), nodes(node, 1));
        solution.nodes.row(mesh->cell_nodes(cell)[node]) =
            position(nodes(node, 0), node_heights[node]);
      }
      const Matrix points = coordinates(*mesh, cell, degree);
      for (int point = 0; point < n_nodes; ++point)
        solution.fields.col(cell * n_nodes + point) =
            fields(points(point, 0), std::max(0., to_fields.row(point).dot(node_heights)));
    }
    return solution;
  }

  Solution<2> SpineGrid::make_solution(const int degree, const int geometry_degree,
                                       const LayerHeights &heights, const int n_fields) const
  {
    return make_solution(degree, geometry_degree, heights,
                         [&](double /*column*/, double /*height*/)
                         { return Vector::Zero(n_fields); });
  }

  Solution<2> SpineGrid::part(const Solution<2> &solution, const int first, const int last,
                              std::shared_ptr<const Mesh<2>> mesh) const
  {
    const SpineGrid kept = with({{&columns.places[first], &columns.places[last] + 1},
                                 {&columns.angles[first], &columns.angles[last] + 1},
                                 columns.nose - first},
                                layers);
    if (!mesh)
    {
      const SpineSampler sampler(*this, solution);
      mesh = std::make_shared<Mesh<2>>(
          kept.make_domain(
              remembering([&](const double column) { return sampler.heights(column + first); })),
          solution.mesh->geometry_degree());
    }
    const Eigen::Index n = solution.nodes_per_cell();
    Solution<2> result = {mesh, solution.degree, Matrix(solution.fields.rows(), n * kept.n_cells()),
                          Matrix(mesh->n_nodes(), 2)};
    for (int cell = 0; cell < kept.n_cells(); ++cell)
    {
      const int own =
          2 * (kept.layer_of(cell) * n_columns() + kept.column_of(cell) + first) + cell % 2;
      result.fields.middleCols(cell * n, n) = solution.cell_fields(own);
      result.nodes(mesh->cell_nodes(cell), Eigen::all) = solution.cell_nodes(own);
    }
    return result;
  }

  Matrix SpineGrid::node_directions(const Mesh<2> &mesh) const
  {
    Matrix directions = Matrix::Zero(mesh.n_nodes(), 2);
    for (int cell = 0; cell < n_cells(); ++cell)
    {
      const Matrix nodes = coordinates(mesh, cell, mesh.geometry_degree());
      for (int node = 0; node < nodes.rows(); ++node)
        if (nodes(node, 1) > 0)
          directions.row(mesh.cell_nodes(cell)[node]) = columns.direction(nodes(node, 0));
    }
    return directions;
  }
} // namespace mdgice::internal
