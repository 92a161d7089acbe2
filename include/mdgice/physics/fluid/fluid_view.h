#pragma once

#include <mdgice/physics/fluid/reacting_air.h>
#include <mdgice/physics/navier_stokes.h>

namespace mdgice::internal
{
  /// The fields in which the conservative form reports a flow. They are those of NavierStokes,
  /// whose stress and conduction include the eddies' and diffusion. A turbulent flow then has its
  /// eddy viscosity. A reacting one has its medium's variables, and the heat that diffusion brings
  /// to a wall.
  template <int dim>
  class FluidView : public NavierStokes<dim>
  {
  public:
    explicit FluidView(const Flow &flow, const Formulation &formulation = {});

    int n_reported_fields() const { return first_variable + (air ? 6 : 0); }

    LocalGas<dim> local_gas(const double *fields) const override;
    LocalGas<dim> imposed_gas(const BoundaryPatch<dim> &patch, const double *fields,
                              const Point<dim> &position,
                              const Point<dim> &outward_normal) const override;
    double local_viscosity(const double *fields) const override;

    /// The inverse of local_gas().
    Vector fields_of(const LocalGas<dim> &gas) const;

  private:
    ReactingAir::Variables<double> variables_in(const double *fields) const;
    void fill_in(const ReactingAir::Variables<double> &variables, LocalGas<dim> &gas) const;

    int first_variable;
    std::optional<ReactingAir> air;
  };
} // namespace mdgice::internal
