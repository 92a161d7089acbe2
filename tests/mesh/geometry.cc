#include "linear_fields.h"
#include "support.h"

#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/boundary_projection.h>
#include <mdgice/meshing/bodies.h>

#include <numeric>
#include <random>
#include <set>

namespace mdgice::internal
{
  namespace
  {
    using ::testing::HasSubstr;

    Matrix noise(const Eigen::Index rows, const int columns, std::mt19937 &random)
    {
      Matrix values(rows, columns);
      for (double &value : values.reshaped())
        value = std::uniform_real_distribution<double>(-1, 1)(random);
      return values;
    }

    /// A curved domain whose cells list their vertices in every order that keeps them positive.
    template <int dim>
    Domain<dim> shuffled_domain()
    {
      Domain<dim> domain;
      if constexpr (dim == 2)
        domain = make_regular_grid({8, 4});
      else
        domain = import_script<3>(shell_script).domain;
      std::mt19937 random(1);
      for (auto &cell : domain.cells)
        for (int swap = 0; swap < 4; ++swap)
        {
          const unsigned first = random() % (dim + 1);
          std::swap(cell[first], cell[(first + 1 + random() % dim) % (dim + 1)]);
        }
      return domain;
    }

    template <typename Dimension>
    class Geometry : public ::testing::Test
    {
    };

    using Dimensions =
        ::testing::Types<std::integral_constant<int, 2>, std::integral_constant<int, 3>>;
    TYPED_TEST_SUITE(Geometry, Dimensions);

    TYPED_TEST(Geometry, NodesAreSharedExactlyWhereTheyCoincide)
    {
      constexpr int dim = TypeParam::value;
      const Domain<dim> domain = shuffled_domain<dim>();
      for (int degree = 1; degree <= 4; ++degree)
      {
        const Mesh<dim> mesh(domain, degree);
        std::map<std::vector<long>, int> numbers;
        const Matrix linear = tabulate(1, lattice_points(dim, degree)).values;
        for (int cell = 0; cell < mesh.n_cells(); ++cell)
          for (int local = 0; local < linear.rows(); ++local)
          {
            std::vector<long> place;
            Point<dim> position = Point<dim>::Constant(1e-3 * pi);
            for (int v = 0; v <= dim; ++v)
              position += linear(local, v) * domain.vertices[domain.cells[cell][v]];
            for (const double coordinate : position)
              place.push_back(std::lround(1e5 * coordinate));
            const int node = mesh.cell_nodes(cell)[local];
            ASSERT_EQ(numbers.emplace(place, node).first->second, node);
          }
        EXPECT_EQ(static_cast<int>(numbers.size()), mesh.n_nodes());

        for (const Face &face : mesh.faces())
          if (!face.at_boundary())
          {
            Indices from_behind = face_lattice(degree, face.corners[1]);
            for (int &node : from_behind)
              node = mesh.cell_nodes(face.cells[1])[node];
            ASSERT_EQ(from_behind, mesh.face_nodes(face));
          }
      }
    }

    TYPED_TEST(Geometry, AMissingPatchAndADuplicateCellAreRefused)
    {
      constexpr int dim = TypeParam::value;
      Domain<dim> domain = shuffled_domain<dim>();
      domain.patches.pop_back();
      EXPECT_THAT(refusal([&] { Mesh<dim>(domain, 1); }), HasSubstr("boundary patch"));
      domain.cells.push_back(domain.cells[5]);
      EXPECT_THAT(refusal([&] { Mesh<dim>(domain, 1); }), HasSubstr("more than two cells"));
    }

    TYPED_TEST(Geometry, NodesSlideOnTheirShapesAndCornersStay)
    {
      constexpr int dim = TypeParam::value;
      const Mesh<dim> mesh(shuffled_domain<dim>(), 3);
      const Matrix start = initial_nodes(mesh);
      std::mt19937 random(2);
      Matrix steps(mesh.n_nodes(), dim);
      for (int node = 0; node < mesh.n_nodes(); ++node)
      {
        const Tensor<dim> frame = sliding_frame<dim>(mesh, node, start.row(node), true);
        const int n_free = dim - static_cast<int>(mesh.node_patches(node).size());
        Tensor<dim> expected = Tensor<dim>::Zero();
        expected.diagonal().head(n_free).setOnes();
        ASSERT_LT((frame.transpose() * frame - expected).norm(), 1e-14);
        steps.row(node) = (frame * Point<dim>(noise(dim, 1, random))).transpose();
      }

      // A step along the frame leaves the boundary only to second order.
      for (const double size : {1e-2, 1e-4})
      {
        Matrix nodes = start + size * steps;
        project_to_boundary(mesh, nodes);
        EXPECT_LT((nodes - start - size * steps).cwiseAbs().maxCoeff(), 2 * size * size);
        for (int node = 0; node < mesh.n_nodes(); ++node)
          for (const int patch : mesh.node_patches(node))
          {
            const Point<dim> point = nodes.row(node);
            ASSERT_LT((mesh.domain().patches[patch].shape->project(point).point - point).norm(),
                      1e-12);
          }
      }
    }

