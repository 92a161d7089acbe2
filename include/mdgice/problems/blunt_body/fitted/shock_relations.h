#pragma once

#include <mdgice/physics/navier_stokes.h>

namespace mdgice::internal
{
  /// What estimates of a shock layer ask of the gas, in the solver's units. Angles are in radians,
  /// from the wind.
  class ShockRelations
  {
  public:
    explicit ShockRelations(const Flow &flow);

    const NavierStokes<2> &equations() const { return physics; }
    const Flow &flow() const { return physics.flow(); }
    double mach_angle() const { return std::asin(1 / flow().conditions.mach); }

    /// The density ahead of a shock over that behind it.
    double density_ratio(double shock_angle) const;
    double pressure_behind(double shock_angle) const;
    double pitot_pressure() const;

    double total_enthalpy() const { return flow().total_enthalpy(); }

    /// That of the gas at the wall, which is the total enthalpy if the wall takes no heat.
    double wall_enthalpy() const;

    /// The gas at rest.
    Primitive<2> gas_at(double pressure, double enthalpy) const;

    double viscosity(const Primitive<2> &gas) const { return physics.viscosity(gas); }

    /// The speed after an isentropic expansion from the stagnation point to this pressure.
    double edge_speed(double pressure) const;

    /// The shock on a sharp wedge or cone, in a layer of constant density.
    double flank_shock_angle(double slope) const;

    /// The steepest wedge or cone on which the shock stays attached.
    double detachment_slope() const;

    /// The steepest one on which even the gas from a blunt nose is supersonic, with a margin.
    double supersonic_slope() const;

  private:
    NavierStokes<2> physics;
    GasState<> pitot;
  };
} // namespace mdgice::internal
