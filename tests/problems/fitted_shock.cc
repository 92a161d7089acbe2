#include <mdgice/aero/fitted_boundaries.h>
#include <mdgice/aero/fitted_flow.h>
#include <mdgice/aero/problem.h>
#include <mdgice/aero/wall.h>
#include <mdgice/aero/wall_frames.h>
#include <mdgice/base/errors.h>
#include <mdgice/mesh/validity.h>
#include <mdgice/meshing/forebody.h>
#include <mdgice/meshing/ring_grid.h>
#include <mdgice/operators/discretization.h>

#include <gtest/gtest.h>

#include <random>

namespace mdgice::internal
{
  namespace
  {
    constexpr double degrees = pi / 180;

    Vector noise(const Eigen::Index size, const unsigned int seed)
    {
      std::mt19937 generator(seed);
      std::uniform_real_distribution<double> uniform(-1, 1);
      Vector result(size);
      std::generate_n(result.data(), size, [&] { return uniform(generator); });
      return result;
    }

    Flow mach_8(const bool axisymmetric)
    {
      Flow flow;
      flow.conditions = {8, 1e4, 2};
      flow.axisymmetric = axisymmetric;
      return flow;
    }

    Forebody forebody_of(const Body &body)
    {
      return make_forebody(body,
                           {0, 35 * degrees, [](double /*distance*/) { return 10 * degrees; }});
    }

    Body outline(const std::vector<Point<2>> &corners)
    {
      Body body = {{}, true};
      for (std::size_t index = 1; index < corners.size(); ++index)
        body.pieces.push_back(straight_piece(corners[index - 1], corners[index]));
      return body;
    }

    /// A coarse hemisphere, for either dimension.
    ShockFitting hemisphere(const double sector = pi / 2)
    {
      const WallCurve meridian({{circular_piece(Point<2>::Zero(), 1, 0, pi / 2)}, true});
      return {std::make_shared<WallCurve>(meridian), 0.4,
              std::make_shared<SolidWall>(std::vector{meridian}, sector),
              static_cast<int>(std::lround(sector / (45 * degrees))), 1e10};
    }

    template <int dim>
    void expect_exact_jacobian()
    {
      const NavierStokes<dim> physics(mach_8(dim == 2));
      const auto flow = estimate_flow(hemisphere(), physics, 2, 2);
      flow->weigh_equations(physics.flow(), 0.5);
      Stage stage;
      stage.conditions = physics.flow().conditions;
      Discretization<dim> blocks(flow->local.mesh, 2, physics.n_fields, TestSpace::least_squares);
      blocks.set_frames(flow->frames);
      blocks.set_equation(
          with_fitted_boundaries(make_flow_problem<dim>(physics.flow())->equation(stage), physics,
                                 0.1),
          Vector::Ones(flow->local.mesh->n_cells()));

      Vector unknowns = pack(flow->local);
      unknowns.head(blocks.n_field_unknowns()) += 0.01 * noise(blocks.n_field_unknowns(), 1);
      Vector direction = noise(unknowns.size(), 2);
      direction.tail(flow->local.nodes.size()) *= 1e-3;
      blocks.linearize(unknowns);
      constexpr double step = 1e-5;
      const Vector differences = (blocks.residual(unknowns + step * direction) -
                                  blocks.residual(unknowns - step * direction)) /
                                 (2 * step);
      EXPECT_LT((blocks.multiply(direction) - differences).template lpNorm<Eigen::Infinity>(),
                1e-6 * differences.lpNorm<Eigen::Infinity>());
    }

    template <int dim>
    double smallest_determinant(const Solution<dim> &solution)
    {
      const ValidityTest test(dim, solution.mesh->geometry_degree());
      double smallest = INFINITY;
      for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
        smallest = std::min(smallest, test.minimum(solution.cell_nodes(cell)));
      return smallest;
    }

    template <int dim>
    double pressure_drag(const Solution<dim> &solution, const NavierStokes<dim> &physics)
    {
      double sum = 0;
      for (const WallPoint<dim> &point : sample_wall(solution, physics))
        sum -= point.area * point.pressure * point.normal[0];
      return sum;
    }

    template <int dim>
    void expect_refinement_to_keep_the_flow()
    {
      const NavierStokes<dim> physics(mach_8(dim == 2));
      const auto flow = estimate_flow(hemisphere(), physics, 2, 3);
      const double before = pressure_drag(flow->cartesian(), physics);
      const int n_cells = flow->local.mesh->n_cells();
      Marks marks = {std::vector<bool>(flow->grid().n_columns()),
                     std::vector<bool>(flow->grid().n_layers()), true};
      marks.columns[0] = marks.layers[0] = true;
      flow->refine(marks, 2);
      EXPECT_GT(flow->local.mesh->n_cells(), n_cells);
      EXPECT_GT(smallest_determinant(flow->local), 0);
      EXPECT_NEAR(pressure_drag(flow->cartesian(), physics), before, 0.01 * before);
    }

