// What a user's own equation and term may do, and the tools that check them.
#include <mdgice/mesh/error_norms.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/nonlinear/error_estimate.h>
#include <mdgice/operators/distortion_barrier.h>
#include <mdgice/operators/jacobian_check.h>
#include <mdgice/operators/laplacian_term.h>
#include <mdgice/operators/make_equation.h>
#include <mdgice/physics/physics.h>

#include <gtest/gtest.h>

namespace
{
  using namespace mdgice;

  /// One inviscid field, which enters with its exact value.
  template <typename Derived>
  struct WithExactInflow : Physics<2, 1, 0>
  {
    template <typename Number>
    Auxiliary<Number> constitutive_law(const State<Number> &, const Gradient<Number> &) const
    {
      return {};
    }

    template <typename Number>
    Fields<Number> outside(const BoundaryKind kind, const Fields<Number> &inside,
                           const Direction<Number> &position, const Direction<Number> &) const
    {
      const auto &own = static_cast<const Derived &>(*this);
      return kind == BoundaryKind::inflow ? Fields<Number>{{own.exact(position[0], position[1])}}
                                          : inside;
    }
  };

  /// y_t + ((x + 2) y)_x + y_x^2 = e^-4t on the plane (x, t). It has the solution
  /// y = (x + 2) e^-2t + e^-t.
  struct Stretching : WithExactInflow<Stretching>
  {
    template <typename Number>
    Flux<Number> flux(const Fields<Number> &fields, const Direction<Number> &position) const
    {
      return {{{{(position[0] + 2.) * fields[0], fields[0]}}}};
    }

    bool has_sources() const { return true; }

    template <typename Number>
    void add_source(const Fields<Number> &, const Gradient<Number> &gradient,
                    const Direction<Number> &position, State<Number> &sum) const
    {
      using std::exp;
      sum[0] += gradient[0][0] * gradient[0][0] - exp(-4. * position[1]);
    }

    template <typename Number>
    static Number exact(const Number &x, const Number &t)
    {
      using std::exp;
      return (x + 2.) * exp(-2. * t) + exp(-t);
    }
  };

  /// y_t + y_x / 2 = 0, with a front of some width at the start.
  struct Front : WithExactInflow<Front>
  {
    explicit Front(const double width)
        : width(width)
    {
    }

    template <typename Number>
    Flux<Number> flux(const Fields<Number> &fields) const
    {
      return {{{{0.5 * fields[0], fields[0]}}}};
    }

    template <typename Number>
    Number exact(const Number &x, const Number &t) const
    {
      using std::tanh;
      return 2. + tanh((x - 0.3 - 0.5 * t) / width);
    }

    double width;
  };

  template <typename Function>
  FieldFunction<2> one_field(const Function &function)
  {
    return [function](const Point<2> &at) { return Vector::Constant(1, function(at[0], at[1])); };
  }

  /// The field 1 + x + t / 2 on the unit square, whose inner nodes a smooth map has moved.
  Solution<2> on_bent_square(const int divisions, const int degree)
  {
    using Kind = BoundaryKind;
    const auto plane = one_field([](const double x, const double t) { return 1 + x + t / 2; });
    Solution<2> solution = make_solution<2>(
        make_rectangle({0, 0}, {1, 1}, divisions, divisions,
                       {{Kind::inflow, Kind::outflow, Kind::inflow, Kind::outflow}}),
        degree, 2, plane);
    for (auto node : solution.nodes.rowwise())
      node += (pi * node).array().sin().prod() * Eigen::RowVector2d(0.06, -0.04);
    interpolate(solution, plane);
    return solution;
  }

  SolverSettings fixed_mesh()
  {
    SolverSettings settings;
    settings.move_mesh = false;
    return settings;
  }

  TEST(OwnEquation, WithPositionAndGradientHasAnExactJacobian)
  {
    EXPECT_LT(jacobian_error(make_equation(Stretching()), on_bent_square(2, 3)), 1e-7);
  }

  TEST(OwnEquation, WithPositionAndGradientConvergesAtTheOptimalOrder)
  {
    const auto error = [](const int divisions)
    {
      Solution<2> solution = on_bent_square(divisions, 3);
      LevenbergMarquardt<2>().solve(make_equation(Stretching()), fixed_mesh(), solution);
      return error_norms(solution, one_field(Stretching::exact<double>)).root_mean_square[0];
    };
    EXPECT_GT(std::log2(error(4) / error(8)), 3.5);
  }

  TEST(ErrorNorms, OfAKnownDifference)
  {
    const ErrorNorms norms = error_norms(
        on_bent_square(4, 2), one_field([](const double, const double t) { return 1 + t / 2; }));
    EXPECT_NEAR(norms.mean[0], 0.5, 1e-12);
    EXPECT_NEAR(norms.root_mean_square[0], std::sqrt(1. / 3), 1e-12);
    EXPECT_NEAR(norms.largest[0], 1, 0.02);
  }

