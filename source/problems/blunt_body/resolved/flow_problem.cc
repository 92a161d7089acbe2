#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/operators/cell_weights.h>
#include <mdgice/operators/equation.h>
#include <mdgice/physics/gas/gas_dynamics.h>
#include <mdgice/problems/blunt_body/resolved/flow_problem.h>

namespace mdgice
{
  namespace
  {
    /// The layer of the initial guess takes this fraction of the gap between the wall and the
    /// inflow, within limits in nose radii, so that it ends well inside the domain.
    constexpr double layer_fraction = 0.3;
    constexpr double thinnest_layer = 0.05;
    constexpr double thickest_layer = 0.6;

    /// In thicknesses of the layer: the heights within which the gas stops moving towards the wall,
    /// and takes on the wall's speed and temperature.
    constexpr double stopping_height = 1.2;
    constexpr double cooling_height = 0.5;

    /// The layer is thicker where the wall turns away from the flow: its profile is this much less
    /// steep there than at the nose.
    constexpr double flank_steepness = 0.4;

    /// The rise in pressure on the flank, and what the nose has beyond it. The sum is about the
    /// pitot pressure of a strong shock.
    constexpr double flank_pressure = 0.2;
    constexpr double newtonian_pressure = 0.75;

    /// The least distance between an inflow boundary and a wall.
    template <int dim>
    double inflow_gap(const Mesh<dim> &mesh, const Vector &wall_distances)
    {
      double gap = wall_distances.maxCoeff();
      for (const Face &face : mesh.faces())
        if (mesh.is_boundary(face, BoundaryKind::inflow))
          gap = std::min(gap, wall_distances(mesh.face_nodes(face)).minCoeff());
      return gap;
    }

    /// The total enthalpy less that of the gas at the wall.
    double wall_deficit(const Flow &flow)
    {
      return flow.wall.takes_heat() ? flow.stanton_reference() : 0;
    }

    /// In our units a hypersonic shock layer hardly depends on the Mach number. Only the
    /// freestream's pressure and energy change, and the wall's energy. The gas keeps its velocity,
    /// and its place between the wall's total enthalpy and the freestream's.
    template <int dim>
    class Shift
    {
    public:
      Shift(const NavierStokes<dim> &before, const NavierStokes<dim> &after)
          : model(before.gas_model())
          , total_enthalpy(before.flow().total_enthalpy())
          , cooling(wall_deficit(before.flow()))
          , from(before)
          , to(after)
      {
      }

      Primitive<dim> operator()(Primitive<dim> gas) const
      {
        const auto growth = [](const double value, const double old_base, const double new_base)
        { return 1 + (new_base - old_base) / std::max(value, old_base); };
        const double fraction = wall_fraction(gas);
        const double heating = growth(gas.energy, from.energy(fraction), to.energy(fraction));
        gas.density *=
            growth(model.pressure(gas.density, gas.energy), from.pressure, to.pressure) / heating;
        gas.energy *= heating;
        return gas;
      }

    private:
      /// What the freestream and the wall impose.
      struct Bounds
      {
        explicit Bounds(const NavierStokes<dim> &physics)
            : pressure(physics.flow().freestream_pressure())
            , freestream_energy(physics.flow().freestream_energy())
        {
          const internal::GasModel &gas = physics.gas_model();
          const internal::GasState<> pitot = internal::pitot_state(physics.flow());
          wall_energy = gas.state_at(gas.pressure(pitot.density, pitot.energy),
                                     physics.flow().conditions.wall_temperature)
                            .energy;
        }

        double energy(const double wall_fraction) const
        {
          return freestream_energy + wall_fraction * (wall_energy - freestream_energy);
        }

        double pressure;
        double freestream_energy;
        double wall_energy;
      };

      /// 1 at the wall and 0 outside the boundary layer.
      double wall_fraction(const Primitive<dim> &gas) const
      {
        constexpr double least_cooling = 0.05;
        if (std::abs(cooling) <= least_cooling)
          return 0;
        const double kinetic = Point<dim>(gas.velocity.data()).squaredNorm() / 2;
        const double deficit = total_enthalpy - model.enthalpy(gas.density, gas.energy) - kinetic;
        // Within the shock, conduction changes the total enthalpy too.
        return std::clamp(deficit / cooling, 0., 1.) * std::max(0., 1 - 2 * kinetic);
      }

      internal::GasModel model;
      double total_enthalpy;
      double cooling;
      Bounds from;
      Bounds to;
    };

