#pragma once

#include <mdgice/physics/fields.h>
#include <mdgice/physics/fluid/medium.h>
#include <mdgice/physics/fluid/spalart_allmaras.h>

namespace mdgice::internal
{
  /// The fluxes and sources of a `Medium` that flows, laminar or turbulent, for any number type.
  ///
  /// The unknowns are ln p, the velocity, the medium's other variables, and that of the turbulence
  /// model over its unit. In any gas their polynomials can hold one pressure across a boundary
  /// layer. If they could not, the error would drive the slow gas at the nose.
  template <int dimension, typename Medium, bool turbulent>
  class Fluid
  {
  public:
    static constexpr int dim = dimension;
    static constexpr bool is_turbulent = turbulent;
    static constexpr int n_species = Medium::n_species;
    static constexpr int energy_row = dim + 1;
    static constexpr int first_species = dim + 2;
    static constexpr int eddy_row = first_species + n_species;
    static constexpr int n_states = eddy_row + (is_turbulent ? 1 : 0);

    template <typename Number>
    using State = std::array<Number, n_states>;
    template <typename Number>
    using Direction = std::array<Number, dim>;
    template <typename Number>
    using Gradient = std::array<Direction<Number>, n_states>;

    /// The gas at one point. Its conduction and its diffusivity include those of the eddies.
    template <typename Number>
    struct Local : Thermodynamics<Number, n_species>
    {
      /// What a `mass` of this gas holds, with this energy per mass.
      State<Number> carried(const Number &mass, const Number &specific_energy) const
      {
        State<Number> result;
        for (int row = 1; row < n_states; ++row)
          result[row] = mass * (row == energy_row ? specific_energy : unknowns[row]);
        result[0] = mass;
        return result;
      }

      Number speed_along(const Direction<Number> &direction) const
      {
        Number sum = velocity(0) * direction[0];
        for (int i = 1; i < dim; ++i)
          sum += velocity(i) * direction[i];
        return sum;
      }

      /// The inviscid flux along a `direction` of any length.
      State<Number> flux(const Direction<Number> &direction) const
      {
        State<Number> result = carried(this->density * speed_along(direction), total_enthalpy);
        for (int i = 0; i < dim; ++i)
          result[1 + i] += this->pressure * direction[i];
        return result;
      }

      const Number &velocity(const int i) const { return unknowns[1 + i]; }

      /// Both are those of a frozen composition. The second is (dp / de) / rho at constant density.
      Number sound_speed() const
      {
        using std::sqrt;
        return sqrt(stiffness() * this->enthalpy_slopes[1]);
      }
      Number grueneisen() const { return -stiffness() * this->log_density_slopes[1]; }

      State<Number> unknowns;
      Number total_energy;
      Number total_enthalpy;

      /// With the eddy viscosity.
      Number total_viscosity;
      Number eddy_diffusivity;

    private:
      /// p / rho over the Jacobian of (ln rho, the heat added) by the first two variables.
      Number stiffness() const
      {
        const Number work = this->pressure / this->density;
        return work / (this->log_density_slopes[0] * this->enthalpy_slopes[1] -
                       this->log_density_slopes[1] * (this->enthalpy_slopes[0] - work));
      }
    };

    /// What smooths a captured shock, as kinematic viscosities. The first diffuses mass, momentum
    /// and total enthalpy, so that the shock keeps the last. The second leaves shear layers alone.
    struct Smoothing
    {
      double diffusion = 0;
      double bulk = 0;
    };

    explicit Fluid(const Flow &flow)
        : medium(flow)
        , eddy_unit(flow.eddy_unit())
    {
    }

    /// The row of the medium's variable `k`.
    static constexpr int row_of(const int k) { return k == 0 ? 0 : dim + k; }

    template <typename Number>
    static std::array<Number, 2 + n_species> variables_of(const State<Number> &unknowns)
    {
      std::array<Number, 2 + n_species> variables;
      for (int k = 0; k < 2 + n_species; ++k)
        variables[k] = unknowns[row_of(k)];
      return variables;
    }

    /// The `intermittency` multiplies the eddy viscosity.
    template <typename Number>
    Local<Number> at(const State<Number> &unknowns, const double intermittency) const
    {
      Local<Number> gas = {medium.at(variables_of(unknowns)), unknowns, {}, {}, {}, {}};
      set_totals(gas);
      gas.total_viscosity = gas.viscosity;
      if constexpr (is_turbulent)
      {
        const SpalartAllmaras<Number> model = turbulence(gas);
        const Number eddies = intermittency * model.eddy_viscosity();
        const Number mixing = eddies / model.prandtl_number;
        gas.total_viscosity += eddies;
        gas.eddy_diffusivity = model.diffusivity();
        gas.diffusivity += mixing;
        // Eddies carry enthalpy at the pressure that they find.
        for (int k = 1; k < 2 + n_species; ++k)
          gas.conduction[k] += mixing * gas.enthalpy_slopes[k];
      }
      return gas;
    }

    /// The same gas with a velocity that is `change` times the `direction` greater.
    template <typename Number>
    static Local<Number> accelerated(Local<Number> gas, const Number &change,
                                     const Direction<Number> &direction)
    {
      for (int i = 0; i < dim; ++i)
        gas.unknowns[1 + i] += change * direction[i];
      set_totals(gas);
      return gas;
    }

