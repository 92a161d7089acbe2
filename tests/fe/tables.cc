#include <mdgice/fe/lattice.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/fe/shape_table.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

namespace mdgice::internal
{
  namespace
  {
    /// The product of the coordinates to the powers `index[1]`, ..., at each row of `points`.
    Vector monomial(const Matrix &points, const LatticeIndex &index)
    {
      Vector values = Vector::Ones(points.rows());
      for (int point = 0; point < points.rows(); ++point)
        for (int d = 0; d < points.cols(); ++d)
          values[point] *= std::pow(points(point, d), index[d + 1]);
      return values;
    }

    /// Dirichlet's integral of that monomial over the unit simplex.
    double monomial_integral(const int dim, const LatticeIndex &index)
    {
      return std::tgamma(index[1] + 1) * std::tgamma(index[2] + 1) * std::tgamma(index[3] + 1) /
             std::tgamma(index[1] + index[2] + index[3] + dim + 1);
    }

    class Tables : public testing::TestWithParam<int>
    {
    protected:
      const int dim = GetParam();
    };

    INSTANTIATE_TEST_SUITE_P(Dimensions, Tables, testing::Values(1, 2, 3));
  } // namespace

  TEST_P(Tables, QuadratureIsExactPositiveAndInside)
  {
    for (int degree = 0; degree <= 20; ++degree)
    {
      SCOPED_TRACE("degree " + std::to_string(degree));
      const Quadrature rule = simplex_quadrature(dim, degree);
      EXPECT_GT(rule.weights.minCoeff(), 0);
      EXPECT_GT(rule.points.minCoeff(), 0);
      EXPECT_LT(rule.points.rowwise().sum().maxCoeff(), 1);
      for (const LatticeIndex &powers : lattice(dim, degree))
        ASSERT_NEAR(rule.weights.dot(monomial(rule.points, powers)) /
                        monomial_integral(dim, powers),
                    1, 1e-12);
    }
  }

  TEST_P(Tables, LatticeSizeCountsTheLattice)
  {
    for (int degree = 0; degree <= 12; ++degree)
      EXPECT_EQ(lattice(dim, degree).size(), std::size_t(lattice_size(dim, degree)));
  }

  TEST_P(Tables, ShapeFunctionsReproducePolynomialsAndTheirSlopes)
  {
    const Matrix points = simplex_quadrature(dim, 7).points;
    for (int degree = 0; degree <= 6; ++degree)
    {
      const ShapeTable table = tabulate(degree, points);
      for (const LatticeIndex &powers : lattice(dim, degree))
      {
        const Vector nodal = monomial(lattice_points(dim, degree), powers);
        EXPECT_LT((table.values * nodal - monomial(points, powers)).norm(), 1e-13);
        for (int d = 0; d < dim; ++d)
        {
          LatticeIndex lowered = powers;
          const double factor = lowered[d + 1]--;
          EXPECT_LT((table.derivatives[d] * nodal - factor * monomial(points, lowered)).norm(),
                    1e-12);
        }
      }
    }
  }

  TEST(FaceLattice, MakesTheTraceOfTheCellTheFacesOwnElement)
  {
    for (const int dim : {2, 3})
    {
      const Matrix on_face = simplex_quadrature(dim - 1, 5).points;
      Indices vertices(dim + 1);
      std::iota(vertices.begin(), vertices.end(), 0);
      do
      {
        const Indices corners(vertices.begin(), vertices.end() - 1);
        for (int degree = 1; degree <= 6; ++degree)
        {
          Matrix trace = tabulate(degree, face_to_cell(on_face, corners)).values;
          trace(Eigen::all, face_lattice(degree, corners)) -= tabulate(degree, on_face).values;
          EXPECT_LT(trace.norm(), 1e-13);
        }
      } while (std::next_permutation(vertices.begin(), vertices.end()));
    }
  }
} // namespace mdgice::internal
