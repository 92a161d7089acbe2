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

    /// The amplitude of the highest Chebyshev mode in the state along a line of the grid. The
    /// state's variables are logarithms and velocities over the freestream's, so it is relative.
    double tail(const SpineSampler &sampler, const int degree, const Point<2> &from,
                const Point<2> &to)
    {
      constexpr int n_states = 4;
      Vector sum = Vector::Zero(n_states);
      for (int node = 0; node <= degree; ++node)
      {
        const Point<2> point = from + (to - from) * (1 - std::cos(pi * node / degree)) / 2;
        sum += (node % 2 == 0 ? 1 : -1) * (node % degree == 0 ? 0.5 : 1) *
               sampler.fields(point[0], point[1]).head(n_states);
      }
      return sum.lpNorm<Eigen::Infinity>() / degree;
    }

    /// Each layer's thickness, a row for each edge of a column. The solver leaves pinched and bent
    /// layers, whose halves might fold; these are averaged with their neighbours.
    Matrix smooth_thicknesses(const SpineGrid &grid, const SpineSampler &sampler)
    {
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

  Marks mark_for_refinement(const SpineGrid &grid, const Solution<2> &solution,
                            const Vector &excess)
  {
    // Lines run just inside a cell's edges, and end further inside, so that each is in one
    // triangle.
    constexpr double side = 1e-6;
    constexpr double end = 1e-3;
    const SpineSampler sampler(grid, solution);
    Matrix along(grid.n_columns(), grid.n_layers());
    Matrix across = along;
    for (int column = 0; column < grid.n_columns(); ++column)
      for (int layer = 0; layer < grid.n_layers(); ++layer)
      {
        const auto on = [&](const double a, const double b, const double c, const double d) {
          return tail(sampler, solution.degree, {column + a, layer + b}, {column + c, layer + d});
        };
        along(column, layer) =
            std::max(on(end, side, 1 - end, side), on(end, 1 - side, 1 - end, 1 - side));
        across(column, layer) =
            std::max(on(side, end, side, 1 - end), on(1 - side, end, 1 - side, 1 - end));
      }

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
    for (int layer = 0; layer < grid.n_layers(); ++layer)
      marks.layers[layer] =
          layer_tails[layer] > layer_tail_share * std::max(layer_tails.maxCoeff(), column_tail);
    return marks;
  }

  SpineGrid refined_grid(const SpineGrid &grid, const Marks &marks)
  {
    const auto added = static_cast<int>(std::count(marks.layers.begin(), marks.layers.end(), true));
    return grid.with(grid.spines().split(marks.columns), grid.n_layers() + added);
  }

  Solution<2> refined_solution(const SpineGrid &grid, const Solution<2> &solution,
                               const Marks &marks, const int degree)
  {
    const SpineGrid fine = refined_grid(grid, marks);
    const SpineSampler sampler(grid, solution);
    const auto coarse = [&](const double column)
    { return grid.spines().column_at(fine.spines().place(column)); };
    const Matrix smooth = smooth_thicknesses(grid, sampler);
    const auto heights = [&](const double column)
    {
      // The lower half of a layer holds the steeper gradients.
      constexpr double lower_share = 0.45;
      const double place = coarse(column);
      const int left = std::min(static_cast<int>(place), grid.n_columns() - 1);
      Vector thicknesses =
          smooth.row(left) + (place - left) * (smooth.row(left + 1) - smooth.row(left));
      thicknesses *= sampler.height(place, grid.n_layers()) / thicknesses.sum();
      std::vector<double> edges = {0};
      for (int layer = 0; layer < grid.n_layers(); ++layer)
      {
        const double bottom = edges.back();
        if (marks.layers[layer])
          edges.push_back(bottom + lower_share * thicknesses[layer]);
        edges.push_back(bottom + thicknesses[layer]);
      }
      return Vector(Eigen::Map<Vector>(edges.data(), fine.n_layers() + 1));
    };
    return fine.make_solution(
        degree, solution.mesh->geometry_degree(), heights,
        [&](const double column, const double height)
        { return sampler.fields(coarse(column), sampler.layer_at(coarse(column), height)); });
  }
} // namespace mdgice::internal
