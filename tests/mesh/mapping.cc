#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/evaluation.h>
#include <mdgice/mesh/mapping.h>
#include <mdgice/mesh/validity.h>

#include <deal.II/base/multithread_info.h>
#include <deal.II/fe/fe_values.h>

#include <gtest/gtest.h>

#include <Eigen/LU>

#include <algorithm>
#include <numeric>
#include <random>

namespace mdgice::internal
{
  namespace
  {
    /// Two unit boxes along x, cut into simplices. Successive cells are translates of each other.
    /// Patch 2 d is the lower side in direction d, and patch 2 d + 1 the upper.
    template <int dim>
    Domain<dim> two_boxes()
    {
      Domain<dim> domain;
      const auto vertex_at = [&](const Point<dim> &point)
      {
        auto &vertices = domain.vertices;
        if (std::count(vertices.begin(), vertices.end(), point) == 0)
          vertices.push_back(point);
        return int(std::find(vertices.begin(), vertices.end(), point) - vertices.begin());
      };
      std::array<int, dim> axes;
      std::iota(axes.begin(), axes.end(), 0);
      do
        for (const double x : {0., 1.})
        {
          Point<dim> corner = x * Point<dim>::Unit(0);
          std::array<int, dim + 1> cell = {{vertex_at(corner)}};
          Tensor<dim> steps;
          for (int d = 0; d < dim; ++d)
          {
            steps.col(d) = Point<dim>::Unit(axes[d]);
            cell[d + 1] = vertex_at(corner += steps.col(d));
          }
          if (steps.determinant() < 0)
            std::swap(cell[0], cell[1]);
          domain.cells.push_back(cell);
        }
      while (std::next_permutation(axes.begin(), axes.end()));

      for (int side = 0; side < 2 * dim; ++side)
      {
        const int d = side / 2;
        const double level = side == 1 ? 2 : side % 2;
        BoundaryPatch<dim> &patch = domain.patches.emplace_back();
        patch.shape = make_plane<dim>(Point<dim>::Constant(level), Point<dim>::Unit(d));
        for (auto cell : domain.cells)
        {
          const auto on_side = [&](const int v) { return domain.vertices[v][d] == level; };
          if (std::partition(cell.begin(), cell.end(), on_side) == cell.begin() + dim)
            std::copy_n(cell.begin(), dim, patch.faces.emplace_back().begin());
        }
      }
      return domain;
    }

    /// Two random fields on a mesh whose nodes have moved at random.
    template <int dim>
    Solution<dim> random_solution(const int degree, const int geometry_degree)
    {
      Solution<dim> solution = make_solution<dim>(two_boxes<dim>(), degree, geometry_degree,
                                                  [](const Point<dim> &) { return Vector(2); });
      std::mt19937 generator(degree);
      std::uniform_real_distribution<double> random(-1, 1);
      for (double &value : solution.fields.reshaped())
        value = random(generator);
      for (double &coordinate : solution.nodes.reshaped())
        coordinate += 0.05 * random(generator) / std::pow(geometry_degree, 2);
      return solution;
    }

    template <int dim>
    dealii::Quadrature<dim> convert(const Quadrature &rule)
    {
      std::vector<dealii::Point<dim>> points(rule.weights.size());
      for (unsigned int q = 0; q < points.size(); ++q)
        for (int d = 0; d < dim; ++d)
          points[q][d] = rule.points(q, d);
      return {points, std::vector<double>(rule.weights.begin(), rule.weights.end())};
    }

    template <typename Dimension>
    class Mapping : public testing::Test
    {
    };

    using Dimensions =
        testing::Types<std::integral_constant<int, 2>, std::integral_constant<int, 3>>;
    TYPED_TEST_SUITE(Mapping, Dimensions);
  } // namespace

  TYPED_TEST(Mapping, FEValuesEqualsTheTables)
  {
    constexpr int dim = TypeParam::value;
    // Only on one thread does FEValues look for cells that are translates of the last.
    dealii::MultithreadInfo::set_thread_limit(1);
    const Quadrature rule = simplex_quadrature(dim, 4);
    for (int degree = 1; degree <= 6; ++degree)
    {
      SCOPED_TRACE("degree " + std::to_string(degree));
      const Solution<dim> solution = random_solution<dim>(degree, std::min(degree, 4));
      const ShapeTable shapes = tabulate(degree, rule.points);
      const ShapeTable geometry = tabulate(solution.mesh->geometry_degree(), rule.points);

      const DealIISolution<dim> copy(solution);
      dealii::FEValues<dim> values(copy.mapping(), copy.dof_handler().get_fe(), convert<dim>(rule),
                                   dealii::update_values | dealii::update_gradients |
                                       dealii::update_quadrature_points |
                                       dealii::update_JxW_values);
      std::vector<double> field(values.n_quadrature_points);
      std::vector<dealii::Tensor<1, dim>> gradient(values.n_quadrature_points);
      for (const auto &cell : copy.dof_handler().active_cell_iterators())
      {
        values.reinit(cell);
        const auto &second = values[dealii::FEValuesExtractors::Scalar(1)];
        second.get_function_values(copy.values(), field);
        second.get_function_gradients(copy.values(), gradient);

        const Matrix nodes = solution.cell_nodes(cell->index());
        const Vector nodal = solution.cell_fields(cell->index()).row(1);
        const Vector determinants = jacobian_determinants(geometry, nodes);
        for (const unsigned int q : values.quadrature_point_indices())
        {
          ASSERT_NEAR(values.JxW(q) / rule.weights[q], determinants[q], 1e-12);
          ASSERT_NEAR(field[q], shapes.values.row(q).dot(nodal), 1e-11);
          for (int d = 0; d < dim; ++d)
          {
            ASSERT_NEAR(values.quadrature_point(q)[d], geometry.values.row(q).dot(nodes.col(d)),
                        1e-13);
            double along_axis = 0;
            for (int i = 0; i < dim; ++i)
              along_axis += gradient[q][i] * geometry.derivatives[d].row(q).dot(nodes.col(i));
            ASSERT_NEAR(along_axis, shapes.derivatives[d].row(q).dot(nodal), 1e-10);
          }
        }
      }
    }
    dealii::MultithreadInfo::set_thread_limit();
  }

