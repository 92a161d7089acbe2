#include <mdgice/aero/diagnostics.h>
#include <mdgice/aero/thresholds.h>
#include <mdgice/base/errors.h>
#include <mdgice/galerkin/artificial_viscosity.h>
#include <mdgice/galerkin/reported_solution.h>
#include <mdgice/nonlinear/pseudo_time.h>
#include <mdgice/problems/blunt_body/resolved/flow_problem.h>
#include <mdgice/problems/general/captured_flow.h>
#include <mdgice/problems/general/shock_capturing.h>
#include <mdgice/problems/general/wall_errors.h>
#include <mdgice/stages/stage_planner.h>

#include <numeric>
#include <utility>

namespace mdgice::internal
{
  namespace
  {
    /// Rounds 0 and 1 solve the first mesh, at degrees 1 and 2. From then on there are two rounds
    /// at each size of mesh, since a shock moves out of the cells that were made for it.
    constexpr int first_remeshed_round = 2;
    constexpr double first_cells = 400;
    constexpr double cell_growth = 1.5;
    constexpr int n_sizes = 9;

    /// The Courant number at which each round starts but the first, whose guess is crude.
    constexpr double later_courant = 10;

    int size_of(const int round)
    {
      return (round - first_remeshed_round) / 2;
    }

    /// The fraction of the artificial viscosity that diffuses every conserved quantity; the rest is
    /// a bulk viscosity. Diffusion thickens a shear layer and so shrinks a bubble, but coarse
    /// meshes need it, and so does the first of each size, through which the shocks move.
    double diffusing_fraction(const int round)
    {
      return round <= 2 ? 1 : round <= 4 ? 0.5 : round == 5 ? 0.2 : round % 2 == 0 ? 0.3 : 0.1;
    }

    /// No mesh resolves the heat that runs ahead of a sharp tip, at the chart's origin. There the
    /// gas diffuses as in a scheme of first order. On the tip itself that would thicken the
    /// boundary layer far downstream.
    Vector tip_viscosity(const Region &region, const TriangleMesh &mesh)
    {
      Vector viscosity = Vector::Zero(Eigen::Index(mesh.vertices.size()));
      if (!region.image || region.wall.has_nose)
        return viscosity;
      const auto is_tip = [&](const int vertex) { return mesh.vertices[vertex].isZero(0); };
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
        if (std::any_of(mesh.cells[cell].begin(), mesh.cells[cell].end(), is_tip))
          for (const int vertex : mesh.cells[cell])
            if (mesh.vertices[vertex][0] < 0)
              viscosity[vertex] = std::max(viscosity[vertex], mesh.height(cell) / 2);
      return viscosity;
    }

    class CapturingGuide : public Guide<2>
    {
    public:
      CapturingGuide(const Flow &flow, ContinuationSettings settings, ShockCapturing capturing)
          : gas(flow)
          , settings(std::move(settings))
          , capturing(std::move(capturing))
      {
        current.conditions = flow.conditions;
        start(1);
      }

      bool load(Solution<2> /*stored*/, const Record &record) override
      {
        const std::vector<double> &stored_goal = record.list("goal", goal().size());
        const Conditions stored = {stored_goal[0], stored_goal[1], stored_goal[2]};
        if (!same_conditions(stored, current.conditions))
          return false;
        const std::vector<double> &numbers = record.list("planner", 9);
        size = numbers[0];
        round = static_cast<int>(numbers[1]);
        n_steps = static_cast<int>(numbers[2]);
        n_unsteady = static_cast<int>(numbers[3]);
        courant = numbers[4];
        last_error = numbers[5];
        error = numbers[6];
        phase = static_cast<Phase>(std::clamp<int>(static_cast<int>(numbers[7]), posed, reviewed));
        is_cautious = numbers[8] != 0;
        region = capturing.region(gas.flow(), size);
        flow = CapturedFlow::load(region, gas.flow(), record);
        if (record.numbers.count("coarser wall") != 0)
          coarser = WallRecord::load("coarser wall", record);
        pose();
        return true;
      }

      void save(Record &record) const override
      {
        record.numbers["goal"] = goal();
        record.numbers["planner"] = {
            size,       double(round), double(n_steps), double(n_unsteady), courant,
            last_error, error,         double(phase),   double(is_cautious)};
        flow.save(record);
        if (coarser)
          coarser->save("coarser wall", record);
      }

      /// It is made only when it is asked for, which is not after every step.
      const Solution<2> &solution() const override
      {
        if (shown.fields.size() == 0)
          shown.fields = reported_solution(*system).fields(Eigen::all, shown_columns);
        return shown;
      }

      const Stage &stage() const override { return current; }
      bool is_in_stage() const override { return phase == iterating || phase == solved; }

      bool begin_stage() override
      {
        if (phase == reviewed && !move_on())
          return false;
        phase = iterating;
        return true;
      }

