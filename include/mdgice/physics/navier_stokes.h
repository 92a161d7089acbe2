#pragma once

#include <mdgice/physics/fields.h>
#include <mdgice/physics/formulation.h>
#include <mdgice/physics/gas_view.h>
#include <mdgice/physics/physics.h>
#include <mdgice/physics/wall/wall_model.h>

#include <cmath>
#include <limits>

namespace mdgice
{
  /// Density, velocity and specific internal energy.
  template <int dim, typename Number = double>
  struct Primitive
  {
    Number density;
    std::array<Number, dim> velocity;
    Number energy;
  };

  namespace internal
  {
    constexpr std::array<Field, 5> navier_stokes_fields = {
        {{"mass balance", FieldRole::state, FieldRank::scalar},
         {"momentum balance", FieldRole::state, FieldRank::vector},
         {"energy balance", FieldRole::state, FieldRank::scalar},
         {"viscous stress", FieldRole::auxiliary, FieldRank::deviator},
         {"heat conduction", FieldRole::auxiliary, FieldRank::vector}}};

    template <int dim>
    using NavierStokesBase =
        Physics<dim, count_components(navier_stokes_fields, FieldRole::state, dim),
                count_components(navier_stokes_fields, FieldRole::auxiliary, dim)>;
  } // namespace internal

  /// The steady compressible Navier-Stokes equations. Sigma holds the independent components of the
  /// viscous stress, then the heat conduction kappa grad T.
  template <int dim>
  class NavierStokes : public internal::NavierStokesBase<dim>, public GasView<dim>
  {
    using Base = internal::NavierStokesBase<dim>;

  public:
    static constexpr auto field_list = internal::navier_stokes_fields;
    static constexpr int energy_row = internal::first_component(field_list, 2, dim);

    using Base::n_fields;
    using Base::n_states;
    template <typename Number>
    using Direction = typename Base::template Direction<Number>;
    template <typename Number>
    using State = typename Base::template State<Number>;
    template <typename Number>
    using Auxiliary = typename Base::template Auxiliary<Number>;
    template <typename Number>
    using Fields = typename Base::template Fields<Number>;
    template <typename Number>
    using Flux = typename Base::template Flux<Number>;
    template <typename Number>
    using Gradient = typename Base::template Gradient<Number>;

    explicit NavierStokes(const Flow &flow, const Formulation &formulation = {})
        : GasView<dim>(flow)
        , formulation(formulation)
        , wall(flow)
        , inflow{1, {}, flow.freestream_energy()}
        , scale(formulation.scaled_auxiliary ? 1 / std::sqrt(flow.conditions.reynolds) : 1)
    {
      std::copy_n(flow.direction.begin(), dim, inflow.velocity.begin());
    }

    /// Takes on the wall or the inflow that Flow::patches has for this name, if any.
    void set_patch(const std::string &name);

    LocalGas<dim> local_gas(const double *fields) const override;
    double local_viscosity(const double *fields) const override
    {
      return viscosity(primitive(fields));
    }
    LocalGas<dim> imposed_gas(const BoundaryPatch<dim> &patch, const double *fields,
                              const Point<dim> &position,
                              const Point<dim> &outward_normal) const override;

    const internal::WallModel &wall_model() const { return wall; }

    /// `unknowns` points to a state, or to fields.
    template <typename Number>
    Primitive<dim, Number> primitive(const Number *unknowns) const
    {
      using std::exp;
      Primitive<dim, Number> result;
      if (!formulation.conservative_unknowns)
      {
        result.density = exp(unknowns[0]);
        std::copy_n(unknowns + 1, dim, result.velocity.begin());
        result.energy = exp(unknowns[energy_row]);
        return result;
      }
      result.density = unknowns[0];
      for (int i = 0; i < dim; ++i)
        result.velocity[i] = unknowns[1 + i] / unknowns[0];
      result.energy = unknowns[energy_row] / unknowns[0] - kinetic_energy(result);
      return result;
    }

    /// The inverse of primitive(): writes the state to `unknowns`.
    template <typename Number>
    void set_state(const Primitive<dim, Number> &gas, Number *unknowns) const
    {
      using std::log;
      if (!formulation.conservative_unknowns)
      {
        unknowns[0] = log(gas.density);
        std::copy_n(gas.velocity.begin(), dim, unknowns + 1);
        unknowns[energy_row] = log(gas.energy);
        return;
      }
      unknowns[0] = gas.density;
      for (int i = 0; i < dim; ++i)
        unknowns[1 + i] = gas.density * gas.velocity[i];
      unknowns[energy_row] = gas.density * (gas.energy + kinetic_energy(gas));
    }

