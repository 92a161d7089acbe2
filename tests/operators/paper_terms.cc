// The paper's regularisation terms against closed forms and finite differences.
#include <mdgice/fe/lattice.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/operators/curvature_term.h>
#include <mdgice/operators/identity_term.h>
#include <mdgice/operators/jacobian_penalty.h>
#include <mdgice/operators/laplacian_term.h>

#include <gtest/gtest.h>

#include <random>

namespace
{
  using namespace mdgice;
  using namespace mdgice::internal;

  template <int dim>
  GridCell<dim> make_cell(const Matrix &nodes, const int degree)
  {
    GridCell<dim> cell;
    cell.nodes = nodes;
    cell.geometry_degree = degree;
    cell.metric = CellGeometry<dim>(degree).metric(nodes);
    cell.residual_norm = 0.5;
    return cell;
  }

  /// The regular triangle with unit edges, stretched along x and y.
  Matrix stretched_triangle(const int degree, const double length, const double thickness)
  {
    Tensor<2> edges;
    edges << length, 0, length / 2, thickness * std::sqrt(0.75);
    return lattice_points(2, degree).lazyProduct(edges);
  }

  /// The quadratic form of a term on a motion of the nodes.
  template <int dim>
  double energy(const GridTerm<dim> &term, const GridCell<dim> &cell, const Matrix &motion)
  {
    return term.jacobian(cell).lazyProduct(Vector(motion.reshaped())).squaredNorm();
  }

  template <int dim>
  void expect_consistent_jacobian(const GridTerm<dim> &term, const int degree, const unsigned seed)
  {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> noise(-0.01, 0.01);
    Matrix nodes = lattice_points(dim, degree);
    for (double &coordinate : nodes.reshaped())
      coordinate += noise(random);
    GridCell<dim> cell = make_cell<dim>(nodes, degree);
    cell.stiffness = 10;
    cell.jacobian_target = 1;

    const Matrix jacobian = term.jacobian(cell);
    ASSERT_GT(jacobian.norm(), 0);
    constexpr double step = 1e-7;
    for (int column = 0; column < nodes.size(); ++column)
    {
      Matrix shift = 0 * nodes;
      shift(column) = step;
      const Vector difference =
          (term.residual(cell, nodes + shift) - term.residual(cell, nodes - shift)) / (2 * step);
      EXPECT_LT((difference - jacobian.col(column)).norm(), 1e-6 * jacobian.norm());
    }
  }

  TEST(PaperTerms, JacobiansMatchDifferences)
  {
    for (int degree = 2; degree <= 4; ++degree)
    {
      expect_consistent_jacobian(CurvatureTerm<2>(degree, 2, 3), degree, degree);
      expect_consistent_jacobian(CurvatureTerm<3>(degree, 2, 3), degree, degree);
      expect_consistent_jacobian(JacobianPenalty<2>(degree, 2, 0), degree, degree);
      expect_consistent_jacobian(JacobianPenalty<3>(degree, 2, 0), degree, degree);
    }
  }

  TEST(PaperTerms, LaplacianWeighsEachDirectionByTheCellsLength)
  {
    const GridCell<2> cell = make_cell<2>(stretched_triangle(3, 2, 0.01), 3);
    const Matrix regular = stretched_triangle(3, 1, 1);
    for (int axis = 0; axis < 2; ++axis)
    {
      // A motion along one axis with a unit gradient, on a simplex of volume 1/2.
      Matrix motion = 0 * regular;
      motion.col(axis) = regular.col(0);
      const double isotropic = 3 * cell.residual_norm / 2;
      const double length = axis == 0 ? 2 : 0.01;
      for (const double alpha : {-1., 0., 1.})
        EXPECT_NEAR(energy(LaplacianTerm<2>(3, 3, alpha), cell, motion) * std::pow(length, alpha),
                    isotropic, 1e-10);
      EXPECT_NEAR(energy(LaplacianTerm<2>(3, 3, 0, true), cell, motion) * 2 * 0.01, isotropic,
                  1e-10);
    }
    EXPECT_LT(energy(LaplacianTerm<2>(3, 3, 1), cell, Matrix::Ones(10, 2)), 1e-20);
  }

  TEST(PaperTerms, CurvatureTermMeasuresTheDepartureFromAStraightCell)
  {
    const CurvatureTerm<2> term(2, 3, 2);
    const GridCell<2> cell = make_cell<2>(stretched_triangle(2, 1, 0.5), 2);
    EXPECT_LT(term.residual(cell, cell.nodes).norm(), 1e-14);

    // On the unit triangle x^2 less its projection 0.8 x - 0.1 has the square norm 1/600.
    Matrix bent = cell.nodes;
    bent.col(1) += lattice_points(2, 2).col(0).cwiseAbs2();
    EXPECT_NEAR(term.residual(cell, bent).squaredNorm(), 3 * cell.residual_norm * 0.5 * 0.5 / 600,
                1e-14);
  }

  TEST(PaperTerms, StiffeningSparesTheCurvatureOfThinCells)
  {
    const CurvatureTerm<2> term(2, 1, 3);
    for (const auto &[thickness, growth] : {std::pair(0.11, 100.), {0.09, 1.}})
    {
      GridCell<2> cell = make_cell<2>(stretched_triangle(2, 1, thickness), 2);
      const double before = term.jacobian(cell).squaredNorm();
      cell.stiffness = 10;
      EXPECT_NEAR(term.jacobian(cell).squaredNorm() / before, growth, 1e-10);
    }
  }

  TEST(PaperTerms, PenaltyActsBelowTheBoundOrTheCellsTarget)
  {
    GridCell<2> cell = make_cell<2>(0.5 * lattice_points(2, 2), 2);
    const auto penalty = [&](const double bound)
    { return JacobianPenalty<2>(2, 3, bound).residual(cell, cell.nodes).squaredNorm(); };
    const double weight = 3 * cell.residual_norm / 2;
    EXPECT_EQ(penalty(0.24), 0);
    EXPECT_EQ(JacobianPenalty<2>(2, 3, 0.24).jacobian(cell).norm(), 0);
    EXPECT_NEAR(penalty(0.35), weight * 0.1 * 0.1, 1e-14);
    cell.jacobian_target = 0.45;
    cell.stiffness = 10;
    EXPECT_NEAR(penalty(0.35), 10 * weight * 0.2 * 0.2, 1e-13);
  }

  TEST(PaperTerms, IdentityFollowsTheResidualDownToItsFloor)
  {
    const auto mesh = std::make_shared<Mesh<2>>(make_rectangle({0, 0}, {1, 1}, 2, 2, {}), 1);
    const IdentityTerm<2> term(mesh, 1e-3, 1e-7);
    for (const auto &[norm, lambda] : {std::pair(0.1, 1e-4), {1e-9, 1e-7}})
    {
      GridCell<2> cell = make_cell<2>(lattice_points(2, 1), 1);
      cell.residual_norm = norm;
      double sum = 0;
      for (; cell.index < mesh->n_cells(); ++cell.index)
        sum += energy(term, cell, Matrix::Ones(3, 2));
      EXPECT_NEAR(sum / (2 * mesh->n_nodes() * lambda), 1, 1e-12);
    }
  }
} // namespace
