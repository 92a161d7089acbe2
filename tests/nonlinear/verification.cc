// The Navier-Stokes solver against a manufactured solution and against Becker's shock. The tests
// print the tables of doc/evidence.md.
#include <mdgice/fe/lattice.h>
#include <mdgice/fe/quadrature.h>
#include <mdgice/mesh/validity.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/meshing/grids/third_dimension.h>
#include <mdgice/nonlinear/levenberg_marquardt.h>
#include <mdgice/operators/make_equation.h>

#include <gtest/gtest.h>

#include <cstdio>

namespace
{
  using namespace mdgice;

  /// A number for the density, for each velocity and for the energy, or for their balances.
  template <int dim>
  using States = Eigen::Matrix<double, dim + 2, 1>;

  /// A gas flow with a known state on its inflow boundaries, and optionally a known source. Their
  /// derivatives by the position are left out: the nodes on which they act do not move along them.
  template <int dim>
  class KnownFlow : public NavierStokes<dim>
  {
  public:
    using Base = NavierStokes<dim>;
    using Base::Base;
    using Base::n_fields;
    using Base::n_states;
    template <typename Number>
    using Fields = typename Base::template Fields<Number>;
    template <typename Number>
    using State = typename Base::template State<Number>;
    template <typename Number>
    using Auxiliary = typename Base::template Auxiliary<Number>;
    template <typename Number>
    using Direction = std::array<Number, dim>;

    std::function<Primitive<dim>(const Point<dim> &)> exact;
    std::function<States<dim>(const Point<dim> &)> source;

    bool has_sources() const { return bool(source); }

    template <typename Number>
    void add_source(const Fields<Number> & /*fields*/, const Direction<Number> &position,
                    State<Number> &sum) const
    {
      const States<dim> values = source(point_of(position));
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
        return NavierStokes<dim>::outside(kind, inside, position, normal);
      Fields<Number> result = inside;
      std::copy_n(exact_fields(point_of(position)).data(), n_states, result.begin());
      return result;
    }

    /// The exact state, with no viscous flux.
    Vector exact_fields(const Point<dim> &position) const
    {
      Vector fields = Vector::Zero(n_fields);
      this->set_state(exact(position), fields.data());
      return fields;
    }

  private:
    template <typename Number>
    static Point<dim> point_of(const Direction<Number> &position)
    {
      Point<dim> point;
      std::transform(position.begin(), position.end(), point.begin(),
                     Sacado::ScalarValue<Number>::eval);
      return point;
    }
  };

  /// The computed gas at the points of a fine quadrature.
  template <int dim>
  class Samples
  {
  public:
    Samples(const Solution<dim> &solution, const KnownFlow<dim> &physics)
    {
      const internal::Quadrature rule = internal::simplex_quadrature(dim, dim == 2 ? 20 : 10);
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

    /// The root mean square of the error in each of rho, v and e.
    States<dim> errors(const std::function<Primitive<dim>(const Point<dim> &)> &exact) const
    {
      States<dim> sum = States<dim>::Zero();
      double area = 0;
      for (const Sample &sample : samples)
      {
        sum += sample.weight * (entries(sample.gas) - entries(exact(sample.position))).cwiseAbs2();
        area += sample.weight;
      }
      return (sum / area).cwiseSqrt();
    }

  private:
    static States<dim> entries(const Primitive<dim> &gas)
    {
      States<dim> result;
      result << gas.density, Point<dim>(gas.velocity.data()), gas.energy;
      return result;
    }

    struct Sample
    {
      Point<dim> position;
      double weight;
      Primitive<dim> gas;
    };
    std::vector<Sample> samples;
  };

  /// Plane waves in (rho, v, e) under Sutherland's law. Their fluxes are written out here, so
  /// that the source owes nothing to the code under test.
  template <int dim>
  struct Waves
  {
    static constexpr double mach = 2;
    static constexpr double reynolds = 20;

    /// A row per variable: its value, then its gradient.
    static Eigen::Matrix<double, dim + 2, dim + 1> jet(const Point<dim> &x)
    {
      // The mean, the amplitude, the phase and the wave vector.
      constexpr double waves[5][6] = {{1, 0.15, 0.4, 2.1, 1.3, -0.8},
                                      {0.9, 0.2, 1.1, -1.2, 2.4, 1.4},
                                      {0.4, 0.15, 2.3, 2.6, 0.7, -1.7},
                                      {0.5, 0.1, 1.7, 0.9, -1.1, 2.0},
                                      {0.5, 0.1, 0.2, 1.5, -2.2, 1.1}};
      Eigen::Matrix<double, dim + 2, dim + 1> result;
      for (int row = 0; row < dim + 2; ++row)
      {
        const double *wave = waves[row <= dim ? row : 4];
        const Point<dim> vector(wave + 3);
        const double phase = vector.dot(x) + wave[2];
        result.row(row) << wave[0] + wave[1] * std::sin(phase),
            wave[1] * std::cos(phase) * vector.transpose();
      }
      return result;
    }