  TYPED_TEST(Mapping, BoundaryHasThePatchesAndEnclosesTheVolume)
  {
    constexpr int dim = TypeParam::value;
    const Solution<dim> solution = random_solution<dim>(1, 4);
    const Quadrature rule = simplex_quadrature(dim, 3 * dim);
    const DealIISolution<dim> copy(solution);
    dealii::FEFaceValues<dim> values(copy.mapping(), copy.dof_handler().get_fe(),
                                     convert<dim - 1>(simplex_quadrature(dim - 1, 3 * dim + 1)),
                                     dealii::update_quadrature_points |
                                         dealii::update_normal_vectors | dealii::update_JxW_values);
    double volume = 0;
    double flux = 0;
    for (const auto &cell : copy.dof_handler().active_cell_iterators())
    {
      volume += rule.weights.dot(
          jacobian_determinants(tabulate(4, rule.points), solution.cell_nodes(cell->index())));
      for (const unsigned int face : cell->face_indices())
      {
        if (!cell->at_boundary(face))
          continue;
        values.reinit(cell, face);
        const unsigned int side = cell->face(face)->boundary_id();
        for (const unsigned int q : values.quadrature_point_indices())
        {
          ASSERT_NEAR(values.normal_vector(q)[side / 2], side % 2 == 0 ? -1 : 1, 0.05);
          flux += values.quadrature_point(q) * values.normal_vector(q) * values.JxW(q);
        }
      }
    }
    EXPECT_NEAR(flux, dim * volume, 1e-12);
  }

  TYPED_TEST(Mapping, TheDoFHandlerNumbersTheColumnsOfTheFields)
  {
    constexpr int dim = TypeParam::value;
    const Solution<dim> solution = random_solution<dim>(3, 2);
    const Mesh<dim> &mesh = *solution.mesh;
    EXPECT_EQ(mesh.dof_handler(3).n_dofs(), solution.fields.cols());
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      EXPECT_EQ(solution.fields(Eigen::all, mesh.cell_dofs(cell, 3)), solution.cell_fields(cell));
  }

  TYPED_TEST(Mapping, FaceValuesEqualTheTablesWhileTheNodesMove)
  {
    constexpr int dim = TypeParam::value;
    Solution<dim> solution = random_solution<dim>(5, 4);
    // One point off every line of symmetry shows the order of the corners.
    const Quadrature rule{Point<2>(0.15, 0.3).head(dim - 1).transpose(), Vector::Ones(1)};
    const ShapeTable geometry = tabulate(4, rule.points);
    for (const Face &face : solution.mesh->faces())
      for (int visit = 0; visit < (face.at_boundary() ? 2 : 0); ++visit)
      {
        solution.nodes *= 1.01;
        const FaceValues values = evaluate_on_face(solution, face, rule);
        const Matrix nodes = solution.nodes(solution.mesh->face_nodes(face), Eigen::all);
        EXPECT_LT((values.positions - geometry.values.lazyProduct(nodes)).norm(), 1e-12);

        Tensor<dim> frame;
        frame.row(0) = values.normals;
        for (int d = 1; d < dim; ++d)
          frame.row(d) = geometry.derivatives[d - 1].lazyProduct(nodes);
        EXPECT_NEAR(frame.determinant(), values.areas[0], 1e-11);

        const Matrix inside = face_to_cell(rule.points, face.corners[0]);
        const Matrix fields =
            solution.cell_fields(face.cells[0]).lazyProduct(tabulate(5, inside).values.transpose());
        EXPECT_LT((values.fields - fields).norm(), 1e-12);
        EXPECT_LT((evaluate_in_cell(solution, face.cells[0], inside) - fields).norm(), 1e-12);
      }
  }

  TYPED_TEST(Mapping, FollowsTheEulerVector)
  {
    constexpr int dim = TypeParam::value;
    Solution<dim> solution = random_solution<dim>(1, 3);
    const DealIISolution<dim> before(solution);
    const auto mapping = EulerMapping<dim>(solution).clone();
    solution.nodes *= 2;

    const auto cell = before.dof_handler().get_triangulation().last();
    const auto vertices = mapping->get_vertices(cell);
    ASSERT_EQ(vertices.size(), dim + 1U);
    for (int v = 0; v <= dim; ++v)
    {
      EXPECT_LT(vertices[v].distance(2 * before.mapping().get_vertices(cell)[v]), 1e-13);
      EXPECT_LT(vertices[v].distance(2 * cell->vertex(v)), 0.02);
    }

    const dealii::Point<dim> centre = cell->reference_cell().template barycenter<dim>();
    const dealii::Point<dim> point = mapping->transform_unit_to_real_cell(cell, centre);
    EXPECT_LT(mapping->transform_real_to_unit_cell(cell, point).distance(centre), 1e-10);
  }
} // namespace mdgice::internal