  TEST(JacobianError, FindsAWrongEntry)
  {
    const auto squares = [](const Vector &x) -> Vector { return x.cwiseAbs2(); };
    const Point<2> x(1, 2);
    EXPECT_LT(jacobian_error(squares, Point<2>(2, 4).asDiagonal(), x), 1e-8);
    EXPECT_NEAR(jacobian_error(squares, Point<2>(1, 4).asDiagonal(), x), 0.25, 1e-8);
    EXPECT_EQ(jacobian_error(squares, Point<2>(NAN, 4).asDiagonal(), x), HUGE_VAL);
  }

  TEST(JacobianError, TakesAGridTermThatHasRows)
  {
    const Solution<2> solution = on_bent_square(2, 1);
    EXPECT_LT(jacobian_error(DistortionBarrier<2>(2, 8, 1, 0), solution), 1e-7);
    EXPECT_THROW(jacobian_error(LaplacianTerm<2>(2, 1, 1), solution), std::invalid_argument);
  }

  TEST(PointTerm, HasAnExactJacobian)
  {
    const auto term = make_term<2, 1, 2>(
        [](const auto &point, const GridCell<2> &cell, auto &rows)
        {
          rows[0] = point.fields[0] * point.gradients[0][1] * point.determinant;
          rows[1] = cell.residual_norm * point.position[0] * point.jacobian[0][1];
        });
    EXPECT_LT(jacobian_error(*term, on_bent_square(2, 3)), 1e-7);
  }

  /// A heavy term outweighs the equation, and so its own solution results.
  TEST(PointTerm, ActsOnTheFields)
  {
    LevenbergMarquardt<2> solver;
    solver.add_term(make_term<2, 1, 2>(
        [](const auto &point, const GridCell<2> &, auto &rows)
        {
          rows[0] = 1e4 * (point.fields[0] - 3. * point.position[1]);
          rows[1] = 1e4 * (point.gradients[0][1] - 3.);
        }));
    Solution<2> solution = on_bent_square(2, 2);
    solver.solve(make_equation(Front(1)), fixed_mesh(), solution);
    const auto wanted = one_field([](const double, const double t) { return 3 * t; });
    EXPECT_LT(error_norms(solution, wanted).largest[0], 1e-5);
  }

  TEST(PointTerm, ActsOnTheMesh)
  {
    LevenbergMarquardt<2> solver;
    solver.add_term(make_term<2, 1>([](const auto &point, const GridCell<2> &, auto &rows)
                                    { rows[0] = 1e3 * (point.determinant - 0.25); }));
    Solution<2> solution = on_bent_square(2, 2);
    solver.solve(make_equation(Front(1)), {}, solution);
    const internal::CellGeometry<2> geometry(2);
    for (int cell = 0; cell < solution.mesh->n_cells(); ++cell)
      EXPECT_LT((geometry.determinants(solution.cell_nodes(cell)).array() - 0.25).abs().maxCoeff(),
                1e-4);
  }

  TEST(SolveStatus, TellsRoundOffFromAMinimum)
  {
    for (const auto &[width, status] :
         {std::pair(HUGE_VAL, SolveStatus::converged), {0.2, SolveStatus::settled}})
    {
      Solution<2> solution = on_bent_square(3, 2);
      SolverSettings settings = fixed_mesh();
      settings.window = settings.iterations;
      EXPECT_EQ(LevenbergMarquardt<2>().solve(make_equation(Front(width)), settings, solution),
                status);
    }
  }

  TEST(SolveStatus, IsStalledIfEveryStepIsRefusedAndReportsTheResidual)
  {
    SolverSettings settings = fixed_mesh();
    settings.change_limit = -1;
    Solution<2> solution = on_bent_square(2, 2);
    const auto equation = make_equation(Front(1));
    StepReport last;
    const auto monitor = [&](const StepReport &step)
    {
      last = step;
      return true;
    };
    EXPECT_EQ(LevenbergMarquardt<2>().solve(equation, settings, solution, monitor),
              SolveStatus::stalled);
    EXPECT_EQ(last.iteration, 0);
    EXPECT_GT(last.residual, 0.1);
    EXPECT_NEAR(last.residual, cell_residuals(equation, solution).norm(), 1e-12);
  }

  TEST(ErrorEstimate, FollowsTheErrorOfFrontsThatAreResolvedOrNot)
  {
    for (const double width : {0.5, 0.1, 0.02, 0.001})
    {
      const Front front(width);
      const auto equation = make_equation(front);
      Solution<2> solution = on_bent_square(6, 3);
      LevenbergMarquardt<2>().solve(equation, fixed_mesh(), solution);
      const ErrorNorms norms = error_norms(
          solution, one_field([&](const double x, const double t) { return front.exact(x, t); }));
      const double range = solution.fields.maxCoeff() - solution.fields.minCoeff();
      const double ratio =
          estimate_error(equation, solution).error * range / norms.root_mean_square[0];
      EXPECT_GT(ratio, 0.8) << width;
      EXPECT_LT(ratio, 5) << width;
    }
  }
} // namespace
