#pragma once

#include <array>

namespace mdgice
{
  enum class ViscosityLaw
  {
    sutherland,
    power,
    constant
  };

  /// A calorically perfect gas.
  struct Gas
  {
    double gamma = 1.4;
    double prandtl = 0.72;
    ViscosityLaw viscosity_law = ViscosityLaw::sutherland;

    /// Sutherland's constant over the freestream temperature.
    double sutherland_ratio = 110. / 293.15;

    /// The power law's exponent.
    double viscosity_exponent = 0.76;
  };

  enum class WallKind
  {
    isothermal,
    adiabatic,
    slip
  };

  /// The quantities along which a continuation moves.
  struct Conditions
  {
    double mach = 5;

    /// On the unit length. For Burgers' equation, the inverse of the viscosity.
    double reynolds = 100;

    /// Over the freestream temperature.
    double wall_temperature = 1;
  };

  /// A flow in the solver's units, in which the freestream's density and speed and the nose
  /// radius are 1.
  struct Flow
  {
    Conditions conditions;
    Gas gas;
    WallKind wall = WallKind::isothermal;

    /// The freestream's direction, of unit length.
    std::array<double, 3> direction = {{1, 0, 0}};

    /// Whether a two-dimensional mesh is the half plane y > 0 of a flow about the x axis.
    bool axisymmetric = false;

    double freestream_energy() const
    {
      return 1 / (gas.gamma * (gas.gamma - 1) * conditions.mach * conditions.mach);
    }

    double freestream_pressure() const { return (gas.gamma - 1) * freestream_energy(); }

    /// The total temperature over the freestream's.
    double total_temperature() const
    {
      return 1 + (gas.gamma - 1) / 2 * conditions.mach * conditions.mach;
    }

    /// The denominator of the Stanton number, rho v c_p (T_total - T_wall).
    double stanton_reference() const
    {
      return gas.gamma * freestream_energy() * (total_temperature() - conditions.wall_temperature);
    }
  };

  namespace internal
  {
    /// Ratios to the freestream behind a normal shock, and at rest behind it (Rayleigh's formula).
    struct NormalShock
    {
      NormalShock(double mach, double gamma);

      double density;
      double pressure;
      double pitot_density;
      double pitot_pressure;
      double pitot_pressure_coefficient;
    };
  } // namespace internal
} // namespace mdgice
