// Step 5: an equation and a regularisation term of your own, for a thin flame in space and time.
// README.md has the mathematics.

#include <mdgice/io/sampling.h>
#include <mdgice/io/vtu.h>
#include <mdgice/meshing/bodies.h>
#include <mdgice/nonlinear/levenberg_marquardt.h>
#include <mdgice/operators/make_equation.h>
#include <mdgice/physics/physics.h>

#include <cstdio>

namespace
{
  using namespace mdgice;

  /// Zeldovich's equation y_t = D y_xx + k y^2 (1 - y) on the plane (x, t): two dimensions, the
  /// state y, and the auxiliary variable sigma = sqrt(D) y_x. The library calls the templates with
  /// doubles for the residual, and with dual numbers for its derivatives.
  class Flame : public Physics<2, 1, 1>
  {
  public:
    explicit Flame(const double diffusivity)
        : diffusivity(diffusivity)
        , rate(2 * speed * speed / diffusivity)
    {
    }

    template <typename Number>
    Flux<Number> flux(const Fields<Number> &fields) const
    {
      Flux<Number> result;
      result[0][0] = -auxiliary_scale() * fields[1];
      result[0][1] = fields[0];
      return result;
    }

    template <typename Number>
    Auxiliary<Number> constitutive_law(const State<Number> & /*state*/,
                                       const Gradient<Number> &gradient) const
    {
      return {{auxiliary_scale() * gradient[0][0]}};
    }

    /// The inflow, at t = 0 and x = 0, has the wave of t = 0. The rest of the boundary is free.
    template <typename Number>
    Fields<Number> outside(const BoundaryKind kind, const Fields<Number> &inside,
                           const Direction<Number> &position,
                           const Direction<Number> & /*normal*/) const
    {
      if (kind == BoundaryKind::inflow)
        return {{wave(position[0], 0), inside[1]}};
      return inside;
    }

    bool has_sources() const { return true; }

    /// The source stands on the left, beside the flux's divergence.
    template <typename Number>
    void add_source(const Fields<Number> &fields, const Direction<Number> & /*position*/,
                    State<Number> &sum) const
    {
      sum[0] -= rate * fields[0] * fields[0] * (1. - fields[0]);
    }

    double auxiliary_scale() const { return std::sqrt(diffusivity); }

    /// The exact travelling wave.
    template <typename Number>
    Number wave(const Number &x, const double t) const
    {
      using std::tanh;
      return 0.5 - 0.5 * tanh((x - 0.35 - speed * t) * (speed / (2 * diffusivity)));
    }

  private:
    static constexpr double speed = 0.3;
    double diffusivity;
    double rate;
  };

  /// Holds each node at the time at which it started, so that the mesh stays a stack of time slabs.
  class TimeSlabs : public GridTerm<2>
  {
  public:
    explicit TimeSlabs(Solution<2> start)
        : start(std::move(start))
    {
    }

    /// A row per node.
    Vector residual(const GridCell<2> &cell, const Matrix &nodes) const override
    {
      return weight(cell) * (nodes - start.cell_nodes(cell.index)).col(1);
    }

    /// The columns are the x of all nodes, and then their t.
    Matrix jacobian(const GridCell<2> &cell) const override
    {
      const Eigen::Index n = cell.nodes.rows();
      Matrix rows = Matrix::Zero(n, 2 * n);
      rows.rightCols(n).diagonal().setConstant(weight(cell));
      return rows;
    }

  private:
    /// In proportion to the equation's residual, the term neither swamps it nor is swamped.
    static double weight(const GridCell<2> &cell) { return 100 * cell.residual_norm; }

    Solution<2> start;
  };
} // namespace

int main()
{
  const std::array diffusivities = {1e-2, 6e-3, 4e-3, 2.5e-3, 1.5e-3, 1e-3};
  const Domain<2> domain = make_rectangle(
      {0, 0}, {1, 1}, 12, 4,
      {BoundaryKind::inflow, BoundaryKind::outflow, BoundaryKind::inflow, BoundaryKind::outflow});

  // In the initial guess the flame stands still.
  const Solution<2> start =
      make_solution<2>(domain, 5, 2,
                       [&](const Point<2> &point) -> Vector
                       { return Point<2>(Flame(diffusivities[0]).wave(point[0], 0), 0); });

  LevenbergMarquardt<2> solver;
  solver.add_term(std::make_shared<TimeSlabs>(start));

  SolverSettings settings;
  settings.barrier_weight = 1;
  settings.minimum_damping = 0.1;
  settings.initial_damping = 1000;
  Solution<2> solution = start;
  for (const double diffusivity : diffusivities)
  {
    solver.solve(make_equation(Flame(diffusivity)), settings, solution);
    settings.initial_damping = settings.minimum_damping;
  }

  Quantities<2> quantities = named_fields<2>({"y"});
  quantities.coordinate_names = {"x", "t"};
  const std::vector<Sample<2>> line = sample_line<2>(solution, {0, 0.9}, {1, 0.9});
  write_vtu("solution.vtu", solution, quantities);
  write_csv("line.csv", line, quantities);

  const Flame flame(diffusivities.back());
  double error = 0;
  for (const Sample<2> &sample : line)
    error = std::max(error, std::abs(sample.fields[0] - flame.wave(sample.position[0], 0.9)));
  const Point<2> motion = (solution.nodes - start.nodes).cwiseAbs().colwise().maxCoeff();
  std::printf("largest error at t = 0.9: %.1e\n", error);
  std::printf("largest motion of a node: %.1e in x, %.1e in t\n", motion[0], motion[1]);
  return error < 1e-3 && motion[1] < 1e-3 ? 0 : 1;
}
