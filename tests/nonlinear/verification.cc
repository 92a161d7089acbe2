// The Navier-Stokes solver against a manufactured solution and against Becker's shock. The tests
// print the tables of doc/verification.md.
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/mesh/bodies.h>
#include <mdgice/mesh/validity.h>
#include <mdgice/nonlinear/levenberg_marquardt.h>
#include <mdgice/operators/make_equation.h>

#include <gtest/gtest.h>

#include <cstdio>

namespace
{
  using namespace mdgice;
  using Gas2 = Primitive<2>;
  using Balances = Eigen::Vector4d;
  using Errors = Eigen::Vector4d;

  /// A gas flow with a known state on its inflow boundaries, and optionally a known source. Their
  /// derivatives by the position are left out: the nodes on which they act do not move along them.
  class KnownFlow : public NavierStokes<2>
  {
  public:
    using NavierStokes<2>::NavierStokes;

    std::function<Gas2(const Point<2> &)> exact;
    std::function<Balances(const Point<2> &)> source;

    bool has_sources() const { return bool(source); }

    template <typename Number>
    void add_source(const Fields<Number> & /*fields*/, const Direction<Number> &position,
                    State<Number> &sum) const
    {
      const Balances values = source(point_of(position));
      for (int row = 0; row < n_states; ++row)
        sum[row] += values[row];
    }

    template <typename Number>
    void add_constitutive_source(const State<Number> & /*state*/,
                                 const Direction<Number> & /*position*/,
                                 Auxiliary<Number> & /*sum*/) const
    {
    }

    template <typename Number>
    Fields<Number> outside(const BoundaryKind kind, const Fields<Number> &inside,
                           const Direction<Number> &position, const Direction<Number> &normal) const
    {
      if (kind != BoundaryKind::inflow)
        return NavierStokes<2>::outside(kind, inside, position, normal);
      Fields<Number> result = inside;
      std::copy_n(exact_fields(point_of(position)).data(), n_states, result.begin());
      return result;
    }

    /// The exact state, with no viscous flux.
    Vector exact_fields(const Point<2> &position) const
    {
      Vector fields = Vector::Zero(n_fields);
      set_state(exact(position), fields.data());
      return fields;
    }

  private:
    template <typename Number>
    static Point<2> point_of(const Direction<Number> &position)
    {
      return {Sacado::ScalarValue<Number>::eval(position[0]),
              Sacado::ScalarValue<Number>::eval(position[1])};
    }
  };

  /// The computed gas at the points of a fine quadrature.
  class Samples
  {
  public:
    Samples(const Solution<2> &solution, const KnownFlow &physics)
    {
      const internal::Quadrature rule = internal::simplex_quadrature(2, 20);
      const auto geometry = internal::tabulate(solution.mesh->geometry_degree(), rule.points);
      const Matrix shapes = internal::tabulate(solution.degree, rule.points).values.transpose();
      for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
      {
        const Matrix nodes = solution.cell_nodes(cell);
        const Matrix positions = geometry.values.lazyProduct(nodes);
        const Matrix fields = solution.cell_fields(cell).lazyProduct(shapes);
        const Vector determinants = internal::jacobian_determinants(geometry, nodes);
        for (int row = 0; row < positions.rows(); ++row)
          samples.push_back({positions.row(row), rule.weights[row] * determinants[row],
                             physics.primitive(&fields(0, row))});
      }
    }

    /// The root mean square of the error in each of rho, u, v and e.
    Errors errors(const std::function<Gas2(const Point<2> &)> &exact) const
    {
      Errors sum = Errors::Zero();
      double area = 0;
      for (const Sample &sample : samples)
      {
        sum += sample.weight * (entries(sample.gas) - entries(exact(sample.position))).cwiseAbs2();
        area += sample.weight;
      }
      return (sum / area).cwiseSqrt();
    }

  private:
    static Eigen::Vector4d entries(const Gas2 &gas)
    {
      return {gas.density, gas.velocity[0], gas.velocity[1], gas.energy};
    }

    struct Sample
    {
      Point<2> position;
      double weight;
      Gas2 gas;
    };
    std::vector<Sample> samples;
  };

  /// Plane waves in (rho, u, v, e) under Sutherland's law. Their fluxes are written out here, so
  /// that the source owes nothing to the code under test.
  struct Waves
  {
    static constexpr double mach = 2;
    static constexpr double reynolds = 20;

