#include <mdgice/fe/lattice.h>
#include <mdgice/fe/simplex_map.h>

#include <gtest/gtest.h>

namespace mdgice::internal
{
  /// As on a capsule's shoulder: a thirty degree arc that is a hundredth as wide as long.
  TEST(SimplexMap, FindsItsOwnPointsOnAThinCurvedTriangle)
  {
    const Matrix places = lattice_points(2, 4);
    SimplexMap map = {2, 4, Matrix(places.rows(), 3)};
    for (int node = 0; node < places.rows(); ++node)
    {
      const double radius = 1 + 0.005 * places(node, 1);
      const double angle = pi / 6 * places(node, 0);
      map.values.row(node) << 0.002 * places(node, 1), radius * std::cos(angle),
          radius * std::sin(angle);
    }
    const Matrix points = lattice_points(2, 9);
    for (const auto point : points.rowwise())
      EXPECT_LT((map.nearest(map(point.transpose())) - point.transpose()).norm(), 1e-8);
  }
} // namespace mdgice::internal