    template <typename Number = double>
    Primitive<dim, Number> freestream() const
    {
      Primitive<dim, Number> gas{inflow.density, {}, inflow.energy};
      std::copy_n(inflow.velocity.begin(), dim, gas.velocity.begin());
      return gas;
    }

    template <typename Number>
    Number pressure(const Primitive<dim, Number> &gas) const
    {
      return model.pressure(gas.density, gas.energy);
    }

    /// Over the freestream's.
    double temperature(const Primitive<dim> &gas) const
    {
      return model.temperature(gas.density, gas.energy);
    }

    double sound_speed(const Primitive<dim> &gas) const
    {
      return model.sound_speed(gas.density, gas.energy);
    }

    template <typename Number>
    Number viscosity(const Primitive<dim, Number> &gas) const
    {
      return model.viscosity(gas.density, gas.energy);
    }

    /// At the freestream's density, which matters only to a real gas.
    template <typename Number>
    Number viscosity(const Number &energy) const
    {
      return model.viscosity(Number(1.), energy);
    }

    /// The viscous stress tau_ij.
    template <typename Number>
    Number stress(const Number *fields, const int i, const int j) const
    {
      return scale * internal::deviator_entry(fields + n_states, i, j);
    }

    /// Component i of kappa grad T: heat flows against it.
    template <typename Number>
    Number conduction(const Number *fields, const int i) const
    {
      return scale * fields[n_states + n_stresses + i];
    }

    /// The inverse of stress() and conduction().
    void set_sigma(const Tensor<dim> &stress, const Point<dim> &conduction, double *fields) const
    {
      for (int i = 0; i < 2; ++i)
        for (int j = i; j < dim; ++j)
          fields[n_states + internal::deviator_index(i, j)] = stress(i, j) / scale;
      Point<dim>::Map(fields + n_states + n_stresses) = conduction / scale;
    }

    template <typename Number>
    Flux<Number> flux(const Fields<Number> &fields) const
    {
      const Primitive<dim, Number> gas = primitive(fields.data());
      const Number p = pressure(gas);
      const Number enthalpy = model.enthalpy(gas.density, gas.energy, p) + kinetic_energy(gas);
      Flux<Number> result;
      for (int j = 0; j < dim; ++j)
      {
        result[0][j] = gas.density * gas.velocity[j];
        result[energy_row][j] = result[0][j] * enthalpy - conduction(fields.data(), j);
        for (int i = 0; i < dim; ++i)
        {
          const Number tau = stress(fields.data(), i, j);
          result[1 + i][j] = result[0][j] * gas.velocity[i] - tau;
          result[energy_row][j] -= tau * gas.velocity[i];
        }
        result[1 + j][j] += p;
      }
      return result;
    }

    template <typename Number>
    Auxiliary<Number> constitutive_law(const State<Number> &state,
                                       const Gradient<Number> &gradient) const
    {
      const Primitive<dim, Number> gas = primitive(state.data());
      const Gradient<Number> slope = primitive_gradient(gas, gradient);
      const internal::Transport<Number> transport = model.transport(gas.density, gas.energy);
      const Number mu = transport.viscosity * (1 / scale);
      Number divergence = 0.;
      for (int i = 0; i < dim; ++i)
        divergence += slope[1 + i][i];

      Auxiliary<Number> sigma;
      for (int i = 0; i < 2; ++i)
      {
        sigma[internal::deviator_index(i, i)] = mu * (2. * slope[1 + i][i] - 2. / 3 * divergence);
        for (int j = i + 1; j < dim; ++j)
          sigma[internal::deviator_index(i, j)] = mu * (slope[1 + i][j] + slope[1 + j][i]);
      }
      for (int i = 0; i < dim; ++i)
        sigma[n_stresses + i] = (1 / scale) * transport.conduction_by_energy * slope[energy_row][i];
      if (model.is_perfect())
        return sigma;

      Number by_unknown = (1 / scale) * transport.conduction_by_density;
      if (!formulation.conservative_unknowns)
        by_unknown *= gas.density;
      for (int i = 0; i < dim; ++i)
        sigma[n_stresses + i] += by_unknown * gradient[0][i];
      return sigma;
    }