    /// A row per variable: its value, then its gradient.
    static Eigen::Matrix<double, 4, 3> jet(const Point<2> &x)
    {
      // The mean, the amplitude, the wave vector and the phase.
      constexpr double waves[4][5] = {{1, 0.15, 2.1, 1.3, 0.4},
                                      {0.9, 0.2, -1.2, 2.4, 1.1},
                                      {0.4, 0.15, 2.6, 0.7, 2.3},
                                      {0.5, 0.1, 1.5, -2.2, 0.2}};
      Eigen::Matrix<double, 4, 3> result;
      for (int row = 0; row < 4; ++row)
      {
        const auto [mean, amplitude, k_x, k_y, shift] = waves[row];
        const double phase = k_x * x[0] + k_y * x[1] + shift;
        const double slope = amplitude * std::cos(phase);
        result.row(row) << mean + amplitude * std::sin(phase), k_x * slope, k_y * slope;
      }
      return result;
    }

    static Gas2 gas(const Point<2> &x)
    {
      const auto at = jet(x);
      return {at(0, 0), {{at(1, 0), at(2, 0)}}, at(3, 0)};
    }

    static Balances flux(const Point<2> &x, const int axis)
    {
      const auto at = jet(x);
      const double rho = at(0, 0);
      const double e = at(3, 0);
      const Point<2> v = at.block<2, 1>(1, 0);
      const Tensor<2> slope = at.block<2, 2>(1, 1);
      const double temperature = e * 1.4 * 0.4 * mach * mach;
      const double sutherland = 110 / 293.15;
      const double mu =
          std::pow(temperature, 1.5) * (1 + sutherland) / (temperature + sutherland) / reynolds;
      const Point<2> stress = mu * (slope + slope.transpose()).col(axis) -
                              (2. / 3 * mu * slope.trace() + 0.4 * rho * e) * Point<2>::Unit(axis);
      const double mass = rho * v[axis];
      return {mass, mass * v[0] - stress[0], mass * v[1] - stress[1],
              mass * (e + v.squaredNorm() / 2) - stress.dot(v) - 1.4 / 0.72 * mu * at(3, 1 + axis)};
    }

    /// Minus the divergence, by differences of fourth order.
    static Balances source(const Point<2> &x)
    {
      constexpr double h = 1e-3;
      Balances sum = Balances::Zero();
      for (int axis = 0; axis < 2; ++axis)
        for (const auto &[steps, weight] : {std::pair(-2, 1), {-1, -8}, {1, 8}, {2, -1}})
          sum -= weight / (12 * h) * flux(x + steps * h * Point<2>::Unit(axis), axis);
      return sum;
    }
  };

  struct Method
  {
    const char *name;
    TestSpace test_space;
    Formulation formulation;
  };
  const Method least_squares = {"least squares", TestSpace::least_squares, {}};
  const Method standard = {"standard", TestSpace::nodal, {true, false, 0, 0}};

  /// The error on the unit square, whose n by n boxes a smooth map has bent.
  Errors manufactured_errors(const Method &method, const int degree, const int geometry_degree,
                             const int n)
  {
    Flow flow;
    flow.conditions = {Waves::mach, Waves::reynolds, 1};
    KnownFlow physics(flow, method.formulation);
    physics.exact = Waves::gas;
    physics.source = Waves::source;

    constexpr BoundaryKind known = BoundaryKind::inflow;
    const auto start = [&](const Point<2> &x) { return physics.exact_fields(x); };
    Solution<2> solution =
        make_solution<2>(make_rectangle({0, 0}, {1, 1}, n, n, {{known, known, known, known}}),
                         degree, geometry_degree, start);
    for (auto node : solution.nodes.rowwise())
      node += std::sin(pi * node[0]) * std::sin(pi * node[1]) * Eigen::RowVector2d(0.08, -0.06);
    interpolate<2>(solution, start);

    SolverSettings settings;
    settings.test_space = method.test_space;
    settings.move_mesh = false;
    settings.state_weight = 0;
    settings.window = 1;
    settings.tolerance = 1e-3;
    LevenbergMarquardt<2>().solve(make_equation(physics), settings, solution);
    return Samples(solution, physics).errors(Waves::gas);
  }

  double observed_order(const Method &method, const int degree, const int geometry_degree)
  {
    const Errors coarse = manufactured_errors(method, degree, geometry_degree, 8);
    const Errors fine = manufactured_errors(method, degree, geometry_degree, 16);
    const double order = std::log2(coarse.norm() / fine.norm());
    std::printf("| %s | %d | %d | %.1e | %.2f | %.2f | %.2f |\n", method.name, degree,
                geometry_degree, fine.norm(), order, std::log2(coarse[0] / fine[0]),
                std::log2(coarse.tail(3).norm() / fine.tail(3).norm()));
    return order;
  }

