#include <mdgice/problems/blunt_body/grid/ring_grid.h>

#include <Eigen/LU>

#include <algorithm>
#include <cmath>

namespace mdgice::internal
{
  namespace
  {
    Point<2> on_circle(const double angle)
    {
      return {std::cos(angle), std::sin(angle)};
    }

    /// Maps a triangle at the nose to a sector of the unit circle between the angles -`half` and
    /// `half`. The arc's bulge fades smoothly towards the other two edges.
    Point<2> in_sector(const double half, const Point<2> &weights)
    {
      constexpr double round_off = 1e-12;
      const auto straight = [&](const Point<2> &fractions) -> Point<2>
      { return fractions[0] * on_circle(-half) + fractions[1] * on_circle(half); };
      const double fraction = (1 + weights[1] - weights[0]) / 2;
      if (std::abs(fraction * (1 - fraction)) < round_off)
        return straight(weights);
      const Point<2> bulge =
          on_circle((2 * fraction - 1) * half) - straight({1 - fraction, fraction});
      return straight(weights) + weights.prod() / (fraction * (1 - fraction)) * bulge;
    }

    Point<2> weights_in_sector(const double half, const Point<2> &point)
    {
      // The map is so near to the straight one that this converges by a factor of 3 or more.
      constexpr int n_steps = 25;
      Tensor<2> edges;
      edges << on_circle(-half), on_circle(half);
      const Tensor<2> inverse = edges.inverse();
      Point<2> weights = Point<2>::Zero();
      for (int step = 0; step < n_steps; ++step)
      {
        weights += inverse * (point - in_sector(half, weights));
        weights = weights.cwiseMax(0) / std::max(1., weights.cwiseMax(0).sum());
      }
      return weights;
    }
  } // namespace

  RingGrid::RingGrid(const Indices &divisions, const double sector, const bool is_closed)
      : sector(sector)
      , is_closed(is_closed)
  {
    for (int column = 0; column < static_cast<int>(divisions.size()); ++column)
    {
      first_vertices.push_back(first_vertices.back() +
                               (column == 0 ? 1 : divisions[column - 1] + (is_closed ? 0 : 1)));
      add_ring(column, column > 0 ? divisions[column - 1] : 0, divisions[column]);
      first_triangles.push_back(static_cast<int>(cells.size()));
    }
  }

  /// Walks round both rims, always along the one whose next edge has its middle first.
  void RingGrid::add_ring(const int column, const int inner_divisions, const int outer_divisions)
  {
    const std::array<int, 2> counts = {{inner_divisions, outer_divisions}};
    const auto corner = [&](const int rim, const int step)
    {
      const int count = std::max(1, counts[rim]);
      return std::pair(first_vertices[column + rim] + (is_closed ? step % count : step),
                       Point<2>(column + rim, sector * step / count));
    };
    for (std::array<int, 2> steps = {}; steps != counts;)
    {
      const int rim =
          steps[0] < counts[0] && (2 * steps[0] + 1) * counts[1] < (2 * steps[1] + 1) * counts[0]
              ? 0
              : 1;
      std::array corners = {corner(0, steps[0]), corner(1, steps[1]), corner(rim, steps[rim] + 1)};
      std::sort(corners.begin(), corners.end(),
                [](const auto &a, const auto &b) { return a.first < b.first; });
      Triangle &triangle = cells.emplace_back();
      triangle.column = column;
      for (int index = 0; index < 3; ++index)
        std::tie(triangle.vertices[index], triangle.corners[index]) = corners[index];
      if (column == 0)
        triangle.corners[0][1] = (triangle.corners[1][1] + triangle.corners[2][1]) / 2;
      ++steps[rim];
    }
  }

  Point<2> RingGrid::place(const int triangle, const Point<3> &barycentric) const
  {
    const std::array<Point<2>, 3> &corners = cells[triangle].corners;
    if (cells[triangle].column > 0)
      return barycentric[0] * corners[0] + barycentric[1] * corners[1] +
             barycentric[2] * corners[2];
    const Point<2> point = in_sector(corners[2][1] - corners[0][1], barycentric.tail<2>());
    return {point.norm(), corners[0][1] + std::atan2(point[1], point[0])};
  }

  Point<3> RingGrid::barycentric(const int triangle, const Point<2> &place) const
  {
    const std::array<Point<2>, 3> &corners = cells[triangle].corners;
    Tensor<2> edges;
    edges << corners[1] - corners[0], corners[2] - corners[0];
    const Point<2> weights =
        cells[triangle].column > 0
            ? Point<2>(edges.inverse() * (place - corners[0]))
            : weights_in_sector(corners[2][1] - corners[0][1],
                                place[0] * on_circle(place[1] - corners[0][1]));
    return {1 - weights.sum(), weights[0], weights[1]};
  }

  std::pair<int, Point<3>> RingGrid::locate(const Point<2> &place) const
  {
    const int column =
        std::clamp(static_cast<int>(place[0]), 0, static_cast<int>(first_triangles.size()) - 2);
    const auto depth = [&](const int triangle)
    {
      return column > 0 ? barycentric(triangle, place).minCoeff()
                        : -std::abs(place[1] - cells[triangle].corners[0][1]);
    };
    int best = first_triangles[column];
    for (int triangle = best + 1; triangle < first_triangles[column + 1]; ++triangle)
      if (depth(triangle) > depth(best))
        best = triangle;
    return {best, barycentric(best, place)};
  }
} // namespace mdgice::internal
