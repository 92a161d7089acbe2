#include <mdgice/aero/refinement.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// A column is marked from this share of the allowed error on, since its neighbours' refinement
    /// moves it; but not if it holds much less than the worst one, which may be its cause.
    constexpr double marked_excess = 0.6;
    constexpr double marked_share_of_worst = 0.15;

    /// Columns are cheap and local, so they are halved even if the layers' tails are larger.
    constexpr double column_tail_share = 0.3;
    constexpr double layer_tail_share = 0.5;

    /// From this excess on, the cause is sought upstream too, in columns with such a share of the
    /// marked ones' tail.
    constexpr double far_reaching_excess = 3;
    constexpr double upstream_tail_share = 0.7;

    /// Each layer's thickness, a row for each edge of a column. The solver leaves pinched and bent
    /// layers, whose halves might fold; these are averaged with their neighbours.
    Matrix smooth_thicknesses(const MeridianSampler &sampler)
    {
      const SpineGrid &grid = sampler.grid();
      constexpr double least_share_of_height = 0.08;
      const int n = grid.n_layers();
      Matrix smooth(grid.n_columns() + 1, n);
      for (int edge = 0; edge < smooth.rows(); ++edge)
      {
        const Vector heights = sampler.heights(edge);
        const Vector rough =
            (heights.tail(n) - heights.head(n)).cwiseMax(least_share_of_height * heights.head(n));
        smooth.row(edge) = rough;
        for (int layer = 1; layer + 1 < n; ++layer)
          smooth(edge, layer) =
              std::sqrt(rough[layer] * std::sqrt(rough[layer - 1] * rough[layer + 1]));
        smooth.row(edge) *= heights[n] / smooth.row(edge).sum();
      }
      return smooth;
    }
  } // namespace

  bool Marks::any() const
  {
    const auto has_mark = [](const std::vector<bool> &list)
    { return std::find(list.begin(), list.end(), true) != list.end(); };
    return slices || has_mark(columns) || has_mark(layers);
  }

  double chebyshev_tail(const int degree, const std::function<Vector(double)> &function)
  {
    Vector sum = function(0) / 2;
    for (int node = 1; node <= degree; ++node)
      sum += (node % 2 == 0 ? 1 : -1) * (node == degree ? 0.5 : 1) *
             function((1 - std::cos(pi * node / degree)) / 2);
    return sum.lpNorm<Eigen::Infinity>() / degree;
  }

  Tails measure_tails(const MeridianSampler &sampler, const int degree, const int n_states)
  {
    const auto states = [&](const double column, const double layer) -> Vector
    { return sampler.fields(column, layer).head(n_states); };
    // Lines run just inside the cells' edges, and end further inside, so that each is in one cell.
    constexpr double inset = 1e-6;
    constexpr double end = 1e-3;
    const Matrix zeros = Matrix::Zero(sampler.grid().n_columns(), sampler.grid().n_layers());
    Tails tails = {zeros, zeros};
    for (int column = 0; column < zeros.rows(); ++column)
      for (int layer = 0; layer < zeros.cols(); ++layer)
        for (const double side : {inset, 1 - inset})
        {
          const auto inside = [&](const double share) { return end + (1 - 2 * end) * share; };
          const auto along = [&](const double share)
          { return states(column + inside(share), layer + side); };
          const auto across = [&](const double share)
          { return states(column + side, layer + inside(share)); };
          tails.along(column, layer) =
              std::max(tails.along(column, layer), chebyshev_tail(degree, along));
          tails.across(column, layer) =
              std::max(tails.across(column, layer), chebyshev_tail(degree, across));
        }
    return tails;
  }

  Marks mark_for_refinement(const SpineGrid &grid, const Tails &tails, const Vector &excess)
  {
    const auto &[along, across] = tails;
    Marks marks = {std::vector<bool>(grid.n_columns()), std::vector<bool>(grid.n_layers())};
    const double threshold = std::max(marked_excess, marked_share_of_worst * excess.maxCoeff());
    Vector layer_tails = Vector::Zero(grid.n_layers());
    double column_tail = 0;
    for (int column = 0; column < grid.n_columns(); ++column)
      if (excess[column] > threshold)
      {
        layer_tails = layer_tails.cwiseMax(across.row(column).transpose());
        column_tail = std::max(column_tail, along.row(column).maxCoeff());
        marks.columns[column] =
            along.row(column).maxCoeff() > column_tail_share * across.row(column).maxCoeff();
      }
    const int nose = grid.spines().nose;
    for (int column = 0; column < grid.n_columns(); ++column)
    {
      const double downstream = column < nose ? excess.head(column + 1).maxCoeff()
                                              : excess.tail(grid.n_columns() - column).maxCoeff();
      if (downstream > std::max(threshold, far_reaching_excess) &&
          along.row(column).maxCoeff() > upstream_tail_share * column_tail)
        marks.columns[column] = true;
    }
    marks.largest_tail = std::max(layer_tails.maxCoeff(), column_tail);
    for (int layer = 0; layer < grid.n_layers(); ++layer)
      marks.layers[layer] = layer_tails[layer] > layer_tail_share * marks.largest_tail;
    return marks;
  }

  SpineGrid refined_grid(const SpineGrid &grid, const Marks &marks)
  {
    const auto added = static_cast<int>(std::count(marks.layers.begin(), marks.layers.end(), true));
    return grid.with(grid.spines().split(marks.columns), grid.n_layers() + added);
  }

  RefinedMeridian::RefinedMeridian(const MeridianSampler &sampler, Marks marks)
      : sampler(sampler)
      , marks(std::move(marks))
      , fine(refined_grid(sampler.grid(), this->marks))
      , thicknesses(smooth_thicknesses(sampler))
  {
  }

  double RefinedMeridian::coarse_column(const double column) const
  {
    return sampler.grid().spines().column_at(fine.spines().place(column));
  }

  Vector RefinedMeridian::heights(const double column) const
  {
    // The lower half of a layer holds the steeper gradients.
    constexpr double lower_share = 0.45;
    const double place = coarse_column(column);
    const int left = std::min(static_cast<int>(place), sampler.grid().n_columns() - 1);
    Vector own = thicknesses.row(left) +
                 (place - left) * (thicknesses.row(left + 1) - thicknesses.row(left));
    own *= sampler.height(place, sampler.grid().n_layers()) / own.sum();
    std::vector<double> edges = {0};
    for (int layer = 0; layer < own.size(); ++layer)
    {
      const double bottom = edges.back();
      if (marks.layers[layer])
        edges.push_back(bottom + lower_share * own[layer]);
      edges.push_back(bottom + own[layer]);
    }
    return Eigen::Map<Vector>(edges.data(), fine.n_layers() + 1);
  }

  Vector RefinedMeridian::fields(const double column, const double height) const
  {
    const double place = coarse_column(column);
    return sampler.fields(place, sampler.layer_at(place, height));
  }
} // namespace mdgice::internal
