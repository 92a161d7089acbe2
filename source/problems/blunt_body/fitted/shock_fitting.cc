#include <mdgice/aero/diagnostics.h>
#include <mdgice/aero/wall_error.h>
#include <mdgice/base/errors.h>
#include <mdgice/galerkin/reported_solution.h>
#include <mdgice/nonlinear/pseudo_time.h>
#include <mdgice/problems/blunt_body/fitted/first_flow.h>
#include <mdgice/problems/blunt_body/fitted/fitting_planner.h>
#include <mdgice/problems/blunt_body/fitted/refinement.h>
#include <mdgice/problems/blunt_body/resolved/flow_problem.h>
#include <mdgice/stages/stage_planner.h>

#include <numeric>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    /// The momentum must balance to this fraction of what the heating is allowed.
    constexpr double drag_fraction = 0.05;

    template <int dim>
    Flow target_flow(const Problem<dim> &problem)
    {
      Stage stage;
      stage.conditions = problem.target();
      return problem.gas_flow(stage)->flow();
    }

    template <int dim>
    class FittingGuide : public Guide<dim>
    {
    public:
      FittingGuide(std::shared_ptr<const Problem<dim>> problem,
                   const ContinuationSettings &settings, const ShockFitting &fitting)
          : problem(std::move(problem))
          , settings(settings)
          , memory(fitting.memory)
          , physics(target_flow(*this->problem))
          , wall(fitting, physics.flow())
          , planner(settings, dim == 2 ? 0 : std::atan2(wind()[1], wind()[0]))
      {
        current.conditions = physics.flow().conditions;
      }

      void start()
      {
        // A second start has a thinner shock layer, and in a plane twice the cells.
        const bool is_second = planner.is_second_start();
        layer = estimated_layer(wall.refined(is_second && dim == 2 ? M_SQRT2 : 1),
                                current.conditions, settings.geometry_degree, is_second ? 0.7 : 1);
        pose_on_new_grid(planner.from_estimate());
      }

      bool load(Solution<dim> stored, const Record &record) override
      {
        const std::vector<double> &old_goal = record.list("goal", goal().size());
        Stage earlier;
        earlier.conditions = {old_goal[0], old_goal[1], old_goal[2]};
        const bool is_of_format_2 = record.numbers.count("grid.states") == 0;
        if (!is_plan_of(wall.curve(), record) || !is_near(earlier.conditions, current.conditions) ||
            (!is_of_format_2 && record.integer("grid.slices") < wall.least_slices()))
        {
          start();
          return false;
        }
        const bool is_same_run = old_goal == goal();
        const WeakForm<dim> before(problem->gas_flow(earlier)->flow(), 1);
        if (is_of_format_2)
          stored.fields = before.to_unknowns(stored.fields);
        layer = is_of_format_2
                    ? migrated_layer(wall, earlier.conditions, 1, settings.geometry_degree, stored)
                    : ShockLayer<dim>::load(wall, record, settings.geometry_degree);
        if (is_same_run && !is_of_format_2)
        {
          resume(record);
          return true;
        }
        if (!same_conditions(earlier.conditions, current.conditions))
        {
          if (!physics.flow().gas.reactions)
            shift_states(earlier, before.physics().gas_model());
          follow_boundary_layer(wall, earlier.conditions, current.conditions, *layer);
        }
        pose_on_new_grid(planner.from_stored_flow(layer->solution().degree));
        return is_same_run;
      }

      void save(Record &record) const override
      {
        record.numbers.insert({{"goal", goal()},
                               {"phase", {double(phase)}},
                               {"lower heating", {lower_heating.begin(), lower_heating.end()}}});
        layer->save(record);
        planner.save(record);
      }

      const Solution<dim> &solution() const override { return shown; }
      const Stage &stage() const override { return current; }
      bool is_in_stage() const override { return phase == iterating || phase == solved; }

      bool begin_stage() override
      {
        if (phase == failed)
          start();
        if (phase == reviewed)
          move_on();
        if (phase == finished)
          return false;
        phase = iterating;
        return true;
      }

      bool solve_stage(const typename Guide<dim>::Monitor &monitor) override
      {
        bool goes_on = true;
        const auto review_step = [&](const NewtonStep &step)
        {
          trouble = foot_of(step.cell);
          show();
          const StepVerdict verdict = planner.review_step(current.degree, step);
          if (verdict == StepVerdict::settled)
            phase = solved;
          goes_on = monitor(
              {0, step.residual, step.length, step.factorisations, system->smallest_determinant()});
          if (verdict == StepVerdict::failed)
            throw SolverError("the flow does not become steady");
          return goes_on && phase == iterating;
        };
        try
        {
          if (phase == iterating)
            solve_in_pseudo_time(*system, planner.courant(), settings.resources, work, review_step);
        }
        catch (const SolverError &)
        {
          if (trouble.size() == 0)
            trouble = foot_of(worst_cell());
          if (!planner.start_over())
            throw;
          phase = failed;
        }
        return goes_on;
      }

      StageReview review_stage(const std::vector<IterationReport> & /*history*/) override
      {
        if (phase == solved)
          phase = reviewed;
        return {phase == reviewed};
      }

      void conclude(Outcome &outcome) override
      {
        outcome.work = std::exchange(work, {});
        if (outcome.status == Outcome::Status::not_converged)
          outcome.place = trouble;
        if (phase == finished)
          add_estimates(outcome);
      }

      std::string describe_conditions() const override
      {
        return describe_flow_conditions(current.conditions);
      }
      double stanton_number() const override
      {
        return measure_stagnation(shown, physics).value().stanton_number;
      }

    private:
      /// Checkpoints store these by their number.
      enum Phase
      {
        iterating,
        solved,
        reviewed,
        finished,
        posed,
        failed
      };

      const std::array<double, 3> &wind() const { return physics.flow().direction; }

      /// The numbers that a restart must share with the stored run to retrace it.
      std::vector<double> goal() const
      {
        const Conditions &target = current.conditions;
        return {target.mach,
                target.reynolds,
                target.wall_temperature,
                settings.accuracy,
                settings.wall_accuracy,
                double(settings.minimum_degree),
                double(settings.maximum_degree)};
      }

      void resume(const Record &record)
      {
        planner.load(record);
        phase = static_cast<Phase>(std::clamp<int>(record.integer("phase"), iterating, failed));
        const std::vector<double> &heating = record.list("lower heating");
        lower_heating = Vector::Map(heating.data(), Eigen::Index(heating.size()));
        pose();
      }

      /// Adapts the flow of an `earlier` stage, which had this `gas`, to the present conditions.
      void shift_states(const Stage &earlier, const GasModel &gas)
      {
        Solution<dim> states = layer->solution();
        for (auto state : states.fields.colwise())
          state[0] = gas.log_density(state[0], state[dim + 1]).value;
        problem->transfer(earlier, current, states);
        states.fields.topRows(dim + 2) = wall.form().to_unknowns(states.fields).topRows(dim + 2);
        layer->set_states(states.fields);
      }

      void pose_on_new_grid(const int degree)
      {
        lower_heating.resize(0);
        pose_stage(degree);
      }

      void pose_stage(const int degree)
      {
        phase = posed;
        layer->set_degree(degree);
        pose();
      }

      void pose()
      {
        Flow flow = physics.flow();
        if (const std::optional<double> angle = planner.wind_angle())
          flow.direction = {{std::cos(*angle), std::sin(*angle), 0}};
        current.degree = layer->solution().degree;
        system = layer->pose({flow, current.degree}, settings.resources.ranks);
        show();
      }

      void show()
      {
        layer->update(*system);
        shown = layer->reported_part(reported_solution(*system));
      }

      Vector foot_of(const int cell) const
      {
        return layer->grid().wall().line(layer->grid().facet_of(cell).corners[0]).foot;
      }

      /// That with the largest residual, or with none, as in a grid that a concave wall folds.
      int worst_cell() const
      {
        const CellLayout &layout = system->layout();
        const Vector sizes = system->residual().head(layout.n_cells * layout.block_size).cwiseAbs();
        Eigen::Index worst = 0;
        sizes.array().isNaN().select(INFINITY, sizes).maxCoeff(&worst);
        return static_cast<int>(worst / layout.block_size);
      }

      /// The relative change of the heating since the degree below: the largest on each face.
      /// It is the error of that degree, and so bounds the error of this one.
      Vector degree_changes(const std::vector<WallPoint<dim>> &points) const
      {
        const Vector heating = wall_heating(points, physics.flow());
        const Vector changes =
            (heating - lower_heating).cwiseAbs().cwiseQuotient(heating_scale(heating, local_floor));
        std::map<int, double> largest;
        for (int index = 0; index < changes.size(); ++index)
          largest[points[index].face] = std::max(changes[index], largest[points[index].face]);
        return Vector::NullaryExpr(changes.size(), [&](const Eigen::Index index)
                                   { return largest[points[index].face]; });
      }

      /// Each column's estimated error over what is allowed there; zero on the buffers.
      Vector error_ratios() const
      {
        const std::vector<WallPoint<dim>> points = sample_wall(shown, physics);
        const Vector changes = degree_changes(points);
        const int nose = stagnation_point(shown, physics).value().face;
        const double model_error = fitting_error(physics.flow());
        const auto allowed = [&](const double accuracy)
        { return accuracy > model_error ? accuracy - model_error : accuracy; };
        Vector error_ratio = Vector::Zero(layer->plan().grid_lines.n_columns());
        for (int index = 0; index < changes.size(); ++index)
        {
          const int face = points[index].face;
          double &of_column =
              error_ratio[layer->reported_column(shown.mesh->faces()[face].cells[0])];
          of_column = std::max({of_column, changes[index] / allowed(settings.wall_accuracy),
                                face == nose ? changes[index] / allowed(settings.accuracy) : 0});
        }
        return error_ratio;
      }

      void move_on()
      {
        const int degree = current.degree;
        if (planner.turn_wind())
          return pose_stage(degree);
        double worst = NAN;
        bool is_smooth = false;
        std::optional<LayerPlan> finer;
        if (lower_heating.size() > 0 && degree >= settings.minimum_degree)
        {
          const Vector error_ratio = error_ratios();
          const double imbalance =
              momentum_imbalance(shown, physics) / (drag_fraction * settings.wall_accuracy);
          const Roughness roughness(*layer, settings.resolves_profiles);
          worst = std::max({imbalance, error_ratio.maxCoeff(), roughness.profile_ratio()});
          is_smooth = roughness.is_smooth();
          finer = roughness.refined_plan(error_ratio, imbalance > 1);
        }

        const int next = planner.next_degree(degree, worst, is_smooth, finer && can_afford(*finer));
        if (next == degree)
          phase = finished;
        else if (next > degree)
        {
          lower_heating = wall_heating(sample_wall(shown, physics), physics.flow());
          pose_stage(next);
        }
        else
        {
          layer = ShockLayer<dim>(wall, *finer, next, settings.geometry_degree, layer->flow());
          pose_on_new_grid(next);
        }
      }

      bool can_afford(const LayerPlan &plan) const
      {
        constexpr int most_triangles = 5000;
        constexpr double memory_fraction = 0.8;
        const Ranks &ranks = settings.resources.ranks;
        const int n_cells = wall.make_grid(plan).n_cells();
        return dim == 2 ? n_cells <= most_triangles
                        : galerkin_memory<dim>(n_cells, system->n_states(), current.degree, ranks) *
                                  ranks.size_on_machine() <
                              memory_fraction * memory;
      }

      void add_estimates(Outcome &outcome) const
      {
        const std::vector<WallPoint<dim>> points = sample_wall(shown, physics);
        if (lower_heating.size() != Eigen::Index(points.size()))
          return;
        const Vector heating = wall_heating(points, physics.flow());
        const Vector changes = degree_changes(points);
        const Vector errors = (changes.array() + fitting_error(physics.flow())) *
                              heating_scale(heating, local_floor).array() /
                              heating_scale(heating).array();
        outcome.wall_errors.assign(errors.begin(), errors.end());
        const int nose = stagnation_point(shown, physics).value().face;
        for (int index = 0; index < changes.size(); ++index)
          if (points[index].face == nose)
            outcome.degree_change = changes[index];
        outcome.error_estimate = *outcome.degree_change + fitting_error(physics.flow());
      }

      std::shared_ptr<const Problem<dim>> problem;
      ContinuationSettings settings;
      double memory;
      FluidView<dim> physics;
      SolvedWall<dim> wall;
      FittingPlanner planner;

      std::optional<ShockLayer<dim>> layer;
      std::unique_ptr<GalerkinSystem<dim>> system;
      Solution<dim> shown;

      Stage current;
      Phase phase = posed;
      SolverWork work;

      /// The foot of the stack that the last step changed most, or that allowed no step.
      Vector trouble;

      /// At the points of sample_wall(), if the degree below was solved on this grid.
      Vector lower_heating;
    };
  } // namespace

  template <int dim>
  Domain<dim> first_domain(const ShockFitting &fitting, const Flow &flow)
  {
    const SolvedWall<dim> wall(fitting, flow);
    const GridLines grid_lines = wall.first_grid_lines();
    const LayerEstimate estimate = wall.estimate(grid_lines, flow.conditions);
    const StackGrid<dim> grid = wall.make_grid(wall.first_plan(grid_lines, estimate));
    Indices cells(grid.n_cells());
    std::iota(cells.begin(), cells.end(), 0);
    return grid.make_domain(cells,
                            [&](const Point<2> &place) { return estimate.distance(place[0]); });
  }

  template <int dim>
  std::shared_ptr<Guide<dim>> make_fitting_guide(std::shared_ptr<const Problem<dim>> problem,
                                                 const ContinuationSettings &settings,
                                                 const ShockFitting &fitting, const bool will_load)
  {
    auto guide = std::make_shared<FittingGuide<dim>>(std::move(problem), settings, fitting);
    if (!will_load)
      guide->start();
    return guide;
  }

  template Domain<2> first_domain(const ShockFitting &, const Flow &);
  template Domain<3> first_domain(const ShockFitting &, const Flow &);
  template std::shared_ptr<Guide<2>> make_fitting_guide(std::shared_ptr<const Problem<2>>,
                                                        const ContinuationSettings &,
                                                        const ShockFitting &, bool);
  template std::shared_ptr<Guide<3>> make_fitting_guide(std::shared_ptr<const Problem<3>>,
                                                        const ContinuationSettings &,
                                                        const ShockFitting &, bool);
} // namespace mdgice::internal
