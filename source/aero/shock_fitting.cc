#include <mdgice/aero/degree_study.h>
#include <mdgice/aero/fitted_boundaries.h>
#include <mdgice/aero/fitted_flow.h>
#include <mdgice/aero/fitting_planner.h>
#include <mdgice/base/errors.h>
#include <mdgice/nonlinear/least_squares.h>
#include <mdgice/nonlinear/stage_planner.h>
#include <mdgice/operators/size_anchor.h>

#include <utility>

namespace mdgice::internal
{
  namespace
  {
    /// More would keep the layers from the thin sublayer of a shoulder. With less, the
    /// tetrahedra of a prism would grow so unlike that the heating varies across each slice.
    template <int dim>
    constexpr double anchor_weight = dim == 2 ? 0.5 : 1;

    template <int dim>
    class FittingSolver : public StagedSolver<dim>, LevenbergMarquardt<dim>
    {
    public:
      FittingSolver(std::shared_ptr<const Problem<dim>> problem,
                    const ContinuationSettings &settings, ShockFitting fitting)
          : LevenbergMarquardt<dim>(settings.resources)
          , problem(std::move(problem))
          , settings(settings)
          , fitting(std::move(fitting))
          , planner(settings, this->problem->target(), angle_of_attack())
      {
        this->add_term(
            std::make_shared<SizeAnchor<dim>>(settings.geometry_degree, sizes, anchor_weight<dim>));
      }

      void start()
      {
        current = planner.first_stage();
        flow = estimate_flow(fitting, physics(), current.degree, settings.geometry_degree,
                             planner.thickness());
        begin_on_new_grid(current);
      }

      void load(const Record &record)
      {
        current = load_stage("stage.", record);
        const bool retraces = record.list("goal") == goal();
        if (retraces || is_near(current.conditions, problem->target()))
          flow = load_flow(fitting, physics(), settings.geometry_degree, record);
        if (!flow)
          return start();
        sizes = flow->sizes;
        state.load("solver.", record, flow->local.mesh->n_cells());
        if (!retraces)
          return retarget();
        planner.load(record);
        study.load(record);
        reports = load_history(record);
        n_stages = record.integer("stages");
        phase = static_cast<Phase>(record.integer("phase"));
        shown = flow->cartesian();
        last_heating = load_heating("last heating", record);
      }

      Record save() const override
      {
        Record record;
        record.numbers = {
            {"goal", goal()}, {"stages", {double(n_stages)}}, {"phase", {double(phase)}}};
        save_stage(current, "stage.", record);
        state.save("solver.", record);
        flow->save(record);
        planner.save(record);
        study.save(record);
        save_history(reports, record);
        save_heating(last_heating, "last heating", record);
        return record;
      }

      Outcome run(Observer &observer) override
      {
        Outcome outcome;
        outcome.status = Outcome::Status::interrupted;
        try
        {
          while (phase != finished && advance(observer))
            ;
          if (phase == finished)
            outcome.status = Outcome::Status::converged;
        }
        catch (const SolverError &error)
        {
          outcome.status = Outcome::Status::not_converged;
          outcome.reason = "in stage " + std::to_string(n_stages) + " (" + describe(current, true) +
                           ") " + error.what();
        }
        if (phase == finished)
        {
          outcome.degree_change = study.change();
          outcome.wall_errors = study.wall_errors();
          outcome.error_estimate = stagnation_error();
        }
        outcome.work = std::exchange(work, {});
        return outcome;
      }

      const Solution<dim> &solution() const override { return shown; }
      const Stage &stage() const override { return current; }
      const std::vector<IterationReport> &history() const override { return reports; }

    private:
      using LevenbergMarquardt<dim>::state;
      using LevenbergMarquardt<dim>::work;

      /// A checkpoint may be written in any of these.
      enum Phase
      {
        iterating,
        settled,
        reviewed,
        finished
      };

      NavierStokes<dim> physics() const { return problem->gas_flow(current).value(); }

      /// The angle through which the wind must turn from that of the estimate.
      double angle_of_attack() const
      {
        Stage stage = settings.base;
        stage.conditions = problem->target();
        const std::array<double, 3> wind = problem->gas_flow(stage).value().flow().direction;
        return dim == 2 ? 0 : std::atan2(wind[1], wind[0]);
      }