  TEST(Verification, LeastSquaresConvergesAtTheOptimalOrder)
  {
    for (int degree = 1; degree <= 4; ++degree)
      EXPECT_GT(observed_order(least_squares, degree, std::max(2, degree)), degree + 0.7);
  }

  /// At degree 2 it loses most of an order.
  TEST(Verification, StandardFormConverges)
  {
    for (int degree = 1; degree <= 4; ++degree)
      EXPECT_GT(observed_order(standard, degree, std::max(2, degree)),
                degree + (degree == 2 ? 0.2 : 0.7));
  }

  TEST(Verification, SubparametricAndSuperparametricCellsKeepTheOrder)
  {
    for (const int geometry_degree : {2, 4})
      EXPECT_GT(observed_order(least_squares, 3, geometry_degree), 3.7);
  }

  /// Becker's shock: constant viscosity and a Prandtl number of 3/4, which keep the total enthalpy.
  struct BeckerShock
  {
    static constexpr double mach = 3;
    static constexpr double gamma = 1.4;
    static constexpr double last_speed = (gamma - 1 + 2 / (mach * mach)) / (gamma + 1);

    double reynolds;

    /// The closed form, with the origin where the speed has made 99% of its fall.
    double position_of(const double v) const
    {
      const double fall = 1 - last_speed;
      return 8 * gamma / (3 * (gamma + 1) * fall * reynolds) *
             (std::log((1 - v) / (0.99 * fall)) -
              last_speed * std::log((v - last_speed) / (0.01 * fall)));
    }

    /// Inverts it by bisection.
    Gas2 operator()(const Point<2> &position) const
    {
      double v = (1 + last_speed) / 2;
      for (int count = 2; count < 46; ++count)
        v += std::ldexp(position_of(v) > position[0] ? 1 - last_speed : last_speed - 1, -count);
      const double total_enthalpy = 1 / ((gamma - 1) * mach * mach) + 0.5;
      return {1 / v, {{v, 0}}, (total_enthalpy - v * v / 2) / gamma};
    }
  };

  struct ShockResult
  {
    Eigen::Index n_unknowns;
    double error;

    /// That of the exact solution's interpolant on the same mesh.
    double interpolation_error;
  };

  /// A shock reached from a thicker one. Nothing but its exponential tails ties a steady shock to a
  /// place, so the channel ends within the downstream one.
  ShockResult solve_shock(const int degree, const int geometry_degree, const int n_boxes,
                          const SolverSettings &settings)
  {
    Flow flow;
    flow.gas.prandtl = 0.75;
    flow.gas.viscosity_law = ViscosityLaw::constant;
    const Domain<2> channel = make_rectangle({-2, 0}, {0, 0.25}, n_boxes, 1,
                                             {{BoundaryKind::inflow, BoundaryKind::inflow,
                                               BoundaryKind::symmetry, BoundaryKind::symmetry}});
    Solution<2> solution;
    LevenbergMarquardt<2> solver;
    std::optional<KnownFlow> physics;
    for (const double reynolds : {3., 5., 8., 12., 20.})
    {
      flow.conditions = {BeckerShock::mach, reynolds, 1};
      physics.emplace(flow);
      physics->exact = BeckerShock{reynolds};
      if (!solution.mesh)
        solution = make_solution<2>(channel, degree, geometry_degree,
                                    [&](const Point<2> &x) { return physics->exact_fields(x); });
      solver.solve(make_equation(*physics), settings, solution);
    }
    const auto error = [&] { return Samples(solution, *physics).errors(physics->exact).norm(); };
    const double solved = error();
    interpolate<2>(solution, [&](const Point<2> &x) { return physics->exact_fields(x); });
    return {solution.fields.size() + (settings.move_mesh ? solution.nodes.size() : 0), solved,
            error()};
  }

  TEST(Verification, FreeMeshResolvesBeckersShock)
  {
    SolverSettings free;
    free.iterations = 60;
    free.tolerance = 1e-3;
    free.minimum_damping = 1;
    SolverSettings fixed = free;
    fixed.move_mesh = false;
    for (const auto &[degree, geometry_degree] : {std::pair(4, 2), {3, 3}, {2, 3}})
    {
      const ShockResult moved = solve_shock(degree, geometry_degree, 8, free);
      const ShockResult still = solve_shock(degree, geometry_degree, 10, fixed);
      std::printf("| %d | %d | %ld | %.1e | %.1e | %ld | %.1e |\n", degree, geometry_degree,
                  still.n_unknowns, still.error, still.interpolation_error, moved.n_unknowns,
                  moved.error);
      EXPECT_GE(still.n_unknowns, moved.n_unknowns);
      EXPECT_LT(moved.error, std::min(still.error, still.interpolation_error) / 10);
    }
  }
} // namespace