    static Primitive<dim> gas(const Point<dim> &x)
    {
      const auto at = jet(x);
      Primitive<dim> result = {at(0, 0), {}, at(dim + 1, 0)};
      std::copy_n(&at(1, 0), dim, result.velocity.begin());
      return result;
    }

    static States<dim> flux(const Point<dim> &x, const int axis)
    {
      const auto at = jet(x);
      const double rho = at(0, 0);
      const double e = at(dim + 1, 0);
      const Point<dim> v = at.block(1, 0, dim, 1);
      const Tensor<dim> slope = at.block(1, 1, dim, dim);
      const double temperature = e * 1.4 * 0.4 * mach * mach;
      const double sutherland = 110 / 293.15;
      const double mu =
          std::pow(temperature, 1.5) * (1 + sutherland) / (temperature + sutherland) / reynolds;
      const Point<dim> stress =
          mu * (slope + slope.transpose()).col(axis) -
          (2. / 3 * mu * slope.trace() + 0.4 * rho * e) * Point<dim>::Unit(axis);
      const double mass = rho * v[axis];
      States<dim> result;
      result << mass, mass * v - stress,
          mass * (e + v.squaredNorm() / 2) - stress.dot(v) -
              1.4 / 0.72 * mu * at(dim + 1, 1 + axis);
      return result;
    }

    /// Minus the divergence, by differences of fourth order.
    static States<dim> source(const Point<dim> &x)
    {
      constexpr double h = 1e-3;
      States<dim> sum = States<dim>::Zero();
      for (int axis = 0; axis < dim; ++axis)
        for (const auto &[steps, weight] : {std::pair(-2, 1), {-1, -8}, {1, 8}, {2, -1}})
          sum -= weight / (12 * h) * flux(x + steps * h * Point<dim>::Unit(axis), axis);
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

  template <int dim>
  Domain<dim> unit_box(const int n)
  {
    constexpr BoundaryKind known = BoundaryKind::inflow;
    Domain<2> square = make_rectangle({0, 0}, {1, 1}, n, n, {{known, known, known, known}});
    if constexpr (dim == 2)
      return square;
    else
    {
      ThirdDimension third;
      third.n_slices = n;
      third.irregular = true;
      Domain<3> cube = make_solid(square, third);
      for (BoundaryPatch<3> &patch : cube.patches)
        patch.kind = known;
      return cube;
    }
  }

  /// The error on the unit square or cube, whose n boxes a side a smooth map has bent.
  template <int dim>
  States<dim> manufactured_errors(const Method &method, const int degree, const int geometry_degree,
                                  const int n)
  {
    Flow flow;
    flow.conditions = {Waves<dim>::mach, Waves<dim>::reynolds, 1};
    KnownFlow<dim> physics(flow, method.formulation);
    physics.exact = Waves<dim>::gas;
    physics.source = Waves<dim>::source;

    const auto start = [&](const Point<dim> &x) { return physics.exact_fields(x); };
    Solution<dim> solution = make_solution<dim>(unit_box<dim>(n), degree, geometry_degree, start);
    for (auto node : solution.nodes.rowwise())
      node += (pi * node).array().sin().prod() * Eigen::RowVector3d(0.08, -0.06, 0.05).head<dim>();
    interpolate<dim>(solution, start);

    SolverSettings settings;
    settings.test_space = method.test_space;
    settings.move_mesh = false;
    settings.state_weight = 0;
    settings.window = 1;
    settings.tolerance = 1e-3;
    LevenbergMarquardt<dim>().solve(make_equation(physics), settings, solution);
    return Samples(solution, physics).errors(Waves<dim>::gas);
  }

  double observed_order(const Method &method, const int degree, const int geometry_degree)
  {
    const States<2> coarse = manufactured_errors<2>(method, degree, geometry_degree, 8);
    const States<2> fine = manufactured_errors<2>(method, degree, geometry_degree, 16);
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

  TEST(Verification, TetrahedraConvergeAtTheOptimalOrder)
  {
    for (const auto &[degree, few, many] : {std::array{1, 3, 5}, {2, 3, 5}, {3, 2, 4}})
    {
      const double coarse = manufactured_errors<3>(least_squares, degree, 2, few).norm();
      const double fine = manufactured_errors<3>(least_squares, degree, 2, many).norm();
      const double order = std::log(coarse / fine) / std::log(double(many) / few);
      std::printf("| %d | %d | %.1e | %.2f |\n", degree, 6 * many * many * many, fine, order);
      EXPECT_GT(order, degree + 0.5);
    }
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
    Primitive<2> operator()(const Point<2> &position) const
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
    std::optional<KnownFlow<2>> physics;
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
