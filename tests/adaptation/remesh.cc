#include <mdgice/adaptation/metric.h>
#include <mdgice/adaptation/remesh.h>
#include <mdgice/fe/lattice.h>

#include <Eigen/Geometry>
#include <gtest/gtest.h>

#include <random>

namespace mdgice::internal
{
  namespace
  {
    /// The unit square, whose diagonal is a side too.
    TriangleMesh square()
    {
      return {{{0, 0}, {1, 0}, {1, 1}, {0, 1}},
              {{{0, 1, 2}}, {{0, 2, 3}}},
              {{{0, 1}, 0}, {{1, 2}, 1}, {{2, 3}, 2}, {{0, 3}, 3}, {{0, 2}, 4}}};
    }

    /// Asks for thin cells along a random line.
    MetricField random_layer(std::mt19937 &random)
    {
      std::uniform_real_distribution<double> uniform;
      const Point<2> normal = Eigen::Rotation2Dd(2 * pi * uniform(random)) * Point<2>::UnitX();
      const double offset = normal.dot(Point<2>(uniform(random), uniform(random)));
      const double thinnest = std::pow(10, -2 - uniform(random));
      return [=](const Point<2> &point) -> Tensor<2>
      {
        const double size = thinnest + std::abs(normal.dot(point) - offset) / 2;
        return 100 * Tensor<2>::Identity() + normal * normal.transpose() / (size * size);
      };
    }

    Matrix sampled(const TriangleMesh &mesh, const std::function<double(const Point<2> &)> &field)
    {
      const Matrix nodes = lattice_points(2, 2);
      return Matrix::NullaryExpr(1, mesh.n_cells() * nodes.rows(),
                                 [&](const Eigen::Index column) {
                                   return field(mesh.position(int(column / nodes.rows()),
                                                              nodes.row(column % nodes.rows())));
                                 });
    }
  } // namespace

  TEST(Remesh, FillsTheRegionWithEdgesOfUnitLength)
  {
    std::mt19937 random(5);
    for (int trial = 0; trial < 8; ++trial)
    {
      const MetricField metric = random_layer(random);
      const TriangleMesh mesh = remesh(square(), metric);
      double area = 0;
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        ASSERT_GT(mesh.jacobian(cell).determinant(), 0);
        area += mesh.jacobian(cell).determinant() / 2;
      }
      EXPECT_NEAR(area, 1, 1e-12);

      std::array<double, 5> side_lengths = {};
      double n_fitting = 0;
      const auto edges = mesh.edges();
      for (const auto &[edge, cells] : edges)
      {
        const Point<2> along = mesh.vertices[edge.second] - mesh.vertices[edge.first];
        const double length =
            std::sqrt(along.dot(metric(mesh.vertices[edge.first] + along / 2) * along));
        n_fitting += length > 0.5 && length < 2 ? 1 : 0;
        EXPECT_TRUE(cells[1] >= 0 || mesh.sides.count(edge) == 1);
        if (mesh.sides.count(edge) == 1)
          side_lengths.at(mesh.sides.at(edge)) += along.norm();
      }
      EXPECT_GT(n_fitting / double(edges.size()), 0.9);
      for (int side = 0; side < 5; ++side)
        EXPECT_NEAR(side_lengths.at(side), side < 4 ? 1 : std::sqrt(2), 1e-12);
    }
  }

  TEST(Remesh, ProjectionKeepsAPolynomial)
  {
    std::mt19937 random(6);
    const TriangleMesh from = remesh(square(), random_layer(random));
    const TriangleMesh to = remesh(from, random_layer(random));
    const auto field = [](const Point<2> &point)
    { return 1 + point[0] * (2 - 3 * point[1]) + point[1] * point[1]; };
    EXPECT_LT((project_fields(from, sampled(from, field), 2, to) - sampled(to, field))
                  .lpNorm<Eigen::Infinity>(),
              1e-9);
  }

  TEST(Metric, AnIntersectionIsAsFineAsEither)
  {
    std::mt19937 random(7);
    for (int trial = 0; trial < 20; ++trial)
    {
      const Tensor<2> first = random_layer(random)({0.5, 0.5});
      const Tensor<2> second = random_layer(random)({0.5, 0.5});
      const Point<2> edge = Eigen::Rotation2Dd(trial) * Point<2>::UnitX();
      EXPECT_GE(edge.dot(intersection(first, second) * edge),
                (1 - 1e-9) * std::max(edge.dot(first * edge), edge.dot(second * edge)));
      EXPECT_TRUE(intersection(first, first / 2).isApprox(first, 1e-9));
    }
  }
} // namespace mdgice::internal
