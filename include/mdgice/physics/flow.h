#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>

namespace mdgice
{
  namespace internal
  {
    class GasTable;

    /// The freestream's state in a table of a gas, in SI units.
    struct TabulatedFreestream
    {
      std::shared_ptr<const GasTable> table;
      double density = 0;
      double energy = 0;
      double temperature = 0;
      double sound_speed = 0;
      double viscosity = 0;
    };

    /// A wall's temperature over Conditions::wall_temperature, with its gradient in space.
    struct WallTemperatureFactor
    {
      double value = 1;
      std::array<double, 3> gradient = {};
    };
    using WallTemperatureVariation =
        std::function<WallTemperatureFactor(const std::array<double, 3> &position)>;
  } // namespace internal

  enum class ViscosityLaw
  {
    sutherland,
    power,
    constant
  };

  /// A calorically perfect gas, unless it is `tabulated`.
  struct Gas
  {
    double gamma = 1.4;
    double prandtl = 0.72;
    ViscosityLaw viscosity_law = ViscosityLaw::sutherland;

    /// Sutherland's constant over the freestream temperature.
    double sutherland_ratio = 110. / 293.15;

    /// The power law's exponent.
    double viscosity_exponent = 0.76;

    /// A gas in chemical equilibrium. Its table replaces the laws above, and `gamma` is then the
    /// freestream's rho a^2 / p.
    std::optional<internal::TabulatedFreestream> tabulated = {};
  };

  enum class WallKind
  {
    isothermal,
    adiabatic,
    slip,

    /// It radiates all the heat that it receives.
    radiative
  };

  /// The quantities along which a continuation moves.
  struct Conditions
  {
    double mach = 5;

    /// On the unit length. For Burgers' equation, the inverse of the viscosity.
    double reynolds = 100;

    /// Over the freestream temperature. For a radiative wall it is only an initial guess.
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

    /// Of a radiative wall: epsilon sigma T^4 L / (mu a^2), with the freestream's temperature,
    /// viscosity and speed of sound. Unlike a heat flux, it is the same at all Conditions.
    double wall_radiation = 0;

    /// Makes the temperature of an isothermal wall vary along it.
    internal::WallTemperatureVariation wall_temperature_variation = {};

    bool wall_takes_heat() const
    {
      return wall == WallKind::isothermal || wall == WallKind::radiative;
    }

    double freestream_energy() const;
    double freestream_pressure() const;
    double total_enthalpy() const;

    /// The temperature of the gas at rest behind a normal shock, over the freestream's.
    double total_temperature() const;

    /// The denominator of the Stanton number, rho v (h_total - h_wall), at the stagnation point.
    double stanton_reference() const;
  };
} // namespace mdgice