    /// Stress, conduction and diffusion along a `direction` of any length. They act against the
    /// inviscid flux. About an axis the `divergence` of the velocity includes v_r / r.
    template <typename Number>
    static State<Number> viscous_flux(const Local<Number> &gas, const Gradient<Number> &gradient,
                                      const Number &divergence, const Direction<Number> &direction,
                                      const Smoothing &smoothing = {})
    {
      State<Number> slopes;
      for (int row = 0; row < n_states; ++row)
        slopes[row] = dot(gradient[row], direction);
      Number normal_stress = -2. / 3 * gas.total_viscosity * divergence;
      if (smoothing.bulk != 0)
        normal_stress += smoothing.bulk * gas.density * divergence;

      State<Number> flux;
      flux[0] = 0.;
      flux[energy_row] = along_variables(gas.conduction, slopes);
      for (int i = 0; i < dim; ++i)
      {
        Number shear = slopes[1 + i];
        for (int j = 0; j < dim; ++j)
          shear += gradient[1 + j][i] * direction[j];
        flux[1 + i] = gas.total_viscosity * shear + normal_stress * direction[i];
        flux[energy_row] += flux[1 + i] * gas.velocity(i);
      }
      for (int row = first_species; row < n_states; ++row)
        flux[row] = (row < eddy_row ? gas.diffusivity : gas.eddy_diffusivity) * slopes[row];
      if (smoothing.diffusion != 0)
        add_diffusion(gas, slopes, smoothing.diffusion, flux);
      return flux;
    }

    /// The stress round an axis, where the `hoop_rate` is v_r / r.
    template <typename Number>
    static Number hoop_stress(const Local<Number> &gas, const Number &hoop_rate,
                              const Number &divergence, const Smoothing &smoothing)
    {
      return gas.total_viscosity * (2. * hoop_rate - 2. / 3 * divergence) +
             gas.density * (smoothing.diffusion * hoop_rate + smoothing.bulk * divergence);
    }

    /// What reactions and turbulence make in a unit of volume, at this `offset` from the wall.
    /// No reaction reaches its equilibrium in less than the `least_time`.
    template <typename Number>
    State<Number> sources(const Local<Number> &gas, const Gradient<Number> &gradient,
                          const Direction<Number> &offset, const Number &least_time) const
    {
      State<Number> result = {};
      if constexpr (n_species > 0)
      {
        const auto made = medium.production(variables_of(gas.unknowns), least_time);
        std::copy(made.begin(), made.end(), result.begin() + first_species);
      }
      if constexpr (is_turbulent)
      {
        Number with_density = 0.;
        for (int k = 0; k < 2 + n_species; ++k)
          with_density += gas.log_density_slopes[k] * dot(gradient[row_of(k)], gradient[eddy_row]);
        result[eddy_row] = turbulence(gas).source(vorticity(gradient), dot(offset, offset),
                                                  dot(gradient[eddy_row], gradient[eddy_row]),
                                                  with_density, eddy_unit);
      }
      return result;
    }

    Medium medium;
    double eddy_unit;

  private:
    template <typename Number>
    SpalartAllmaras<Number> turbulence(const Local<Number> &gas) const
    {
      return {gas.density, gas.viscosity, eddy_unit * gas.unknowns[eddy_row]};
    }

    template <typename Number>
    static void set_totals(Local<Number> &gas)
    {
      gas.total_energy = gas.energy;
      for (int i = 0; i < dim; ++i)
        gas.total_energy += 0.5 * gas.velocity(i) * gas.velocity(i);
      gas.total_enthalpy = gas.total_energy + gas.pressure / gas.density;
    }

    /// Its size is smoothed at zero, far below that of any boundary layer.
    template <typename Number>
    static Number vorticity(const Gradient<Number> &gradient)
    {
      using std::sqrt;
      Number square = 1e-8;
      for (int i = 1; i < dim; ++i)
        for (int j = 0; j < i; ++j)
        {
          const Number component = gradient[1 + i][j] - gradient[1 + j][i];
          square += component * component;
        }
      return sqrt(square);
    }

    template <typename Number>
    static Number along_variables(const std::array<Number, 2 + n_species> &factors,
                                  const State<Number> &slopes)
    {
      Number sum = factors[0] * slopes[0];
      for (int k = 1; k < 2 + n_species; ++k)
        sum += factors[k] * slopes[row_of(k)];
      return sum;
    }

    template <typename Number>
    static void add_diffusion(const Local<Number> &gas, State<Number> slopes,
                              const double diffusivity, State<Number> &flux)
    {
      const Number factor = diffusivity * gas.density;
      const State<Number> with_mass =
          gas.carried(factor * along_variables(gas.log_density_slopes, slopes), gas.total_enthalpy);
      slopes[energy_row] = along_variables(gas.enthalpy_slopes, slopes);
      for (int i = 0; i < dim; ++i)
        slopes[energy_row] += gas.velocity(i) * slopes[1 + i];
      flux[0] += with_mass[0];
      for (int row = 1; row < n_states; ++row)
        flux[row] += with_mass[row] + factor * slopes[row];
    }
  };
} // namespace mdgice::internal
