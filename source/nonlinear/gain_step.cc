#include <mdgice/nonlinear/step_strategies.h>

namespace mdgice::internal
{
  namespace
  {
    /// What multiplies the global damping after a full step, after one cut to less than half, and
    /// after a search that found none. It falls faster than it rises, or a run would end stiff.
    constexpr double gain_after_full_step = 0.4;
    constexpr double gain_after_short_step = 2;
    constexpr double gain_after_failure = 10;

    /// A cell's own stiffness grows with each trial that it spoils, and fades in some ten steps.
    constexpr double cell_stiffening = 2;
    constexpr double cell_relaxation = 0.8;

    double gain(const double length)
    {
      if (length == 1)
        return gain_after_full_step;
      return 2 * length > 1 ? 1 : gain_after_short_step;
    }

    /// Searches along the increment's geodesic with one factorisation. A cell that a trial shrinks
    /// too fast is stiffened for the next one.
    template <int dim>
    std::optional<Step> search(LeastSquares<dim> &problem, const SolverSettings &settings,
                               SolverState &state)
    {
      constexpr int n_trials = 5;
      constexpr double shortening = 0.6;
      constexpr double fastest_shrinking = 0.25;

      const double objective =
          std::pow(problem.residual_norm(), 2) + problem.grid_objective(problem.iterate());
      const Vector increment = problem.increment();
      const Vector acceleration = settings.geodesic_acceleration ? problem.acceleration(increment)
                                                                 : Vector::Zero(increment.size());
      for (int count = 0; count < n_trials; ++count)
      {
        const double length = std::pow(shortening, count);
        Vector trial = problem.moved(length * increment + length * length * acceleration);
        const Indices failing = problem.failing_cells(trial, 0, fastest_shrinking);
        for (const int cell : failing)
          state.stiffness[cell] *= cell_stiffening;
        if (!failing.empty() || problem.relative_change(trial) > settings.change_limit)
          continue;
        const double residual = problem.residual_norm(trial);
        if (residual * residual + problem.grid_objective(trial) < objective)
          return Step{std::move(trial), residual, length};
      }
      return {};
    }
  } // namespace

  template <int dim>
  std::optional<Step> gain_step(LeastSquares<dim> &problem, const SolverSettings &settings,
                                SolverState &state)
  {
    constexpr int most_factorisations = 12;
    for (int count = 0; count < most_factorisations; ++count)
    {
      problem.regularize(state);
      if (std::optional<Step> step = search(problem, settings, state))
      {
        state.damping = std::max(settings.minimum_damping, gain(step->length) * state.damping);
        state.stiffness = (cell_relaxation * state.stiffness).cwiseMax(1);
        return step;
      }
      state.damping *= gain_after_failure;
    }
    return {};
  }

  template std::optional<Step> gain_step(LeastSquares<2> &, const SolverSettings &, SolverState &);
  template std::optional<Step> gain_step(LeastSquares<3> &, const SolverSettings &, SolverState &);
} // namespace mdgice::internal