    template <int dim>
    class FlowProblem : public Problem<dim>
    {
    public:
      explicit FlowProblem(const Flow &flow)
          : flow(flow)
      {
      }

      Conditions target() const override { return flow.conditions; }

      std::shared_ptr<const Equation<dim>> equation(const Stage &stage) const override
      {
        return make_equation(physics(stage));
      }

      std::shared_ptr<internal::MovingMeshGuide<dim>>
      make_guide(const ContinuationSettings &settings) const override
      {
        return internal::make_resolving_guide<dim>(this->shared_from_this(), flow, settings);
      }

      std::shared_ptr<const GasView<dim>> gas_flow(const Stage &stage) const override
      {
        return internal::view_at<dim>(flow, stage);
      }

      /// The freestream, slowed and heated in a thick layer on the walls.
      Solution<dim> first_guess(const Domain<dim> &domain, const int geometry_degree,
                                const Stage &stage) const override
      {
        const NavierStokes<dim> equations = physics(stage);
        Solution<dim> solution = make_solution<dim>(
            domain, stage.degree, geometry_degree,
            [](const Point<dim> &) { return Vector::Zero(NavierStokes<dim>::n_fields); });
        const Mesh<dim> &mesh = *solution.mesh;
        const Matrix offsets = internal::wall_offsets(solution);
        const Vector distances = offsets.rowwise().norm();
        const double thickness = std::clamp(layer_fraction * inflow_gap(mesh, distances),
                                            thinnest_layer, thickest_layer);
        const Matrix to_fields =
            internal::tabulate(geometry_degree, internal::lattice_points(dim, stage.degree)).values;
        const double cooling = wall_deficit(equations.flow());
        Eigen::Index column = 0;
        for (int cell = 0; cell < mesh.n_cells(); ++cell)
        {
          const Indices &nodes = mesh.cell_nodes(cell);
          const Point<dim> normal = offsets(nodes, Eigen::all).colwise().sum().normalized();
          for (const double distance : Vector(to_fields * Vector(distances(nodes))))
            equations.set_state(
                layer(equations, cooling, std::max(0., distance) / thickness, normal),
                &solution.fields(0, column++));
        }
        return solution;
      }

      void transfer(const Stage &from, const Stage &to, Solution<dim> &solution) const override
      {
        if (from.conditions.mach == to.conditions.mach &&
            from.conditions.wall_temperature == to.conditions.wall_temperature &&
            from.formulation.conservative_unknowns == to.formulation.conservative_unknowns)
          return;
        const NavierStokes<dim> before = physics(from);
        const NavierStokes<dim> after = physics(to);
        const Shift<dim> shift(before, after);
        for (auto fields : solution.fields.colwise())
          after.set_state(shift(before.primitive(fields.data())), fields.data());
      }

    private:
      NavierStokes<dim> physics(const Stage &stage) const
      {
        return internal::physics_at<dim>(flow, stage);
      }

      /// The gas at a `height` over a wall, in thicknesses of the layer. It keeps its total
      /// enthalpy but for the wall's `cooling`, and gains about the Newtonian pressure.
      static Primitive<dim> layer(const NavierStokes<dim> &equations, const double cooling,
                                  const double height, const Point<dim> &normal)
      {
        const Flow &flow = equations.flow();
        const Point<dim> direction(flow.direction.data());
        const double facing = std::max(0., -normal.dot(direction));
        const double stopped = std::exp(-std::pow(
            height * (flank_steepness + (1 - flank_steepness) * facing) / stopping_height, 2));
        const double cooled = std::exp(-height / cooling_height);
        const Point<dim> velocity = (1 - cooled) * (direction + stopped * facing * normal);

        const double pressure = flow.freestream_pressure() +
                                stopped * (flank_pressure + newtonian_pressure * facing * facing);
        const auto [density, energy] = internal::state_at_enthalpy(
            equations.gas_model(), pressure,
            flow.total_enthalpy() - velocity.squaredNorm() / 2 - cooled * cooling);
        Primitive<dim> gas{density, {}, energy};
        std::copy_n(velocity.data(), dim, gas.velocity.begin());
        return gas;
      }

      Flow flow;
    };
  } // namespace

  template <int dim>
  std::shared_ptr<const Problem<dim>> make_flow_problem(const Flow &flow)
  {
    return std::make_shared<FlowProblem<dim>>(flow);
  }

  template std::shared_ptr<const Problem<2>> make_flow_problem(const Flow &);
  template std::shared_ptr<const Problem<3>> make_flow_problem(const Flow &);
} // namespace mdgice