      bool solve_stage(const Monitor &monitor) override
      {
        bool goes_on = true;
        const auto review_step = [&](const NewtonStep &step)
        {
          take(step);
          goes_on =
              monitor({0, step.residual, step.length, step.factorisations, smallest_determinant});
          return goes_on && phase == iterating && !is_lost();
        };
        while (phase == iterating && goes_on)
          try
          {
            if (is_lost())
              retry();
            solve_in_pseudo_time(*system, courant, settings.resources, work, review_step);
          }
          catch (const SolverError &)
          {
            if (!can_retry())
              throw;
            retry();
          }
        return goes_on;
      }

      StageReview review_stage(const std::vector<IterationReport> & /*history*/) override
      {
        constexpr int most_unsteady_rounds = 4;
        phase = reviewed;
        if (is_last_of_its_size() && coarser)
        {
          // Two walls may agree by chance, so the estimate before counts too, as it should have
          // fallen.
          const double own = WallErrors(region.wall, solution(), gas, *coarser).overall;
          error = std::max(own, last_error / (cell_growth * cell_growth));
          last_error = own;
        }
        if (n_unsteady >= most_unsteady_rounds || (n_unsteady > 0 && is_last_round()))
          return {true, "the flow does not become steady. It may be unsteady in truth, as a large "
                        "bubble often is"};
        return {};
      }

      void conclude(Outcome &outcome) override
      {
        outcome.work = std::exchange(work, {});
        if (outcome.status == Outcome::Status::not_converged)
          outcome.place = trouble;
        if (outcome.status != Outcome::Status::converged || !coarser)
          return;
        const Vector errors = WallErrors(region.wall, solution(), gas, *coarser).heating;
        outcome.wall_errors.assign(errors.begin(), errors.end());
        outcome.error_estimate = error;
      }

      std::string describe_conditions() const override
      {
        return describe_flow_conditions(current.conditions);
      }
      double stanton_number() const override { return NAN; }

    private:
      /// Checkpoints store these by their number.
      enum Phase
      {
        posed,
        iterating,
        solved,
        reviewed
      };

      std::vector<double> goal() const
      {
        return {current.conditions.mach, current.conditions.reynolds,
                current.conditions.wall_temperature};
      }

      bool is_last_of_its_size() const
      {
        return round > first_remeshed_round && (round - first_remeshed_round) % 2 == 1;
      }
      bool is_last_round() const { return is_last_of_its_size() && size_of(round) + 1 >= n_sizes; }

      void start(const double new_size)
      {
        size = new_size;
        region = capturing.region(gas.flow(), size);
        flow = CapturedFlow::first_guess(region, gas.flow(), capturing.incident);
        round = n_steps = n_unsteady = 0;
        courant = 1;
        is_cautious = false;
        coarser.reset();
        last_error = error = INFINITY;
        pose();
      }

      /// Returns false if the run is over.
      bool move_on()
      {
        // The factor by which a region grows when a shock has reached its edge, and the most it
        // may.
        constexpr double enlargement = 1.8;
        constexpr double largest_size = 20;
        // The first meshes smear a shock too widely to tell.
        constexpr int first_sharp_round = 3;
        if (round >= first_sharp_round && capturing.wall && size < largest_size &&
            inflow_disturbance(solution(), gas, thresholds::captured_inflow_depth) >
                thresholds::inflow_disturbance)
        {
          start(enlargement * size);
          return true;
        }
        if (is_last_round() || (is_last_of_its_size() && n_unsteady == 0 &&
                                error <= settings.accuracy && is_balanced()))
          return false;
        if (is_last_of_its_size())
          coarser = WallRecord::measure(region.wall, solution(), gas);

        if (++round < first_remeshed_round)
        {
          Solution<2> raised = system->solution();
          set_degree(raised, flow.degree = 2);
          flow.unknowns = raised.fields;
        }
        else
          flow = flow.remeshed(region, gas.flow(),
                               WallNeeds(region.wall, reported_solution(*system), gas),
                               wanted_cells());
        n_steps = 0;
        courant = later_courant;
        is_cautious = false;
        pose();
        return true;
      }

      bool is_balanced() const
      {
        const Diagnostics sums = diagnose(solution(), gas, thresholds::captured_inflow_depth);
        return sums.mass_imbalance <= thresholds::mass_imbalance &&
               sums.energy_imbalance <= thresholds::energy_imbalance &&
               (gas.flow().wall.slips || sums.momentum_imbalance <= settings.accuracy);
      }

      /// The walls' own needs may have taken more cells than were wanted. The mesh must still grow.
      double wanted_cells() const
      {
        const double whole = double(flow.mesh.n_cells()) / shown.mesh->n_cells();
        return std::max(std::pow(capturing.refinement, 2) * first_cells *
                            std::pow(cell_growth, size_of(round)),
                        coarser ? std::sqrt(cell_growth) * whole * coarser->n_cells : 0);
      }

      bool can_retry() const { return round >= first_remeshed_round && !is_cautious; }

      /// A strong shock that leaves its thin cells can drive the steps ever shorter.
      bool is_lost() const { return can_retry() && courant < 1; }

      /// Starts the round again with more diffusion. It then only prepares the next.
      void retry()
      {
        flow = at_start;
        courant = later_courant;
        n_steps = 0;
        is_cautious = true;
        pose();
      }

