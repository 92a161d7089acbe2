#include <mdgice/base/errors.h>
#include <mdgice/fe/lattice.h>
#include <mdgice/paper/dg_operator.h>
#include <mdgice/paper/dg_start.h>
#include <mdgice/paper/positivity_limiter.h>

#include <Eigen/SparseCore>
#include <Eigen/UmfPackSupport>

namespace mdgice::internal
{
  namespace
  {
    /// The limiter keeps density and pressure above this share of the freestream's.
    constexpr double floor_share = 0.1;

    /// The Courant number grows after a full step, until the step is nearly Newton's. After a short
    /// one it falls with the step's length, but no faster than the last factor.
    constexpr double courant_growth = 1.5;
    constexpr double highest_courant = 1e3;
    constexpr double fastest_courant_fall = 0.3;

    /// The Jacobian leaves out the artificial viscosity's own change, which must therefore lag.
    constexpr double viscosity_relaxation = 0.3;

    /// The start is only a guess for MDG-ICE, and a lower degree need only bring the shock near its
    /// place.
    constexpr double residual_reduction = 1e-3;
    constexpr int steps_at_last_degree = 60;
    constexpr int steps_at_lower_degree = 20;

    /// A step may change no cell's mean density or energy by more than this factor. It is halved
    /// until it does not, or is too short to matter.
    constexpr double largest_change = 2;
    constexpr int most_halvings = 30;

    /// Backward Euler in local pseudo-time at one degree, with one Newton step per time step.
    template <int dim>
    class PseudoTime
    {
    public:
      /// The fields of `solution` are conservative states alone. They are kept positive also at the
      /// nodes of `final_degree`, to which they will go.
      PseudoTime(Solution<dim> &solution, const Flow &flow, const int final_degree)
          : states(solution.fields)
          , n_nodes(solution.nodes_per_cell())
          , weak_form(solution, flow)
          , floors(floor_share, floor_share * flow.freestream_energy())
          , guarded_shapes(weak_form.shapes_at_quadrature())
      {
        for (const int degree : {solution.degree, final_degree})
        {
          const Matrix shapes = tabulate(solution.degree, lattice_points(dim, degree)).values;
          guarded_shapes.conservativeResize(guarded_shapes.rows() + shapes.rows(), n_nodes);
          guarded_shapes.bottomRows(shapes.rows()) = shapes;
        }
        limit();
      }

      /// Steps until the residual has fallen to the share `tolerance` of its first norm.
      DgReport march(const double tolerance, const int most_steps)
      {
        Vector viscosities = weak_form.viscosities(states);
        double courant = 1;
        double first_norm = 0;
        for (DgReport report;; ++report.steps)
        {
          assemble(viscosities, courant);
          first_norm = report.steps == 0 ? residual.norm() : first_norm;
          report.residual_ratio = first_norm > 0 ? residual.norm() / first_norm : 0;
          if (report.residual_ratio <= tolerance || report.steps == most_steps)
            return report;
          const double length = advance();
          courant = length == 1 ? std::min(courant_growth * courant, highest_courant)
                                : std::max(length, fastest_courant_fall) * courant;
          viscosities += viscosity_relaxation * (weak_form.viscosities(states) - viscosities);
        }
      }

    private:
      using SparseMatrix = Eigen::SparseMatrix<double, Eigen::ColMajor, SuiteSparse_long>;

      void assemble(const Vector &viscosities, const double courant)
      {
        std::vector<Eigen::Triplet<double>> entries;
        residual.setZero(states.size());
        for (const auto &block : weak_form.linearize(states, viscosities, courant))
          for (int row = 0; row < block.residual.size(); ++row)
          {
            residual[block.unknowns[row]] += block.residual[row];
            for (int column = 0; column < block.residual.size(); ++column)
              entries.emplace_back(block.unknowns[row], block.unknowns[column],
                                   block.jacobian(row, column));
          }
        matrix.resize(states.size(), states.size());
        matrix.setFromTriplets(entries.begin(), entries.end());
      }

      /// Takes as much of the Newton step as `largest_change` allows, and returns that share.
      double advance()
      {
        const Eigen::UmfPackLU<SparseMatrix> factors(matrix);
        if (factors.info() != Eigen::Success)
          throw SolverError(
              "the matrix of the DG start is singular or too large; lower the DG start degree");
        Matrix step(states.rows(), states.cols());
        Eigen::Map<Vector>(step.data(), step.size()) = factors.solve(residual);
        const Eigen::Array2Xd before = density_and_energy(weak_form.means(states));
        for (int count = 0; count < most_halvings; ++count)
        {
          const double length = std::pow(0.5, count);
          const Eigen::Array2Xd ratios =
              density_and_energy(weak_form.means(states - length * step)) / before;
          if ((ratios > 1 / largest_change && ratios < largest_change).all())
          {
            states -= length * step;
            limit();
            return length;
          }
        }
        return 0;
      }

      void limit()
      {
        const Matrix means = weak_form.means(states);
        for (int cell = 0; cell < means.cols(); ++cell)
          limit_positivity(states.middleCols(cell * n_nodes, n_nodes), means.col(cell),
                           guarded_shapes, floors);
      }

      Matrix &states;
      int n_nodes;
      DgOperator<dim> weak_form;
      Eigen::Array2d floors;
      Matrix guarded_shapes;
      SparseMatrix matrix;
      Vector residual;
    };

    template <int dim>
    void change_unknowns(Matrix &fields, const NavierStokes<dim> &from, const NavierStokes<dim> &to)
    {
      for (int node = 0; node < fields.cols(); ++node)
        to.set_state(from.primitive(&fields(0, node)), &fields(0, node));
    }
  } // namespace

  template <int dim>
  DgReport start_with_dg(Solution<dim> &solution, const NavierStokes<dim> &physics,
                         const int degree)
  {
    const NavierStokes<dim> conservative = DgFlux<dim>(physics.flow()).physics();
    Solution<dim> dg = solution;
    dg.fields = solution.fields.topRows(physics.n_states);
    change_unknowns(dg.fields, physics, conservative);

    DgReport report;
    for (int reached = 1; reached <= degree; ++reached)
    {
      set_degree(dg, reached);
      const DgReport last = PseudoTime<dim>(dg, physics.flow(), solution.degree)
                                .march(residual_reduction, reached < degree ? steps_at_lower_degree
                                                                            : steps_at_last_degree);
      report = {report.steps + last.steps, last.residual_ratio};
    }

    set_degree(dg, solution.degree);
    solution.fields = DgOperator<dim>(dg, physics.flow()).fields(dg.fields);
    solution.fields.bottomRows(physics.n_auxiliaries) /= physics.auxiliary_scale();
    change_unknowns(solution.fields, conservative, physics);
    return report;
  }

  template DgReport start_with_dg(Solution<2> &, const NavierStokes<2> &, int);
  template DgReport start_with_dg(Solution<3> &, const NavierStokes<3> &, int);
} // namespace mdgice::internal
