#include <mdgice/fe/lattice.h>
#include <mdgice/problems/blunt_body/refinement.h>

#include <iostream>

namespace mdgice::internal
{
  namespace
  {
    double knob(const char *name, double value) { return getenv(name) ? atof(getenv(name)) : value; }

    /// The largest p-th difference of the state on the cells' edges, for each column (a row) and
    /// layer. It measures the highest mode, and so the error of the degree below. The state's
    /// variables are logarithms and velocities over the freestream's, so it is relative.
    struct Roughness
    {
      Matrix along;
      Matrix across;
      Matrix around;
    };

    double highest_difference(Matrix values)
    {
      for (Eigen::Index n = values.cols() - 1; n > 0; --n)
        values = Matrix(values.rightCols(n) - values.leftCols(n));
      return values.lpNorm<Eigen::Infinity>();
    }

    /// A cell's nodes on the edge between two of its vertices, in order.
    Indices edge_nodes(const int dim, const int degree, const int from, const int to)
    {
      const std::vector<LatticeIndex> nodes = lattice(dim, degree);
      Indices result(degree + 1);
      for (int node = 0; node < static_cast<int>(nodes.size()); ++node)
        if (nodes[node][from] + nodes[node][to] == degree)
          result[nodes[node][to]] = node;
      return result;
    }

    template <int dim>
    Roughness measure_roughness(const ShockLayer<dim> &layer)
    {
      const StackGrid<dim> &grid = layer.grid();
      const Matrix zeros = Matrix::Zero(layer.plan().spines.n_columns(), grid.n_layers());
      Roughness result = {zeros, zeros, zeros};
      for (int to = 1; to <= dim; ++to)
        for (int from = 0; from < to; ++from)
        {
          const Indices nodes = edge_nodes(dim, layer.solution().degree, from, to);
          for (int cell = 0; cell < grid.n_cells(); ++cell)
          {
            const WallFacet<dim> &facet = grid.facet_of(cell);
            const auto first = grid.corners(cell)[from];
            const auto second = grid.corners(cell)[to];
            const Point<2> step = facet.corners[second.corner] - facet.corners[first.corner];
            if (first.layer != second.layer && first.corner != second.corner)
              continue;
            Matrix &direction = first.corner == second.corner ? result.across
                                : step[0] == 0                ? result.around
                                                              : result.along;
            double &entry = direction(facet.column, grid.layer_of(cell));
            entry = std::max(
                entry, highest_difference(layer.solution().cell_fields(cell)(Eigen::all, nodes)));
          }
        }
      return result;
    }

    /// With a row added halfway after each marked one.
    Matrix halved(const Matrix &rows, const std::vector<bool> &marked)
    {
      Matrix result(rows.rows() + std::count(marked.begin(), marked.end(), true), rows.cols());
      Eigen::Index next = 0;
      for (Eigen::Index row = 0; row < rows.rows(); ++row)
      {
        result.row(next++) = rows.row(row);
        if (row + 1 < rows.rows() && marked[row])
          result.row(next++) = (rows.row(row) + rows.row(row + 1)) / 2;
      }
      return result;
    }
  } // namespace

  template <int dim>
  LayerPlan refined_plan(const ShockLayer<dim> &layer, const Vector &excess)
  {
    const LayerPlan &plan = layer.plan();
    const auto [along, across, around] = measure_roughness(layer);
    if (getenv("DBG"))
    {
      Matrix all(excess.size(), 4 + across.cols());
      all << Vector::Map(plan.spines.places.data(), excess.size()), excess, along.rowwise().maxCoeff(), around.rowwise().maxCoeff(), across;
      std::cerr << all.format(Eigen::IOFormat(3)) << "\n";
    }
    std::vector<bool> columns(plan.spines.n_columns());
    std::vector<bool> layers(plan.n_layers());
    bool slices = false;
    for (int column = 0; column < plan.spines.n_columns(); ++column)
    {
      if (excess[column] <= knob("KT", 0.7))
        continue;
      const double rough = knob("KR", 0.5) * std::max({along.row(column).maxCoeff(),
                                     across.row(column).maxCoeff(), around.row(column).maxCoeff()});
      columns[column] = along.row(column).maxCoeff() > knob("KA", 0) * rough;
      slices = slices || around.row(column).maxCoeff() > rough;
      for (int index = 0; index < plan.n_layers(); ++index)
        layers[index] = layers[index] || across(column, index) > rough;
    }
    return {plan.spines.split(columns),
            halved(halved(plan.fractions, columns).transpose(), layers).transpose(),
            plan.n_slices + (slices ? (plan.n_slices + 1) / 2 : 0)};
  }

  template LayerPlan refined_plan(const ShockLayer<2> &, const Vector &);
  template LayerPlan refined_plan(const ShockLayer<3> &, const Vector &);
} // namespace mdgice::internal