      /// The problem with the wind as far as it has turned.
      std::shared_ptr<const Problem<dim>> turned_problem() const
      {
        if (!planner.is_turning())
          return problem;
        Flow turned = physics().flow();
        turned.direction = {{std::cos(planner.wind_angle()), std::sin(planner.wind_angle()), 0}};
        return make_flow_problem<dim>(turned);
      }

      /// The numbers that a restart must share with the stored run to retrace it.
      std::vector<double> goal() const
      {
        const Conditions target = problem->target();
        return {target.mach,
                target.reynolds,
                target.wall_temperature,
                settings.accuracy,
                settings.wall_accuracy,
                double(settings.minimum_degree),
                double(settings.maximum_degree)};
      }

      /// Heads for a new goal from the stored flow.
      void retarget()
      {
        const Stage next = planner.restart_stage(current.degree);
        problem->transfer(current, next, flow->local);
        const double earlier = std::exchange(current, next).conditions.reynolds;
        flow->follow_reynolds_number(physics().flow(), earlier);
        // The stresses are stored on the boundary layer's scale, so they too stay as they are.
        state.auxiliary_scale = 0;
        planner.forget_start();
        begin_stage(next);
      }

      void begin_on_new_grid(const Stage &next)
      {
        state.stiffness.resize(0);
        study = {};
        begin_stage(next);
      }

      void begin_stage(const Stage &next)
      {
        current = next;
        ++n_stages;
        phase = iterating;
        sizes = flow->sizes;
        set_degree(flow->local, current.degree);
        this->prepare(*problem->equation(current), current.solver, flow->local);
        flow->weigh_equations(physics().flow(), runout_control(current.degree).weight);
        shown = flow->cartesian();
        last_heating = record_heating(shown, physics());
      }

      /// Goes from one phase to the next. Returns false if the observer interrupts.
      bool advance(Observer &observer)
      {
        if (phase == iterating)
          return iterate(observer);
        if (phase == reviewed)
        {
          move_on();
          return true;
        }
        if (planner.serves_estimate(current) && !planner.is_turning())
          estimate_errors();
        phase = reviewed;
        observer.stage_done(reports.back(), true);
        return true;
      }

      void estimate_errors()
      {
        study.add(shown, physics(), last_heating);
        const auto lower =
            std::find_if(reports.rbegin(), reports.rend(),
                         [&](const IterationReport &row) { return row.stage < n_stages; });
        if (lower != reports.rend())
          study.allow_for_slow_convergence(reports.back().residual / lower->residual);
        const std::vector<WallPoint<dim>> points = sample_wall(shown, physics());
        study.allow_for_cusps([&](const int index)
                              { return flow->is_at_joint(column_of(points[index])); });
      }

      int column_of(const WallPoint<dim> &point) const
      {
        return flow->column_of(shown.mesh->faces()[point.face].cells[0]);
      }

      bool iterate(Observer &observer)
      {
        const auto equation = with_fitted_boundaries(turned_problem()->equation(current), physics(),
                                                     runout_control(current.degree).suction);
        LeastSquares<dim> &system = this->pose(equation, current.solver, flow->local);
        system.set_spines(flow->node_directions());
        system.set_frames(flow->frames);
        bool goes_on = true;
        try
        {
          this->resume(equation, current.solver, flow->local,
                       [&](const StepReport &step)
                       {
                         take_note(step);
                         goes_on = observer.iteration_done(reports.back());
                         return goes_on && phase == iterating;
                       });
          // Else the unchanged flow would pass for one that no longer depends on the degree.
          if (state.residuals.empty())
            throw SolverError("no step lowers the residual. Raise Geometry/Refinement.");
        }
        catch (const SolverError &)
        {
          if (!planner.start_over())
            throw;
          start();
          return true;
        }
        if (goes_on)
          phase = settled;
        return goes_on;
      }

      void take_note(const StepReport &step)
      {
        last_heating = record_heating(shown, physics());
        shown = flow->cartesian();
        const Vector heating = record_heating(shown, physics()).values;
        const double drift = (heating - last_heating.values)
                                 .cwiseQuotient(heating_scale(heating))
                                 .lpNorm<Eigen::Infinity>();
        if (planner.has_settled(current, state.residuals, step.step_length, drift))
          phase = settled;
        reports.push_back(report(step));
      }

