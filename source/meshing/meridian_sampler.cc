#include <mdgice/base/roots.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/meshing/meridian_sampler.h>

#include <Eigen/LU>

namespace mdgice::internal
{
  /// Heights are interpolated rather than positions, since a boundary layer may be thinner than
  /// the error in the wall's shape.
  SpineSampler::SpineSampler(const SpineGrid &grid, const Solution<2> &solution)
      : MeridianSampler(grid)
      , solution(solution)
      , node_heights(solution.mesh->n_nodes())
  {
    const Mesh<2> &mesh = *solution.mesh;
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
    {
      const Matrix nodes = grid.coordinates(mesh, cell, mesh.geometry_degree());
      for (int local = 0; local < nodes.rows(); ++local)
      {
        const int node = mesh.cell_nodes(cell)[local];
        node_heights[node] =
            (Point<2>(solution.nodes.row(node)) - grid.position(nodes(local, 0), 0))
                .dot(grid.spines().direction(nodes(local, 0)));
      }
    }
  }

  std::pair<int, Matrix> SpineSampler::locate(const double column, const double layer) const
  {
    constexpr double round_off = 1e-12;
    const int first =
        2 * (std::min(static_cast<int>(layer), grid().n_layers() - 1) * grid().n_columns() +
             std::min(static_cast<int>(column), grid().n_columns() - 1));
    for (int cell = first;; ++cell)
    {
      const Matrix corners = grid().coordinates(*solution.mesh, cell, 1);
      const Tensor<2> edges = (corners.bottomRows(2).rowwise() - corners.row(0)).transpose();
      const Point<2> point = edges.inverse() * (Point<2>(column, layer) - Point<2>(corners.row(0)));
      if (cell > first || (point.minCoeff() > -round_off && point.sum() < 1 + round_off))
        return {cell, point.transpose()};
    }
  }

  double SpineSampler::height(const double column, const double layer) const
  {
    const auto [cell, point] = locate(column, layer);
    const Mesh<2> &mesh = *solution.mesh;
    return tabulate(mesh.geometry_degree(), point)
        .values.row(0)
        .dot(node_heights(mesh.cell_nodes(cell)));
  }

  Vector MeridianSampler::heights(const double column) const
  {
    Vector edges = Vector::Zero(grid().n_layers() + 1);
    for (int layer = 1; layer < edges.size(); ++layer)
      edges[layer] = height(column, layer);
    return edges;
  }

  Vector SpineSampler::fields(const double column, const double layer) const
  {
    const auto [cell, point] = locate(column, layer);
    return solution.cell_fields(cell).lazyProduct(
        tabulate(solution.degree, point).values.row(0).transpose());
  }

  double MeridianSampler::layer_at(const double column, const double height) const
  {
    return rising_root([&](const double layer) { return this->height(column, layer) - height; }, 0,
                       grid().n_layers());
  }
} // namespace mdgice::internal