    template <int dim>
    void expect_layers_to_follow_the_reynolds_number()
    {
      Flow gas = mach_8(dim == 2);
      gas.conditions.reynolds = 1e6;
      const auto flow = estimate_flow(hemisphere(), NavierStokes<dim>(gas), 2, 3);
      const auto heights = [&] { return Vector(flow->local.nodes.rowwise().norm().array() - 1); };
      const Vector before = heights();
      const double first_size = flow->sizes[0];
      gas.conditions.reynolds *= 2;
      flow->follow_reynolds_number(gas, 1e6);

      const Eigen::ArrayXd ratios = (before.array() > 1e-9).select(heights(), 1).array() /
                                    (before.array() > 1e-9).select(before, 1).array();
      EXPECT_NEAR(ratios.minCoeff(), std::sqrt(0.5), 0.06);
      EXPECT_NEAR(flow->sizes[0] / first_size, std::sqrt(0.5), 0.06);
      EXPECT_NEAR(heights().maxCoeff() / before.maxCoeff(), 1, 0.01);
      EXPECT_LT((before.array() > 1e-9).select(0, heights()).cwiseAbs().maxCoeff(), 1e-9);
      EXPECT_GT(smallest_determinant(flow->local), 0);
    }
  } // namespace

  TEST(FittedShock, ThinsItsBoundaryLayerWithTheRootOfTheReynoldsNumber)
  {
    expect_layers_to_follow_the_reynolds_number<2>();
    expect_layers_to_follow_the_reynolds_number<3>();
  }

  TEST(FittedShock, HasTheJacobianOfFiniteDifferences)
  {
    expect_exact_jacobian<2>();
    expect_exact_jacobian<3>();
  }

  /// The two sides of a normal shock in either order, down to one of Mach 1.02.
  TEST(FittedShock, AdmitsNoShockBetweenItsCells)
  {
    const NavierStokes<2> physics(mach_8(false));
    Stage stage;
    stage.conditions = physics.flow().conditions;
    const auto plain = make_flow_problem<2>(physics.flow())->equation(stage);
    const auto fitted = with_fitted_boundaries(plain, physics, 0);
    const auto momentum_row =
        [&](const Equation<2> &equation, const Primitive<2> &left, const Primitive<2> &right)
    {
      Matrix inputs = Matrix::Zero(1, 2 * physics.n_fields + 4);
      physics.set_state(left, &inputs(0, 0));
      physics.set_state(right, &inputs(0, physics.n_fields));
      inputs(0, inputs.cols() - 1) = 1; // The face runs along y.
      Matrix rows(1, physics.n_fields);
      equation.interface_operator().evaluate(inputs, rows);
      return std::abs(rows(0, 1));
    };
    for (const double mach : {1.02, 1.2, 3.})
    {
      const double square = mach * mach;
      const double density = 6 * square / (square + 5);
      const Primitive<2> fast = {1, {{1, 0}}, 1 / (0.56 * square)};
      const Primitive<2> slow = {
          density, {{1 / density, 0}}, fast.energy * (7 * square - 1) / (6 * density)};
      for (const auto &[left, right] : {std::pair(fast, slow), {slow, fast}})
      {
        EXPECT_LT(momentum_row(*plain, left, right), 1e-14);
        EXPECT_NEAR(momentum_row(*fitted, left, right),
                    physics.pressure(slow) - physics.pressure(fast), 1e-14);
      }
      EXPECT_EQ(momentum_row(*fitted, slow, slow), 0);
    }
  }

  TEST(FittedShock, KeepsItsFlowThroughRefinement)
  {
    expect_refinement_to_keep_the_flow<2>();
    expect_refinement_to_keep_the_flow<3>();
  }

  TEST(FittedShock, CoversAHemisphereWithAnySector)
  {
    const NavierStokes<3> physics(mach_8(false));
    for (const double sector : {pi / 2, pi, 2 * pi})
    {
      const auto flow = estimate_flow(hemisphere(sector), physics, 1, 4);
      EXPECT_GT(smallest_determinant(flow->local), 0);
      double area = 0;
      for (const WallPoint<3> &point : sample_wall(flow->cartesian(), physics))
      {
        area += point.area;
        EXPECT_NEAR(point.position.norm(), 1, 1e-3);
      }
      EXPECT_NEAR(area, sector, 1e-3 * sector);
    }
  }