    TYPED_TEST(Geometry, FrozenPatchesAndHeldWallsDoNotSlide)
    {
      constexpr int dim = TypeParam::value;
      Domain<dim> domain = shuffled_domain<dim>();
      for (BoundaryPatch<dim> &patch : domain.patches)
        patch.frozen = patch.kind == BoundaryKind::inflow;
      const Mesh<dim> mesh(domain, 2);
      const Matrix nodes = initial_nodes(mesh);
      for (int node = 0; node < mesh.n_nodes(); ++node)
        if (const Indices &patches = mesh.node_patches(node); patches.size() == 1)
        {
          const BoundaryKind kind = domain.patches[patches[0]].kind;
          EXPECT_EQ(sliding_frame<dim>(mesh, node, nodes.row(node), false).isZero(),
                    kind == BoundaryKind::inflow || kind == BoundaryKind::wall);
        }
    }

    TYPED_TEST(Geometry, ValidityAgreesWithDenseSampling)
    {
      constexpr int dim = TypeParam::value;
      std::mt19937 random(3);
      for (int degree = 1; degree <= 4; ++degree)
      {
        const ValidityTest test(dim, degree);
        const ShapeTable dense = tabulate(degree, lattice_points(dim, dim == 2 ? 100 : 30));
        int n_valid = 0;
        for (int trial = 0; trial < 40; ++trial)
        {
          Matrix nodes = lattice_points(dim, degree);
          nodes += 0.05 * trial / std::pow(degree, 2.5) * noise(nodes.rows(), dim, random);
          const double sampled = jacobian_determinants(dense, nodes).minCoeff();
          EXPECT_LE(test.minimum(nodes), sampled + 1e-10);
          EXPECT_GE(test.minimum(nodes), sampled - 0.02 * std::abs(sampled) - 0.01);
          EXPECT_EQ(test.is_valid(nodes), sampled > 0);
          EXPECT_FALSE(test.is_valid(nodes, sampled + 1e-9));

          // A cell of a boundary layer, far from the origin.
          nodes.col(1) *= 1e-7;
          EXPECT_EQ(test.is_valid(nodes.array() + 5), sampled > 0);
          n_valid += sampled > 0 ? 1 : 0;
        }
        EXPECT_THAT(n_valid, ::testing::AllOf(::testing::Gt(5), ::testing::Lt(38)));
      }
    }

    TYPED_TEST(Geometry, AFoldBetweenTheSamplesIsFound)
    {
      constexpr int dim = TypeParam::value;
      const ValidityTest test(dim, 4);
      for (const double least : {-1e-4, 1e-3})
      {
        // The determinant is (x - 0.27)^2 + least.
        Matrix nodes = lattice_points(dim, 4);
        nodes.col(0) = (nodes.col(0).array() - 0.27).cube() / 3 + least * nodes.col(0).array();
        const ShapeTable samples = tabulate(4, lattice_points(dim, 3 * dim));
        EXPECT_GT(jacobian_determinants(samples, nodes).minCoeff(), 0);
        EXPECT_EQ(test.is_valid(nodes), least > 0);
      }
      EXPECT_FALSE(test.is_valid(Matrix::Constant(lattice_size(dim, 4), dim, std::nan(""))));
    }

    TEST(Curving, ThinWallCellsBendAsAStack)
    {
      for (const bool half : {false, true})
        for (const int degree : {2, 4})
        {
          // The first layer is some 1e-6 thick; the wall bulges 0.02 into it.
          const Mesh<2> mesh(make_regular_grid({half ? 4 : 8, 22, 1.9, 3, 6, half}), degree);
          const Matrix nodes = initial_nodes(mesh);
          EXPECT_NEAR(volume(mesh, nodes), 17 * pi / (half ? 4 : 2), degree == 2 ? 0.03 : 1e-4);
          const ValidityTest test(2, degree);
          for (int cell = 0; cell < mesh.n_cells(); ++cell)
            ASSERT_TRUE(test.is_valid(nodes(mesh.cell_nodes(cell), Eigen::all)));
        }
    }

    TEST(Curving, AWallThatCrossesTheDomainIsRefused)
    {
      EXPECT_THAT(refusal(
                      [] {
                        volume(make_regular_grid({4, 2, 1, 0.9, 6}));
                      }),
                  HasSubstr("folds"));
    }

    TEST(Solution, ChangingTheDegreeKeepsTheFields)
    {
      Solution<2> solution = make_solution<2>(make_regular_grid({4, 2}), 3, 3, linear_fields<2>);
      for (const int degree : {6, 3})
      {
        set_degree(solution, degree);
        EXPECT_EQ(solution.nodes_per_cell(), lattice_size(2, degree));
        EXPECT_LT(field_error(solution), 1e-12);
      }
    }
  } // namespace
} // namespace mdgice::internal
