#include <mdgice/base/errors.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/fe/simplex_element.h>

#include <gtest/gtest.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    template <typename Dimension>
    class Element : public testing::Test
    {
    protected:
      static constexpr int dim = Dimension::value;

      dealii::Point<dim> point(const int row) const
      {
        dealii::Point<dim> result;
        for (int d = 0; d < dim; ++d)
          result[d] = points(row, d);
        return result;
      }

      const Matrix points = simplex_quadrature(dim, 6).points;
    };

    using Dimensions =
        testing::Types<std::integral_constant<int, 2>, std::integral_constant<int, 3>>;
    TYPED_TEST_SUITE(Element, Dimensions);
  } // namespace

  TYPED_TEST(Element, EqualsTheStockElementWhereThatExists)
  {
    constexpr int dim = TypeParam::value;
    for (const int degree : {1, 2})
    {
      const SimplexElement<dim> ours(degree);
      const dealii::FE_SimplexDGP<dim> stock(degree);
      ASSERT_EQ(ours.n_dofs_per_cell(), stock.n_dofs_per_cell());
      EXPECT_EQ(ours.n_dofs_per_face(), stock.n_dofs_per_face());
      EXPECT_EQ(ours.conforming_space, stock.conforming_space);

      // The two number their nodes differently.
      const auto &nodes = stock.get_unit_support_points();
      for (unsigned int i = 0; i < nodes.size(); ++i)
      {
        const unsigned int j =
            std::find(nodes.begin(), nodes.end(), ours.unit_support_point(i)) - nodes.begin();
        ASSERT_LT(j, nodes.size());
        for (int row = 0; row < this->points.rows(); ++row)
        {
          const dealii::Point<dim> point = this->point(row);
          EXPECT_NEAR(ours.shape_value(i, point), stock.shape_value(j, point), 1e-14);
          EXPECT_LT((ours.shape_grad(i, point) - stock.shape_grad(j, point)).norm(), 1e-13);
        }
      }
    }
  }

  TYPED_TEST(Element, TablesEqualThePolynomialsThatFEValuesUses)
  {
    constexpr int dim = TypeParam::value;
    for (int degree = 1; degree <= 6; ++degree)
    {
      const auto element = SimplexElement<dim>(degree).clone();
      const auto &basis = dynamic_cast<const dealii::FE_Poly<dim> &>(*element).get_poly_space();
      const ShapeTable table = tabulate(degree, this->points);
      ASSERT_EQ(element->n_dofs_per_cell(), table.values.cols());
      for (int node = 0; node < table.values.cols(); ++node)
      {
        EXPECT_NEAR(element->shape_value(node, element->unit_support_point(node)), 1, 1e-12);
        for (int row = 0; row < this->points.rows(); ++row)
        {
          const dealii::Point<dim> point = this->point(row);
          ASSERT_NEAR(basis.compute_value(node, point), table.values(row, node), 1e-12);
          for (int d = 0; d < dim; ++d)
            ASSERT_NEAR(basis.compute_grad(node, point)[d], table.derivatives[d](row, node), 1e-11);
        }
      }
    }
  }

  TYPED_TEST(Element, RefusesOtherDegrees)
  {
    for (const int degree : {-1, 0, 7})
      EXPECT_THROW(SimplexElement<TypeParam::value>{degree}, InputError);
  }
} // namespace mdgice::internal