      IterationReport report(const StepReport &step) const
      {
        return {static_cast<int>(reports.size()) + 1,
                n_stages,
                current.degree,
                current.conditions,
                step.residual,
                step.step_length,
                step.factorisations,
                step.minimum_jacobian,
                measure_stagnation(shown, physics()).value().stanton_number};
      }

      /// That of the face which holds the stagnation point.
      std::optional<double> stagnation_error() const
      {
        const int face = stagnation_point(shown, physics()).value().face;
        const std::vector<WallPoint<dim>> points = sample_wall(shown, physics());
        for (std::size_t index = 0; index < study.wall_errors().size(); ++index)
          if (points[index].face == face)
            return study.wall_errors()[index];
        return {};
      }

      /// Each column's estimated error over what is allowed there; zero on the runouts.
      Vector excess_errors() const
      {
        Vector excess = Vector::Zero(flow->grid().n_columns());
        const std::vector<WallPoint<dim>> points = sample_wall(shown, physics());
        for (std::size_t index = 0; index < points.size(); ++index)
        {
          double &of_column = excess[column_of(points[index])];
          of_column = std::max(of_column, study.wall_errors()[index] / settings.wall_accuracy);
        }
        double &at_nose = excess[column_of(stagnation_point(shown, physics()).value())];
        at_nose *= std::max(1., settings.wall_accuracy / settings.accuracy);
        return excess;
      }

      void move_on()
      {
        const int degree = current.degree;
        if (planner.turn_wind())
          return begin_stage(planner.first_stage());
        FittingMove move =
            degree < settings.maximum_degree ? FittingMove::raise_degree : FittingMove::finish;
        Marks marks;
        if (!study.wall_errors().empty())
        {
          const Vector excess = excess_errors();
          marks = flow->mark(excess);
          move = planner.review(degree, excess, marks.any() && flow->can_afford(marks, degree));
        }
        switch (move)
        {
        case FittingMove::finish:
          phase = finished;
          return;
        case FittingMove::raise_degree:
          return begin_stage(planner.stage_of(degree + 1));
        case FittingMove::refine:
          flow->refine(marks, degree - 1);
          return begin_on_new_grid(planner.stage_of(degree - 1));
        case FittingMove::start_over:
          return start();
        }
      }

      std::shared_ptr<const Problem<dim>> problem;
      ContinuationSettings settings;
      ShockFitting fitting;
      FittingPlanner planner;

      std::unique_ptr<FittedFlow<dim>> flow;
      Vector sizes;
      Solution<dim> shown;
      Stage current;
      Phase phase = iterating;
      int n_stages = 0;
      std::vector<IterationReport> reports;
      DegreeStudy study;

      /// Before the last step.
      EarlierHeating last_heating;
    };
  } // namespace

  template <int dim>
  Domain<dim> first_domain(const ShockFitting &fitting, const Flow &flow)
  {
    return estimate_flow(fitting, NavierStokes<dim>(flow), 1, 1)->local.mesh->domain();
  }

  template <int dim>
  std::unique_ptr<StagedSolver<dim>>
  make_fitting_solver(std::shared_ptr<const Problem<dim>> problem,
                      const ContinuationSettings &settings, const ShockFitting &fitting,
                      const Record *record)
  {
    auto solver = std::make_unique<FittingSolver<dim>>(std::move(problem), settings, fitting);
    if (record != nullptr)
      solver->load(*record);
    else
      solver->start();
    return solver;
  }

  template Domain<2> first_domain(const ShockFitting &, const Flow &);
  template Domain<3> first_domain(const ShockFitting &, const Flow &);
  template std::unique_ptr<StagedSolver<2>> make_fitting_solver(std::shared_ptr<const Problem<2>>,
                                                                const ContinuationSettings &,
                                                                const ShockFitting &,
                                                                const Record *);
  template std::unique_ptr<StagedSolver<3>> make_fitting_solver(std::shared_ptr<const Problem<3>>,
                                                                const ContinuationSettings &,
                                                                const ShockFitting &,
                                                                const Record *);
} // namespace mdgice::internal
