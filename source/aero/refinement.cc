#include <mdgice/aero/refinement.h>

#include <algorithm>
#include "/tmp/knob.h"

namespace mdgice::internal
{
  namespace
  {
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
  } // namespace

  Marks mark_for_refinement(const SpineGrid &grid, const Solution<2> &solution,
                            const Vector &excess)
  {
    constexpr double inset = 1e-6;
    const SpineSampler sampler(grid, solution);
    Matrix along(grid.n_columns(), grid.n_layers());
    Matrix across = along;
    for (int column = 0; column < grid.n_columns(); ++column)
      for (int layer = 0; layer < grid.n_layers(); ++layer)
      {
        const auto on = [&](const double a, const double b, const double c, const double d)
        { return tail(sampler, solution.degree, {column + a, layer + b}, {column + c, layer + d}); };
        const double low = inset;
        const double high = 1 - inset;
        along(column, layer) = std::max(on(1e-3, low, 1 - 1e-3, low), on(1e-3, high, 1 - 1e-3, high));
        across(column, layer) = std::max(on(low, 1e-3, low, 1 - 1e-3), on(high, 1e-3, high, 1 - 1e-3));
      }
    if (knob("DEBUG", 0) > 1)
      for (int column = 0; column < grid.n_columns(); ++column)
      {
        printf("%2d s=%7.4f D=%.4f h1=%.1e e=%6.2f |", column, grid.spines().places[column + 1], sampler.height(column + 1, grid.n_layers()), sampler.height(column + 1, 1), excess[column]);
        for (int layer = 0; layer < grid.n_layers(); ++layer) printf("%4.0f", 1e4 * along(column, layer));
        printf(" |");
        for (int layer = 0; layer < grid.n_layers(); ++layer) printf("%4.0f", 1e4 * across(column, layer));
        printf("\n");
      }

    Marks marks = {std::vector<bool>(grid.n_columns()), std::vector<bool>(grid.n_layers())};
    const double threshold = std::max(knob("MARK", 0.6), knob("MARKSHARE", 0.15) * excess.maxCoeff());
    Vector layer_tails = Vector::Zero(grid.n_layers());
    double column_tail = 0;
    for (int column = 0; column < grid.n_columns(); ++column)
      if (excess[column] > threshold)
      {
        layer_tails = layer_tails.cwiseMax(across.row(column).transpose());
        column_tail = std::max(column_tail, along.row(column).maxCoeff());
        marks.columns[column] = along.row(column).maxCoeff() > knob("ANISO", 0.3) * across.row(column).maxCoeff();
      }
    for (int layer = 0; layer < grid.n_layers(); ++layer)
      marks.layers[layer] = layer_tails[layer] > 0.5 * std::max(layer_tails.maxCoeff(), column_tail);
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
    const auto heights = [&](const double column)
    {
      // The lower half of a layer holds the steeper gradients.
      constexpr double lower_share = 0.45;
      std::vector<double> edges = {0};
      for (int layer = 0; layer < grid.n_layers(); ++layer)
      {
        const double top = sampler.height(coarse(column), layer + 1);
        if (marks.layers[layer])
          edges.push_back(edges.back() + lower_share * (top - edges.back()));
        edges.push_back(top);
      }
      return Vector(Eigen::Map<Vector>(edges.data(), fine.n_layers() + 1));
    };
    return fine.make_solution(
        degree, solution.mesh->geometry_degree(), heights,
        [&](const double column, const double height)
        { return sampler.fields(coarse(column), sampler.layer_at(coarse(column), height)); });
  }
} // namespace mdgice::internal