    template <typename Number>
    Fields<Number> outside(const BoundaryKind kind, const Fields<Number> &inside,
                           const Direction<Number> &position,
                           const Direction<Number> &normal) const;

    bool has_sources() const { return parameters.axisymmetric; }

    /// About an axis the divergence gains the radial flux over the radius, in which the hoop
    /// stress -(tau_xx + tau_rr) replaces the pressure.
    template <typename Number>
    void add_source(const Fields<Number> &fields, const Direction<Number> &position,
                    State<Number> &sum) const
    {
      Flux<Number> radial = flux(fields);
      radial[2][1] -= pressure(primitive(fields.data())) + stress(fields.data(), 0, 0) +
                      stress(fields.data(), 1, 1);
      for (int row = 0; row < n_states; ++row)
        sum[row] += radial[row][1] / position[1];
    }

    /// About an axis the divergence of the velocity gains v_r / r.
    template <typename Number>
    void add_constitutive_source(const State<Number> &state, const Direction<Number> &position,
                                 Auxiliary<Number> &sum) const
    {
      const Primitive<dim, Number> gas = primitive(state.data());
      const Number term = 2 / (3 * scale) * viscosity(gas) * gas.velocity[1] / position[1];
      for (int i = 0; i < 2; ++i)
        sum[internal::deviator_index(i, i)] += term;
    }

    template <typename Number>
    void add_jump_penalty(const Gradient<Number> &jump, Auxiliary<Number> &sum) const
    {
      const double weight =
          formulation.temperature_jump_weight / (scale * parameters.conditions.reynolds);
      for (int i = 0; i < dim; ++i)
        sum[n_stresses + i] += weight * jump[energy_row][i];
    }

    template <typename Number>
    void add_boundary_penalty(const BoundaryKind kind, const Fields<Number> &inside,
                              const Direction<Number> &scaled_normal, State<Number> &sum) const;

    /// The larger relative change of density and pressure.
    double relative_change(const State<double> &before, const State<double> &after) const
    {
      const Primitive<dim> from = primitive(before.data());
      const Primitive<dim> to = primitive(after.data());
      if (!(to.density > 0 && to.energy > 0))
        return std::numeric_limits<double>::infinity();
      return std::max(std::abs(to.density / from.density - 1),
                      std::abs(pressure(to) / pressure(from) - 1));
    }

    double auxiliary_scale() const { return scale; }
    double viscous_length() const { return 1 / parameters.conditions.reynolds; }

    std::string equation_name(int row) const;

  private:
    static constexpr int n_stresses = field_list[3].n_components(dim);

    template <typename Number>
    static Number kinetic_energy(const Primitive<dim, Number> &gas)
    {
      return 0.5 * internal::dot(gas.velocity, gas.velocity);
    }

    /// Turns the gradient of the state into that of velocity and energy, from row 1 on.
    template <typename Number>
    Gradient<Number> primitive_gradient(const Primitive<dim, Number> &gas,
                                        const Gradient<Number> &gradient) const
    {
      Gradient<Number> slope = gradient;
      for (int j = 0; j < dim; ++j)
        if (!formulation.conservative_unknowns)
          slope[energy_row][j] = gas.energy * gradient[energy_row][j];
        else
        {
          slope[energy_row][j] =
              (gradient[energy_row][j] - (gas.energy + kinetic_energy(gas)) * gradient[0][j]) /
              gas.density;
          for (int i = 0; i < dim; ++i)
          {
            slope[1 + i][j] = (gradient[1 + i][j] - gas.velocity[i] * gradient[0][j]) / gas.density;
            slope[energy_row][j] -= gas.velocity[i] * slope[1 + i][j];
          }
        }
      return slope;
    }

    // These serve the boundary conditions, and are described with them.

    template <typename Number>
    Number heat_surplus(const Fields<Number> &inside, const Direction<Number> &normal) const;

    template <typename Number>
    Fields<Number> no_slip(const Fields<Number> &inside, const Direction<Number> &position,
                           const Direction<Number> &normal) const;

    template <typename Number>
    void add_outflow_pull(const Fields<Number> &inside, const Direction<Number> &scaled_normal,
                          State<Number> &sum) const;

    using GasView<dim>::parameters;
    using GasView<dim>::model;
    Formulation formulation;
    internal::WallModel wall;
    Primitive<dim> inflow;
    double scale;
  };
} // namespace mdgice

#include <mdgice/physics/navier_stokes_boundaries.h>