  TEST(FittedShock, StartsFromAValidGridOnRandomCapsules)
  {
    for (unsigned int seed = 0; seed < 20; ++seed)
    {
      const Vector random = noise(6, seed);
      const double base = 2.6 + 1.3 * random[0];
      const Body body =
          make_capsule((60 + 15 * random[1]) * degrees, base, base * (0.08 + 0.06 * random[2]))
              .value();
      Flow flow = mach_8(true);
      flow.conditions = {16 + 13 * random[3], std::pow(10, 5.5 + 1.5 * random[4]), 2 + random[5]};
      const ShockFitting fitting = {std::make_shared<WallCurve>(forebody_of(body).body)};
      EXPECT_GT(smallest_determinant(estimate_flow(fitting, NavierStokes<2>(flow), 1, 4)->local), 0)
          << "seed " << seed;
    }
  }

  /// The viscous stress and the heat flux of a turned flow are those of the flow, turned.
  TEST(WallFrames, TurnTheFluxWithTheFields)
  {
    const NavierStokes<3> physics(mach_8(false));
    const Vector orientation = wall_orientation({0.3, 0.1, 1}, {0.5, 1, -0.2}, 0.7);
    const Matrix rotation = field_rotation<3>(orientation, false);
    EXPECT_TRUE((rotation * field_rotation<3>(orientation, true)).isIdentity(1e-12));
    const Tensor<3> axes = rotation.block<3, 3>(1, 1);
    const auto momentum_flux = [&](const Vector &numbers)
    {
      NavierStokes<3>::Fields<double> fields = {};
      std::copy(numbers.begin(), numbers.end(), fields.begin());
      const auto flux = physics.flux(fields);
      Tensor<3> result;
      for (int i = 0; i < 3; ++i)
        result.row(i) = Point<3>(flux[1 + i].data());
      return result;
    };
    const Vector fields = noise(rotation.rows(), 3);
    EXPECT_TRUE(momentum_flux(rotation * fields)
                    .isApprox(axes * momentum_flux(fields) * axes.transpose(), 1e-12));
  }

  TEST(RingGrid, LocatesItsOwnPlaces)
  {
    for (const bool is_closed : {false, true})
    {
      const RingGrid rings({6, 7, 7}, is_closed ? 2 * pi : pi, is_closed);
      for (int triangle = 0; triangle < static_cast<int>(rings.triangles().size()); ++triangle)
      {
        Point<3> weights = noise(3, triangle).array() + 1.1;
        weights /= weights.sum();
        const auto [found, barycentric] = rings.locate(rings.place(triangle, weights));
        EXPECT_EQ(found, triangle);
        EXPECT_LT((barycentric - weights).norm(), 1e-9);
      }
    }
  }

  TEST(Forebody, RoundsASquareCornerAndEndsOnIt)
  {
    const Forebody forebody = forebody_of(outline({{0, 0}, {0, 2}, {3, 2}}));
    ASSERT_EQ(forebody.corners.size(), 1U);
    EXPECT_NEAR(forebody.corners[0].radius, 2 * corner_radius_ratio, 1e-12);
    EXPECT_TRUE(forebody.is_cut);
    const WallCurve wall(forebody.body);
    EXPECT_NEAR(wall.at(wall.length()).angle, 75 * degrees, 1e-3);
  }

  TEST(Forebody, RefusesAPieceOfNoLength)
  {
    Body body = outline({{0, 0}, {0, 1}});
    body.pieces[0].points.assign(2, Point<2>::Zero());
    EXPECT_THROW(forebody_of(body), InputError);
  }

  TEST(Forebody, WithASpikeForANoseGetsNoGrid)
  {
    EXPECT_THROW(make_spines(WallCurve(outline({{0, 0}, {3, 1}})), 0, 1, 1), TangledWall);
  }

  TEST(Forebody, NamesWhatItCannotSolve)
  {
    using Kind = Forebody::Obstacle::Kind;
    EXPECT_EQ(forebody_of(outline({{0, 0}, {3, 1}})).obstacle.value().kind, Kind::pointed_nose);
    EXPECT_EQ(forebody_of(outline({{0.5, 0}, {0, 1}, {2, 2}})).obstacle.value().kind,
              Kind::hollow_nose);
    Body flared = outline({{0, 1}, {3, 1}, {4, 2}});
    flared.pieces.insert(flared.pieces.begin(), circular_piece(Point<2>::Zero(), 1, 0, pi / 2));
    const Forebody::Obstacle obstacle = forebody_of(flared).obstacle.value();
    EXPECT_EQ(obstacle.kind, Kind::separating_corner);
    EXPECT_LT((obstacle.position - Point<2>(3, 1)).norm(), 1e-9);
  }
} // namespace mdgice::internal
