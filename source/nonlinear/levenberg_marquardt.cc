#include <mdgice/nonlinear/kinsol.h>
#include <mdgice/nonlinear/levenberg_marquardt.h>
#include <mdgice/nonlinear/step_strategies.h>
#include <mdgice/operators/cell_weights.h>
#include <mdgice/operators/curvature_term.h>
#include <mdgice/operators/distortion_barrier.h>
#include <mdgice/operators/identity_term.h>
#include <mdgice/operators/jacobian_penalty.h>
#include <mdgice/operators/laplacian_term.h>

namespace mdgice
{
  namespace
  {
    std::optional<SolveStatus> end_of_solve(const std::vector<double> &residuals,
                                            const SolverSettings &settings)
    {
      const auto n = static_cast<int>(residuals.size());
      if (n > settings.window && residuals[n - 1 - settings.window] <=
                                     residuals.back() * (1 + settings.tolerance * settings.window))
        return SolveStatus::settled;
      if (n > 0 && residuals.back() < settings.sufficient_residual)
        return SolveStatus::settled;
      if (n >= settings.iterations)
        return SolveStatus::iteration_limit;
      return {};
    }

    /// Tells a solve that cannot go on from one that need not.
    template <int dim>
    SolveStatus final_status(const std::optional<SolveStatus> ended, const double residual,
                             const internal::LeastSquares<dim> &system,
                             const SolverSettings &settings)
    {
      // A residual is a long sum, whose last three digits mean nothing.
      constexpr double lost_digits = 1e3;
      if (ended != SolveStatus::interrupted && residual <= lost_digits * system.round_off())
        return SolveStatus::converged;
      const double least_fall =
          std::max(2 * settings.tolerance, std::sqrt(std::numeric_limits<double>::epsilon()));
      return ended.value_or(system.promised_fall() < least_fall ? SolveStatus::settled
                                                                : SolveStatus::stalled);
    }
  } // namespace

  template <int dim>
  GridTerms<dim> internal::with_standard_terms(GridTerms<dim> terms, const SolverSettings &settings,
                                               const std::shared_ptr<const Mesh<dim>> &mesh)
  {
    const int degree = mesh->geometry_degree();
    terms.push_back(std::make_shared<IdentityTerm<dim>>(mesh, settings.identity_weight,
                                                        settings.identity_floor));
    if (settings.laplacian_weight > 0)
      terms.push_back(std::make_shared<LaplacianTerm<dim>>(
          degree, settings.laplacian_weight,
          settings.laplacian == LaplacianKind::anisotropic ? settings.laplacian_exponent : 0,
          settings.laplacian == LaplacianKind::inverse_volume));
    if (settings.curvature_weight > 0 && degree > 1)
      terms.push_back(std::make_shared<CurvatureTerm<dim>>(degree, settings.curvature_weight,
                                                           settings.curvature_exponent));
    if (settings.penalty_weight > 0)
      terms.push_back(std::make_shared<JacobianPenalty<dim>>(
          degree, settings.penalty_weight, settings.jacobian_bound, settings.thickness_floor));
    if (settings.barrier_weight > 0)
      terms.push_back(std::make_shared<DistortionBarrier<dim>>(
          degree, mesh->n_cells(), settings.barrier_weight, settings.thickness_floor));
    return terms;
  }

  template <int dim>
  void LevenbergMarquardt<dim>::add_term(std::shared_ptr<const GridTerm<dim>> term)
  {
    added_terms.push_back(std::move(term));
  }

  template <int dim>
  void LevenbergMarquardt<dim>::add_term(std::shared_ptr<const PointTerm<dim>> term)
  {
    point_terms.push_back(std::move(term));
  }

  template <int dim>
  SolveStatus LevenbergMarquardt<dim>::solve(std::shared_ptr<const Equation<dim>> equation,
                                             const SolverSettings &settings,
                                             Solution<dim> &solution, const Monitor &monitor)
  {
    prepare(*equation, settings, solution);
    return resume(std::move(equation), settings, solution, monitor);
  }

