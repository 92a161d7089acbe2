#include <mdgice/fe/lattice.h>
#include <mdgice/problems/blunt_body/fitted/refinement.h>

namespace mdgice::internal
{
  namespace
  {
    /// What has this fraction of the largest roughness is divided too.
    constexpr double rough_fraction = 0.5;

    /// Of the temperature along a line that the case asks for.
    constexpr double profile_accuracy = 0.02;

    double highest_difference(Matrix values)
    {
      for (Eigen::Index n = values.cols() - 1; n > 0; --n)
        values = Matrix(values.rightCols(n) - values.leftCols(n));
      return values.lpNorm<Eigen::Infinity>();
    }

    /// The amplitude of the last Chebyshev polynomial in evenly spaced values.
    double highest_mode(const Matrix &values)
    {
      const auto degree = double(values.cols() - 1);
      return 2 * highest_difference(values) * std::pow(degree / 4, degree) /
             std::tgamma(degree + 1);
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

    /// Also marks the columns that would be over three times as long as a neighbour.
    void grade(const GridLines &grid_lines, std::vector<bool> &marked)
    {
      const auto length = [&](const int column)
      {
        return (grid_lines.arc_lengths[column + 1] - grid_lines.arc_lengths[column]) /
               (marked[column] ? 2 : 1);
      };
      const auto follow = [&](const int column, const int neighbour)
      {
        if (marked[neighbour] && length(column) > 3 * length(neighbour))
          marked[column] = true;
      };
      for (int column = 1; column < grid_lines.n_columns(); ++column)
        follow(column, column - 1);
      for (int column = grid_lines.n_columns() - 2; column >= 0; --column)
        follow(column, column + 1);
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
  Roughness::Roughness(const ShockLayer<dim> &layer, const bool resolves_profiles)
      : plan(layer.plan())
      , reported_edges(layer.reported_edges())
      , along(Matrix::Zero(plan.grid_lines.n_columns(), plan.n_layers()))
      , across(along)
      , around(along)
      , profile_ratios(Vector::Zero(plan.n_layers()))
  {
    const StackGrid<dim> &grid = layer.grid();
    for (int to = 1; to <= dim; ++to)
      for (int from = 0; from < to; ++from)
      {
        const Indices nodes = edge_nodes(dim, layer.solution().degree, from, to);
        for (int cell = 0; cell < grid.n_cells(); ++cell)
        {
          const WallFacet<dim> &facet = grid.facet_of(cell);
          const auto first = grid.corners(cell)[from];
          const auto second = grid.corners(cell)[to];
          if (first.layer != second.layer && first.corner != second.corner)
            continue;
          const bool is_in_ring = facet.corners[first.corner][0] == facet.corners[second.corner][0];
          Matrix &direction = first.layer != second.layer ? across : is_in_ring ? around : along;
          double &entry = direction(facet.column, grid.layer_of(cell));
          const Matrix values = layer.solution().cell_fields(cell)(Eigen::all, nodes);
          entry = std::max(entry, highest_difference(values));
          if (double &ratio = profile_ratios[grid.layer_of(cell)];
              resolves_profiles && &direction == &across && facet.column >= reported_edges.first &&
              facet.column < reported_edges.second)
            ratio = std::max(ratio, highest_mode(values.row(dim + 1)) / profile_accuracy);
        }
      }
  }

  Matrix Roughness::reported() const
  {
    const auto [first, last] = reported_edges;
    return along.cwiseMax(across).cwiseMax(around).middleRows(first, last - first);
  }

  /// A jump within a cell gives up to three times its height, so this is one of a few percent.
  bool Roughness::is_smooth() const
  {
    return reported().maxCoeff() < 0.2;
  }

  /// Columns are cheap and local, and layers run along the whole wall. So a column is halved
  /// whatever its roughness, but its layers only if they are clearly the rougher. The exception is
  /// the nose, where the gas is slow, and a shorter column would only make the layers' error count
  /// for more.
  void Roughness::mark_column(const int column, Marks &marks) const
  {
    constexpr double layer_margin = 2;
    constexpr double nose_margin = 10;
    const int first = std::max(0, column - 1);
    const double of_columns =
        along.middleRows(first, std::min(plan.grid_lines.n_columns(), column + 2) - first)
            .maxCoeff();
    const double of_layers = across.row(column).maxCoeff();
    const bool is_at_nose = column == plan.grid_lines.nose || column + 1 == plan.grid_lines.nose;
    marks.columns[column] = !is_at_nose || of_layers < nose_margin * of_columns;
    marks.slices = marks.slices || around.row(column).maxCoeff() > of_columns;
    for (int layer = 0; layer < plan.n_layers(); ++layer)
      if (across(column, layer) > std::max(rough_fraction * of_layers, layer_margin * of_columns))
        marks.layers[layer] = true;
  }

  void Roughness::mark_roughest(Marks &marks) const
  {
    const Matrix rough = reported();
    const double least = rough_fraction * rough.maxCoeff();
    for (int row = 0; row < rough.rows(); ++row)
      for (int layer = 0; layer < rough.cols(); ++layer)
        if (rough(row, layer) > least)
          marks.columns[reported_edges.first + row] = marks.layers[layer] = true;
  }

  LayerPlan Roughness::refined_plan(const Vector &error_ratio, const bool loses_momentum) const
  {
    Marks marks = {std::vector<bool>(plan.grid_lines.n_columns()),
                   std::vector<bool>(plan.n_layers())};
    for (int column = 0; column < error_ratio.size(); ++column)
      if (error_ratio[column] > 1)
        mark_column(column, marks);
    for (int layer = 0; layer < plan.n_layers(); ++layer)
      marks.layers[layer] = marks.layers[layer] || profile_ratios[layer] > 1;
    if (loses_momentum)
      mark_roughest(marks);
    grade(plan.grid_lines, marks.columns);
    return {plan.grid_lines.split(marks.columns),
            halved(halved(plan.fractions, marks.columns).transpose(), marks.layers).transpose(),
            plan.n_slices + (marks.slices ? (plan.n_slices + 1) / 2 : 0)};
  }

  template Roughness::Roughness(const ShockLayer<2> &, bool);
  template Roughness::Roughness(const ShockLayer<3> &, bool);
} // namespace mdgice::internal
