#pragma once

#include <mdgice/mesh/domain.h>
#include <mdgice/physics/gas/gas_model.h>

namespace mdgice
{
  /// The gas at one point, in the solver's units.
  template <int dim>
  struct LocalGas
  {
    double density;
    Point<dim> velocity;
    double energy;
    double pressure;
    double temperature;
    double sound_speed;

    /// The viscous stress, and kappa grad T.
    Tensor<dim> stress;
    Point<dim> conduction;

    double eddy_viscosity = 0;

    /// In reacting air: the mass fractions of NO, N and O. On a wall, also the part of its heating
    /// that they bring by diffusion.
    std::array<double, 3> fractions = {};
    double diffused_heat = 0;

    double total_enthalpy() const
    {
      return energy + pressure / density + velocity.squaredNorm() / 2;
    }

    double mass_flux(const Point<dim> &normal) const { return density * velocity.dot(normal); }

    Point<dim> momentum_flux(const Point<dim> &normal) const
    {
      return mass_flux(normal) * velocity + pressure * normal - stress * normal;
    }

    double energy_flux(const Point<dim> &normal) const
    {
      return mass_flux(normal) * total_enthalpy() - normal.dot(conduction + stress * velocity);
    }
  };

  /// All that wall values, loads and balances ask of the equations of a gas.
  template <int dim>
  class GasView
  {
  public:
    explicit GasView(Flow flow)
        : parameters(std::move(flow))
        , model(parameters)
    {
    }
    virtual ~GasView() = default;

    const Flow &flow() const { return parameters; }
    const internal::GasModel &gas_model() const { return model; }

    /// What the solver's fields at a point mean.
    virtual LocalGas<dim> local_gas(const double *fields) const = 0;
    virtual double local_viscosity(const double *fields) const = 0;

    /// The gas that a patch imposes, where those fields lie inside it.
    virtual LocalGas<dim> imposed_gas(const BoundaryPatch<dim> &patch, const double *fields,
                                      const Point<dim> &position,
                                      const Point<dim> &outward_normal) const = 0;

  protected:
    Flow parameters;
    internal::GasModel model;
  };
} // namespace mdgice