  template <int dim>
  void LevenbergMarquardt<dim>::prepare(const Equation<dim> &equation,
                                        const SolverSettings &settings, Solution<dim> &solution)
  {
    if (solution.fields.rows() != equation.n_fields())
      throw std::invalid_argument("the solution has " + std::to_string(solution.fields.rows()) +
                                  " fields, but the equation has " +
                                  std::to_string(equation.n_fields()));
    if (state.auxiliary_scale > 0)
      solution.fields.bottomRows(equation.n_fields() - equation.n_states()) *=
          state.auxiliary_scale / equation.auxiliary_scale();
    state.auxiliary_scale = equation.auxiliary_scale();

    if (state.stiffness.size() != solution.mesh->n_cells())
    {
      state.stiffness.setOnes(solution.mesh->n_cells());
      state.jacobian_targets.setZero(solution.mesh->n_cells());
      state.calm_steps.setZero(solution.mesh->n_cells());
    }
    // The damping that a hard solve ended with must not slow the next one down.
    constexpr double most_inherited_gain = 1e3;
    const double most_inherited = settings.strategy == StepStrategy::gain ? most_inherited_gain : 0;
    state.short_steps = state.stiff_steps = 0;
    state.damping = std::max({std::min(state.damping, most_inherited), settings.initial_damping,
                              settings.minimum_damping});
    state.cell_weights =
        internal::wall_weights(solution, settings.wall_weight, settings.wall_reach)
            .cwiseMax(internal::freestream_weights(solution, settings.freestream_weight))
            .cwiseProduct(internal::length_weights(solution));
    state.residuals.clear();
  }

  template <int dim>
  internal::LeastSquares<dim> &
  LevenbergMarquardt<dim>::pose(std::shared_ptr<const Equation<dim>> equation,
                                const SolverSettings &settings, const Solution<dim> &solution)
  {
    if (!problem || !problem->fits(solution, settings))
    {
      problem.reset(); // Two factors need not fit in memory together.
      problem = std::make_shared<internal::LeastSquares<dim>>(solution, settings, resources);
    }
    problem->pose(std::move(equation), settings,
                  settings.move_mesh
                      ? internal::with_standard_terms(added_terms, settings, solution.mesh)
                      : GridTerms<dim>(),
                  state.cell_weights, point_terms);
    return *problem;
  }

  template <int dim>
  SolveStatus LevenbergMarquardt<dim>::resume(std::shared_ptr<const Equation<dim>> equation,
                                              const SolverSettings &settings,
                                              Solution<dim> &solution, const Monitor &monitor)
  {
    internal::LeastSquares<dim> &system = pose(std::move(equation), settings, solution);
    std::optional<internal::Step> step;
    std::optional<SolveStatus> status;

    const auto report = [&](const Vector &iterate, const double residual, const double length)
    {
      const internal::SolverWork done = system.take_work();
      work += done;
      return !monitor ||
             monitor({static_cast<int>(state.residuals.size()), residual, length,
                      done.factorisations, system.smallest_determinants(iterate).minCoeff()});
    };
    const auto report_step = [&](const Vector &iterate)
    {
      internal::unpack(iterate, solution);
      state.residuals.push_back(step->residual);
      return report(iterate, step->residual, step->length);
    };

    internal::KinsolCallbacks callbacks;
    callbacks.function = [&](const Vector &iterate)
    {
      status = step && !report_step(iterate) ? SolveStatus::interrupted
                                             : end_of_solve(state.residuals, settings);
      if (status)
        return Vector();
      system.linearize(iterate);
      return system.gradient();
    };
    callbacks.step = [&]
    {
      step = settings.strategy == StepStrategy::gain
                 ? internal::gain_step(system, settings, state)
                 : internal::rollback_step(system, settings, state);
      return step ? Vector(step->unknowns - system.iterate()) : Vector();
    };
    internal::run_kinsol(internal::pack(solution), callbacks);
    if (state.residuals.empty() && !status)
      report(system.iterate(), system.residual_norm(), 0);
    work += system.take_work();
    // A solve that had ended before it was resumed has no Jacobian to judge by.
    if (status && !step)
      return *status;
    return final_status(status, status ? state.residuals.back() : system.residual_norm(), system,
                        settings);
  }

  template GridTerms<3> internal::with_standard_terms(GridTerms<3>, const SolverSettings &,
                                                      const std::shared_ptr<const Mesh<3>> &);
  template class LevenbergMarquardt<2>;
  template class LevenbergMarquardt<3>;
} // namespace mdgice
