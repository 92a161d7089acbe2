#include <mdgice/aero/thresholds.h>
#include <mdgice/aero/wall_error.h>
#include <mdgice/base/number_text.h>
#include <mdgice/mesh/fitted_shock.h>
#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/physics/gas/real_gas.h>
#include <mdgice/physics/wall/wall_model.h>
#include <mdgice/problems/blunt_body/body/file_body.h>
#include <mdgice/problems/blunt_body/results/checks.h>
#include <mdgice/problems/blunt_body/results/headline.h>
#include <mdgice/problems/blunt_body/results/table_coverage.h>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    class FlowChecker
    {
    public:
      FlowChecker(const Run<dim> &run, const Surface<dim> &surface)
          : run(run)
          , surface(surface)
          , flow(run.gas->flow())
          , is_fitted(has_fitted_shock(run.solution.mesh->domain()))
          , refine(is_fitted || run.captured ? "Raise Geometry/Refinement" : "Use a finer mesh")
          , goal(flow.wall.takes_heat() ? "heating" : "temperature")
      {
      }

      std::vector<Check> check_all(const Diagnostics &diagnostics)
      {
        check_gas_table();
        check_fields(diagnostics);
        const auto &patches = run.solution.mesh->domain().patches;
        if (std::none_of(patches.begin(), patches.end(),
                         [](const auto &patch) { return patch.kind == BoundaryKind::wall; }))
          return checks;
        if (run.captured)
          return check_captured_wall(diagnostics);
        if (!surface.stagnation)
        {
          add("stagnation_pressure", pitot_description, NAN, thresholds::pitot_deviation,
              "The wall has no stagnation point. Make sure that the body faces the flow.");
          return checks;
        }
        check_geometry();
        check_momentum(diagnostics);
        check_pressure();
        check_heat_direction();
        check_radiation();
        check_symmetry();
        check_stagnation_accuracy();
        check_wall_accuracy();
        return checks;
      }

    private:
      static constexpr const char *pitot_description =
          "relative deviation of the stagnation pressure from the pitot value";

      void add(const std::string &name, const std::string &description, const double value,
               const double limit, const std::string &remedy)
      {
        checks.push_back({name, description, value, limit, false, remedy});
      }

      /// Several shocks may raise the pressure far above the pitot value, and make the flow
      /// lopsided.
      std::vector<Check> check_captured_wall(const Diagnostics &diagnostics)
      {
        if (run.outline.wall)
          check_geometry();
        // A wall that slips may have no drag to compare with.
        if (!flow.wall.slips)
          check_momentum(diagnostics);
        check_heat_direction();
        check_radiation();
        if (run.outcome.status == Outcome::Status::converged)
          add("accuracy",
              "estimated relative error in the peaks, in the bubble's ends, or on average along "
              "the wall",
              run.outcome.error_estimate.value_or(NAN), run.accuracy,
              "The wall has not settled on the finest mesh. " + refine + ", or ask for less.");
        if (run.wall_accuracy < 1)
          check_wall_accuracy();
        return checks;
      }

      void check_gas_table()
      {
        const auto coverage = measure_table_coverage(run.solution, *run.gas);
        if (!coverage)
          return;
        const Units<dim> &units = run.quantities.units;
        const RealGas &table = *flow.gas.real->model;
        add("gas_table", "fraction of the flow that lies outside the table of its gas",
            coverage->fraction_outside, 0,
            "The gas at " + place_in_metres(units.position(coverage->position), run.frame) +
                " has " + rounded_text(units.temperature * coverage->temperature) + " K and " +
                rounded_text(units.density * coverage->density) + " kg/m3, but the table of " +
                table.describe() + " covers " + table.range() +
                ". Choose another Gas/Model, or give a wider Gas/Table file.");
      }

      void check_fields(const Diagnostics &fields)
      {
        add("shock_clearance", "relative change in pressure at the inflow boundary",
            fields.inflow_disturbance, thresholds::inflow_disturbance,
            "The shock touches the inflow boundary. Enlarge the domain, upstream and to the sides, "
            "until the whole shock fits. If it should fit, the mesh is far too coarse.");
        add("backflow", "speed at which gas enters through the outflow, over the freestream's",
            fields.backflow, thresholds::backflow,
            "The flow separates before it leaves the domain, and nothing says what comes back in. "
            "End the body ahead of that place, or carry it on until the flow is attached.");
        add("subsonic_outflow", "fraction of the gas that leaves the domain at subsonic speed",
            fields.subsonic_outflow, thresholds::subsonic_outflow,
            "Nothing sets the pressure of that gas. Move the outflow boundary further downstream.");
        add("mass_balance", "net mass flow through the boundary, over the inflow",
            fields.mass_imbalance, thresholds::mass_imbalance,
            "Mass is not conserved, so the shock is not resolved. " + refine + ".");
        add("energy_balance", "net energy flow through the boundary, over the inflow",
            fields.energy_imbalance, thresholds::energy_imbalance,
            "Energy is not conserved, so the shock or the boundary layer is not resolved. " +
                refine + ".");
        // The inside of a captured shock is the artificial viscosity's, and not the gas's.
        if (!run.captured)
          checks.push_back({"undershoot",
                            "lowest temperature ahead of the shock, over the freestream's",
                            fields.undershoot, thresholds::lowest_temperature, true,
                            "The solution oscillates at the shock, which has too few cells. " +
                                refine + (is_fitted ? "." : " where the shock stands.")});
      }

      /// The user's points against the fitted curve, and the cells' faces against that.
      void check_geometry()
      {
        const SolvedOutline &outline = run.outline;
        const Mesh<dim> &mesh = *run.solution.mesh;
        const Point<dim> wind(flow.direction.data());
        double half_width = 0;
        std::pair<double, Vector> worst = {0, Point<dim>::Zero()};
        for (const WallPoint<dim> &point : sample_wall(run.solution, *run.gas))
        {
          const Point<dim> &position = point.position;
          half_width = std::max(half_width, (position - position.dot(wind) * wind).norm());
          const Shape<dim> &shape = *mesh.domain().patches[mesh.faces()[point.face].patch].shape;
          double miss = (shape.project(position).point - position).norm();
          if (dim == 3 && is_fitted && outline.wall)
          {
            const Point<2> place(position[0], position.tail(dim - 1).norm());
            const WallNode foot = foot_on(*outline.wall, place);
            miss = std::abs(cross(foot.tangent, place - foot.place));
          }
          if (miss > worst.first)
            worst = {miss, position};
        }

        // A plate has no width.
        if (run.captured)
          half_width = std::max(half_width, run.captured->length / 10);
        const bool is_the_fit = outline.miss > worst.first;
        if (is_the_fit)
          worst.second =
              Point<dim>::Unit(0) * outline.worst[0] + Point<dim>::Unit(1) * outline.worst[1];
        add("geometry", "largest distance of the solved wall from the body, over its half width",
            (outline.miss + worst.first) / half_width,
            std::max(thresholds::geometry_fraction,
                     thresholds::geometry_noises * outline.given.noise / half_width),
            "The wall misses the body near " +
                place_in_metres(run.quantities.units.position(worst.second), run.frame) +
                (is_the_fit ? ". Look for a mistyped point there, or give more points."
                            : ". Raise Solver/Geometry degree, or use more cells there."));
      }

      /// Least squares conserves only as far as it has resolved the flow, so a resolved shock is
      /// allowed as much in its drag as in its heating.
      void check_momentum(const Diagnostics &fields)
      {
        add("momentum_balance",
            "difference between the momentum that the gas loses and the drag, over the drag",
            fields.momentum_imbalance,
            is_fitted      ? thresholds::momentum_imbalance
            : run.captured ? run.accuracy
                           : std::max(run.wall_accuracy, 2 * thresholds::finest_accuracy),
            "Momentum is not conserved, so the pressure and the drag are in doubt. " + refine +
                ".");
      }

      void check_pressure()
      {
        const GasState<> rest = pitot_state(flow);
        const GasModel &gas = run.gas->gas_model();
        const double pitot =
            2 * (gas.pressure(rest.density, rest.energy) - flow.freestream_pressure());
        // The mass flux behind a normal shock is the freestream's, which is 1.
        const double reynolds = 1 / gas.viscosity(rest.density, rest.energy);
        // Gas that is still to dissociate is thinner, and gains less by coming to rest.
        const double frozen = flow.gas.reactions ? std::max(0., 1. / 6 - 1 / rest.density) / 2 : 0;
        const double limit =
            thresholds::pitot_deviation + thresholds::viscous_pitot_deviation / reynolds + frozen;
        add("stagnation_pressure", pitot_description,
            std::abs(surface.stagnation->pressure_coefficient / pitot - 1), limit,
            "This is not the flow behind a detached bow shock. " + refine +
                ", and make sure that the body is blunt and faces the flow.");

        const SurfacePoint<dim> &highest =
            highest_in([](const SurfacePoint<dim> &point) { return point.pressure; });
        add("wall_pressure", "fraction by which the wall's pressure exceeds the pitot value",
            std::max(highest.pressure_coefficient / pitot - 1, 0.), limit,
            "One shock cannot give the pressure at " +
                place_in_metres(highest.position, run.frame) +
                ": the solution oscillates there, or a second shock stands on the wall. " + refine +
                ", or end the body ahead of that place.");
      }

      void check_heat_direction()
      {
        if (!flow.wall.takes_heat())
          return;
        // A warmer stretch of wall may truly lose heat to gas that a colder one has cooled.
        const double coldest =
            highest_in([](const SurfacePoint<dim> &point) { return -point.temperature; })
                .temperature;
        const double cold = std::min(thresholds::cold_wall * flow.total_temperature() *
                                         run.quantities.units.temperature,
                                     flow.wall.has_given_temperature && !surface.has_one_temperature
                                         ? thresholds::coldest_stretch * coldest
                                         : INFINITY);
        const auto loss = [&](const SurfacePoint<dim> &point)
        { return point.temperature < cold ? std::max(-point.heat_flux, 0.) : 0; };
        const SurfacePoint<dim> &worst = highest_in(loss);
        add("heat_direction", "heat flux that leaves a cold wall, over the peak",
            loss(worst) / std::abs(surface.peak->heat_flux), thresholds::reversed_heat,
            "Heat leaves the wall at " + place_in_metres(worst.position, run.frame) +
                ", though the gas is hotter. The boundary layer is not resolved there. " + refine +
                ".");
      }

      void check_radiation()
      {
        if (!flow.wall.heat_loss)
          return;
        const Units<dim> &units = run.quantities.units;
        const auto imbalance = [&](const SurfacePoint<dim> &point)
        {
          const double radiated = WallModel(flow).heat_loss(point.temperature / units.temperature);
          return std::abs(
              (point.heat_flux + point.radiative_heat_flux) / (units.heat_flux() * radiated) - 1);
        };
        const SurfacePoint<dim> &worst = highest_in(imbalance);
        add("radiation_balance",
            "largest relative difference between the heat received and radiated", imbalance(worst),
            thresholds::radiation_imbalance,
            "The wall's temperature does not fit its heating at " +
                place_in_metres(worst.position, run.frame) + ". " + refine + ".");
      }

      /// The checks that follow the accuracy are there to catch gross faults.
      double coarse_accuracy() const { return std::max(run.accuracy, thresholds::finest_accuracy); }

      void check_symmetry()
      {
        if (surface.asymmetry)
          add("symmetry",
              std::string("largest difference in ") +
                  (flow.wall.takes_heat() ? "heating" : "pressure") +
                  (dim == 2 ? " between the two sides" : " between like points") +
                  ", over the stagnation value",
              *surface.asymmetry, thresholds::asymmetry * coarse_accuracy(),
              "The flow about a symmetric body is lopsided. " + refine +
                  (is_fitted ? "." : ", or half of the domain with a symmetry boundary."));
      }

      void check_stagnation_accuracy()
      {
        const Outcome &outcome = run.outcome;
        if (outcome.degree_change)
          add("degree_change",
              "relative change in stagnation " + goal + " between the last two degrees",
              std::abs(*outcome.degree_change), thresholds::degree_change * coarse_accuracy(),
              "The answer still depends on the degree. " + refine + ", or allow a higher degree.");
        if (outcome.error_estimate || outcome.status == Outcome::Status::converged)
          add("accuracy", "estimated relative error in stagnation " + goal,
              outcome.error_estimate.value_or(NAN), run.accuracy,
              run.outline.given.heating_doubt > run.accuracy / 2
                  ? "The outline's points leave " + percent_text(run.outline.given.heating_doubt) +
                        " of it open. Give more of them on the nose, or more exact ones, or ask "
                        "for less."
              : is_fitted && fitting_error(flow) >= run.accuracy
                  ? "At this Reynolds number the shock's thickness matters. Set Solver/Shock = "
                    "resolved, or ask for less."
              : outcome.error_estimate
                  ? "The requested accuracy was not reached. " + refine +
                        ", allow a higher degree, or ask for less."
                  : "There is no error estimate, since the final flow was solved at one degree "
                    "only. Allow a higher degree, or end the stages with two degrees at the same "
                    "conditions.");
      }

      void check_wall_accuracy()
      {
        if (!surface.heating_error)
          return;
        const auto error =
            is_fitted ? &SurfacePoint<dim>::local_heating_error : &SurfacePoint<dim>::heating_error;
        const SurfacePoint<dim> &worst =
            highest_in([&](const SurfacePoint<dim> &point) { return point.*error; });
        add("wall_accuracy", "largest estimated relative error in the wall's " + goal,
            is_fitted ? *surface.local_heating_error : *surface.heating_error, run.wall_accuracy,
            "The " + goal + " is in doubt near " + place_in_metres(worst.position, run.frame) +
                "; surface.csv has the error of each point. " +
                (is_fitted ? "Refinement has reached its limit. Ask for a larger Solver/Wall "
                             "accuracy, or end the body ahead of that place."
                           : "Use a finer mesh there, fit the shock, or ask for a larger "
                             "Solver/Wall accuracy."));
      }

      const SurfacePoint<dim> &
      highest_in(const std::function<double(const SurfacePoint<dim> &)> &measure) const
      {
        return *std::max_element(
            surface.points.begin(), surface.points.end(),
            [&](const auto &a, const auto &b)
            { return std::pair(counts(a), measure(a)) < std::pair(counts(b), measure(b)); });
      }

      bool counts(const SurfacePoint<dim> &point) const
      {
        const Units<dim> &units = run.quantities.units;
        return !run.captured ||
               !run.captured->is_near_edge((point.position - units.origin).template head<2>() /
                                           units.length);
      }

      const Run<dim> &run;
      const Surface<dim> &surface;
      const Flow &flow;
      bool is_fitted;

      /// Words for the remedies and the descriptions.
      std::string refine;
      std::string goal;
      std::vector<Check> checks;
    };
  } // namespace

  template <int dim>
  std::vector<Check> flow_checks(const Run<dim> &run, const Surface<dim> &surface,
                                 const Diagnostics &diagnostics)
  {
    return FlowChecker<dim>(run, surface).check_all(diagnostics);
  }

  template std::vector<Check> flow_checks(const Run<2> &, const Surface<2> &, const Diagnostics &);
  template std::vector<Check> flow_checks(const Run<3> &, const Surface<3> &, const Diagnostics &);
} // namespace mdgice::internal
