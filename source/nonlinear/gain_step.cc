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

    /// An increment, and the iterate that it leads to.
    struct Trial
    {
      Vector increment;
      Vector unknowns;

      /// The cells that it folds, or shrinks too fast.
      Indices spoilt_cells = {};

      /// These are found only for a trial that is allowed.
      Vector rows = {};
      double residual = 0;
      double objective = std::numeric_limits<double>::infinity();
    };

    template <int dim>
    Trial try_increment(const LeastSquares<dim> &problem, const SolverSettings &settings,
                        const Vector &increment)
    {
      constexpr double fastest_shrinking = 0.25;
      Trial trial = {increment, problem.moved(increment)};
      trial.spoilt_cells = problem.failing_cells(trial.unknowns, 0, fastest_shrinking);
      if (!trial.spoilt_cells.empty() ||
          problem.relative_change(trial.unknowns) > settings.change_limit)
        return trial;
      trial.rows = problem.residual_rows(trial.unknowns);
      trial.residual = problem.discretization().norm(trial.rows);
      trial.objective = trial.residual * trial.residual + problem.grid_objective(trial.unknowns);
      return trial;
    }

    /// Iterates d = d_0 - (J^T J + R)^-1 J^T (e(u + d) - e(u) - J d) for as long as that pays. This
    /// follows a curved valley to a higher order than the geodesic acceleration does.
    template <int dim>
    Trial corrected(Trial trial, const Vector &straight, LeastSquares<dim> &problem,
                    const SolverSettings &settings)
    {
      // A smaller fraction of the trial's residual adds under a quarter to its square.
      constexpr double worthwhile_remainder = 0.5;
      for (int count = 0; count < settings.step_corrections && std::isfinite(trial.objective);
           ++count)
      {
        const Vector remainder = problem.remainder(trial.increment, trial.rows);
        if (problem.discretization().norm(remainder) < worthwhile_remainder * trial.residual)
          break;
        Trial next = try_increment(problem, settings, straight + problem.correction(remainder));
        if (!(next.objective < trial.objective))
          break;
        trial = std::move(next);
      }
      return trial;
    }

    /// Searches along the increment's geodesic with one factorisation. A cell that a trial shrinks
    /// too fast is stiffened for the next one.
    template <int dim>
    std::optional<Step> search(LeastSquares<dim> &problem, const SolverSettings &settings,
                               SolverState &state)
    {
      constexpr int n_trials = 5;
      constexpr double shortening = 0.6;

      const double objective =
          std::pow(problem.residual_norm(), 2) + problem.grid_objective(problem.iterate());
      const Vector increment = problem.increment();
      const Vector acceleration = settings.geodesic_acceleration ? problem.acceleration(increment)
                                                                 : Vector::Zero(increment.size());
      for (int count = 0; count < n_trials; ++count)
      {
        const double length = std::pow(shortening, count);
        Trial trial = corrected(
            try_increment(problem, settings, length * increment + length * length * acceleration),
            length * increment, problem, settings);
        for (const int cell : trial.spoilt_cells)
          state.stiffness[cell] *= cell_stiffening;
        if (trial.objective < objective)
          return Step{std::move(trial.unknowns), trial.residual, length};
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
