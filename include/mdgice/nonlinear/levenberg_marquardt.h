#pragma once

#include <mdgice/base/resources.h>
#include <mdgice/mesh/solution.h>
#include <mdgice/nonlinear/settings.h>
#include <mdgice/nonlinear/solver_state.h>
#include <mdgice/operators/equation.h>
#include <mdgice/operators/grid_term.h>

namespace mdgice
{
  namespace internal
  {
    template <int dim>
    class LeastSquares;
  }

  template <int dim>
  class PointTerm;

  struct StepReport
  {
    /// Counts from 1 in each solve. A solve that takes no step reports its start as 0.
    int iteration = 0;
    double residual = 0;

    /// The fraction of the increment that was taken.
    double step_length = 0;
    int factorisations = 0;

    /// The smallest sampled Jacobian determinant.
    double minimum_jacobian = 0;
  };

  /// Why a solve has ended. Only `converged` says that the solution is accurate; for the others,
  /// ask estimate_error().
  enum class SolveStatus
  {
    /// The residual has stopped falling, or is below SolverSettings::sufficient_residual.
    settled,
    iteration_limit,

    /// No step lowers the objective, though its linearization promises one.
    stalled,
    interrupted,

    /// The residual is round-off.
    converged
  };

  /// Minimises the MDG-ICE residual over the fields and the mesh. Successive solves share the
  /// analysis of the matrix and the damping.
  template <int dim>
  class LevenbergMarquardt
  {
  public:
    /// Called after each step, when the solution is up to date. Returning false interrupts.
    using Monitor = std::function<bool(const StepReport &)>;

    LevenbergMarquardt() = default;

    explicit LevenbergMarquardt(Resources resources)
        : resources(std::move(resources))
    {
    }

    /// Adds a regularisation term to those that the settings ask for.
    void add_term(std::shared_ptr<const GridTerm<dim>> term);
    void add_term(std::shared_ptr<const PointTerm<dim>> term);

    /// Improves `solution`, whose mesh stays valid. If the equation scales sigma otherwise than the
    /// last one did, the viscous flux is kept. Throws SolverError if the residual is not a number.
    SolveStatus solve(std::shared_ptr<const Equation<dim>> equation, const SolverSettings &settings,
                      Solution<dim> &solution, const Monitor &monitor = {});

  protected:
    /// The two halves of solve(). Between steps, `state` and the solution are all there is to save.
    void prepare(const Equation<dim> &equation, const SolverSettings &settings,
                 Solution<dim> &solution);
    SolveStatus resume(std::shared_ptr<const Equation<dim>> equation,
                       const SolverSettings &settings, Solution<dim> &solution,
                       const Monitor &monitor);

    /// The problem for this equation on this solution's mesh and degree.
    internal::LeastSquares<dim> &pose(std::shared_ptr<const Equation<dim>> equation,
                                      const SolverSettings &settings,
                                      const Solution<dim> &solution);

    internal::SolverState state;
    internal::SolverWork work;

  private:
    Resources resources;
    GridTerms<dim> added_terms;
    std::vector<std::shared_ptr<const PointTerm<dim>>> point_terms;
    std::shared_ptr<internal::LeastSquares<dim>> problem;
  };
} // namespace mdgice