      void pose()
      {
        at_start = flow;
        const TriangleMesh &mesh = flow.mesh;
        const Eigen::Index n = flow.unknowns.cols() / mesh.n_cells();
        Indices all(mesh.n_cells());
        std::iota(all.begin(), all.end(), 0);
        Indices reported;
        shown_columns.clear();
        for (const int cell : all)
          if (const double x = mesh.position(cell, Point<2>::Constant(1. / 3))[0];
              x > region.reported[0] && x < region.reported[1])
          {
            reported.push_back(cell);
            for (int node = 0; node < n; ++node)
              shown_columns.push_back(int(cell * n + node));
          }
        shown = region.lay_out(mesh, reported, settings.geometry_degree);
        Solution<2> whole = region.lay_out(mesh, all, settings.geometry_degree);
        whole.fields = flow.unknowns;
        current.degree = shown.degree = whole.degree = flow.degree;

        WeakForm<2> form(gas.flow(), flow.degree);
        form.diffusing_fraction = std::max(diffusing_fraction(round), is_cautious ? 0.5 : 0);
        system =
            std::make_unique<GalerkinSystem<2>>(std::move(whole), form, settings.resources.ranks);
        least_viscosity = tip_viscosity(region, mesh) / form.diffusing_fraction;
        flow.viscosity = flow.viscosity.cwiseMax(least_viscosity);
        system->set_artificial_viscosity(flow.viscosity);
        smallest_determinant = system->smallest_determinant();
      }

      /// The Jacobian leaves out the viscosity's own change. That therefore lags. Once the steps
      /// are Newton's it only grows, or the two would chase each other; once they are small it is
      /// frozen.
      void take(const NewtonStep &step)
      {
        constexpr double relaxation = 0.5;
        constexpr double moving_change = 0.3;
        constexpr double settled_change = 0.02;
        const int most_steps = round == 0 ? 80 : 40;
        flow.unknowns = system->solution().fields;
        shown.fields.resize(0, 0);
        courant = step.next_courant;
        trouble = region.position(flow.mesh.position(step.cell, Point<2>::Constant(1. / 3)));
        if (const bool has_settled = step.courant >= newton_courant && step.change < settled_change;
            has_settled || ++n_steps >= most_steps)
        {
          phase = solved;
          n_unsteady = has_settled && !is_cautious ? 0 : n_unsteady + 1;
        }
        else
        {
          if (courant < newton_courant || step.change > moving_change)
          {
            const Vector change =
                shock_viscosity(*system).cwiseMax(least_viscosity) - flow.viscosity;
            flow.viscosity +=
                relaxation * (step.courant < newton_courant ? change : change.cwiseMax(0));
          }
          const bool circles = step.cell == last_step.cell && step.change > last_step.change / 2;
          if (circles && (step.courant >= newton_courant || region.wall.is_near_edge(trouble)))
            damp(step.cell);
          system->set_artificial_viscosity(flow.viscosity);
        }
        last_step = step;
      }

      /// Newton's method can circle for ever in a cell at a singularity, such as a sharp edge. That
      /// cell gets more viscosity each time. A flow that is unsteady in many cells is not stilled
      /// so.
      void damp(const int cell)
      {
        for (const int vertex : flow.mesh.cells[cell])
          flow.viscosity[vertex] = least_viscosity[vertex] =
              std::max(2 * flow.viscosity[vertex], flow.mesh.height(cell) / 10);
      }

      FluidView<2> gas;
      ContinuationSettings settings;
      ShockCapturing capturing;

      /// See ShockCapturing::region().
      double size = 1;
      Region region;
      CapturedFlow flow;
      CapturedFlow at_start;
      std::unique_ptr<GalerkinSystem<2>> system;
      double smallest_determinant = 0;
      mutable Solution<2> shown;
      Indices shown_columns;
      Stage current;

      Phase phase = posed;
      int round = 0;
      int n_steps = 0;
      bool is_cautious = false;
      double courant = 1;
      NewtonStep last_step;

      /// At each vertex of this mesh: that ahead of a tip, or what damp() has left.
      Vector least_viscosity;

      /// The rounds in a row that have not settled, and where the last step changed most.
      int n_unsteady = 0;
      Vector trouble;

      /// The wall of the size before, its own estimate, and the present one.
      std::optional<WallRecord> coarser;
      double last_error = INFINITY;
      double error = INFINITY;
      SolverWork work;
    };
  } // namespace

  Region ShockCapturing::region(const Flow &flow, const double size) const
  {
    return wall ? region_around(wall, flow, incident, size) : region_of(domain);
  }

  int ShockCapturing::most_cells() const
  {
    return static_cast<int>(refinement * refinement * first_cells *
                            std::pow(cell_growth, n_sizes - 1));
  }

  std::shared_ptr<Guide<2>> make_capturing_guide(const Flow &flow,
                                                 const ContinuationSettings &settings,
                                                 const ShockCapturing &capturing)
  {
    return std::make_shared<CapturingGuide>(flow, settings, capturing);
  }
} // namespace mdgice::internal
