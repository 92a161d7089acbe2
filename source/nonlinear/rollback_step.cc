#include <mdgice/nonlinear/step_strategies.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// What a rollback multiplies a cell's stiffness by, and what the decay divides it by.
    constexpr double stiffening = 10;

    /// One iteration of Algorithm 1, from a linearised problem.
    template <int dim>
    class Rollback
    {
    public:
      Rollback(LeastSquares<dim> &problem, const SolverSettings &settings, SolverState &state)
          : problem(problem)
          , settings(settings)
          , state(state)
          , determinants(problem.smallest_determinants(problem.iterate()))
      {
      }

      std::optional<Step> find_step()
      {
        constexpr int most_factorisations = 25;
        constexpr int most_pulls = 7;
        problem.regularize(state);
        for (int count = 0; count < most_factorisations; ++count)
        {
          std::optional<Step> step = bisect();
          if (!step)
          {
            if (!release_cells())
              break;
            continue;
          }
          const Indices spoilt = spoilt_cells(step->unknowns);
          if (spoilt.empty())
          {
            relax_cells();
            adapt_damping(step->length);
            return step;
          }
          stiffen_cells(spoilt);
          if (count == most_pulls)
            release_cells();
        }
        return {};
      }

    private:
      /// The best step along a new increment that keeps within the limit on the change.
      std::optional<Step> bisect()
      {
        constexpr int n_search = 5;
        constexpr int n_extension = 10;
        const Vector increment = problem.increment();
        const Vector acceleration = settings.geodesic_acceleration ? problem.acceleration(increment)
                                                                   : Vector::Zero(increment.size());
        std::optional<Step> best;
        double too_long = 1;
        for (int k = 0; k <= n_search + (best ? 0 : n_extension); ++k)
        {
          const double length = k == 0 ? 1 : ((best ? best->length : 0) + too_long) / 2;
          Vector trial = problem.moved(length * increment + length * length * acceleration);
          const double residual = is_allowed(trial) ? problem.residual_norm(trial) : HUGE_VAL;
          if (residual < (best ? best->residual : problem.residual_norm()))
            best = Step{std::move(trial), residual, length};
          else
            too_long = length;
          if (best && k == 0)
            break;
        }
        return best;
      }

      bool is_allowed(const Vector &trial) const
      {
        return problem.relative_change(trial) <= settings.change_limit &&
               (settings.elementwise_stiffening || spoilt_cells(trial).empty());
      }

      /// The cells that a trial takes below the bound. The test is against the base bound, not a
      /// cell's raised target, which one step can seldom reach. A cell that was below the bound
      /// already must only not get worse.
      Indices spoilt_cells(const Vector &trial) const
      {
        Indices cells = problem.failing_cells(trial, settings.jacobian_bound, 0);
        if (cells.empty())
          return cells;
        const Indices folded = problem.failing_cells(trial, 0, 0);
        const Vector reached = problem.smallest_determinants(trial);
        const auto is_recovering = [&](const int cell)
        {
          return reached[cell] >= determinants[cell] &&
                 !std::binary_search(folded.begin(), folded.end(), cell);
        };
        cells.erase(std::remove_if(cells.begin(), cells.end(), is_recovering), cells.end());
        return cells;
      }

      /// A cell is to regain ten times its smallest determinant, but no more than its mean one:
      /// blowing up a sound cell that one long step happened to fold would fold its neighbours.
      void stiffen_cells(const Indices &cells)
      {
        const double recovery = has_released ? 1 : 10;
        const CellGeometry<dim> geometry(problem.discretization().mesh().geometry_degree());
        for (const int cell : cells)
        {
          state.stiffness[cell] *= stiffening;
          state.jacobian_targets[cell] =
              std::min(recovery * determinants[cell],
                       geometry.determinants(problem.grid_cell(cell).nodes).mean());
          state.calm_steps[cell] = 0;
        }
        has_rolled_back = true;
        problem.regularize(state, cells);
      }

      /// The penalty's pull can turn the increment uphill, or fold another corner of its own cell
      /// however stiff that is. For the rest of this iteration it then only holds the cells where
      /// they are. Returns false if there was no pull.
      bool release_cells()
      {
        Indices pulled;
        for (int cell = 0; cell < determinants.size(); ++cell)
          if (state.jacobian_targets[cell] > determinants[cell])
            pulled.push_back(cell);
        state.jacobian_targets = state.jacobian_targets.cwiseMin(determinants);
        problem.regularize(state, pulled);
        has_released = true;
        return !pulled.empty();
      }

      void relax_cells()
      {
        constexpr int decay_interval = 3;
        for (int cell = 0; cell < state.stiffness.size(); ++cell)
          if (++state.calm_steps[cell] >= decay_interval)
          {
            state.stiffness[cell] = std::max(1., state.stiffness[cell] / stiffening);
            state.jacobian_targets[cell] = 0;
            state.calm_steps[cell] = 0;
          }
      }

      /// Short steps that need rollbacks show that the mesh has little left to gain, so it is held
      /// stiff for a while.
      void adapt_damping(const double length)
      {
        constexpr double short_length = 0.02;
        constexpr int patience = 3;
        constexpr double global_stiffening = 100;
        constexpr int duration = 30;
        state.short_steps = length < short_length ? state.short_steps + 1 : 0;
        if (state.short_steps >= patience && has_rolled_back)
        {
          state.short_steps = 0;
          state.stiff_steps = duration;
          state.damping = global_stiffening * settings.minimum_damping;
        }
        else if (state.stiff_steps == 0) // Any initial damping fades.
          state.damping = std::max(settings.minimum_damping, state.damping / 2);
        else if (--state.stiff_steps == 0)
          state.damping = settings.minimum_damping;
      }

      LeastSquares<dim> &problem;
      const SolverSettings &settings;
      SolverState &state;

      /// Each cell's smallest, at the iterate.
      Vector determinants;
      bool has_rolled_back = false;
      bool has_released = false;
    };
  } // namespace

  template <int dim>
  std::optional<Step> rollback_step(LeastSquares<dim> &problem, const SolverSettings &settings,
                                    SolverState &state)
  {
    return Rollback<dim>(problem, settings, state).find_step();
  }

  template std::optional<Step> rollback_step(LeastSquares<2> &, const SolverSettings &,
                                             SolverState &);
  template std::optional<Step> rollback_step(LeastSquares<3> &, const SolverSettings &,
                                             SolverState &);
} // namespace mdgice::internal
