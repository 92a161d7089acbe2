#pragma once

#include <mdgice/physics/gas/expansion.h>
#include <mdgice/physics/gas/gas_definition.h>
#include <mdgice/physics/gas/gas_state.h>

namespace mdgice
{
  /// A gas whose properties are any functions of its density and specific internal energy, in SI
  /// units. That energy must be positive. All follows from logarithm().
  class RealGas : public GasDefinition, public std::enable_shared_from_this<RealGas>
  {
  public:
    enum Property
    {
      temperature,
      pressure,
      viscosity,
      conductivity
    };

    /// That of a property, with its derivatives by ln rho and ln e. It must be smooth everywhere,
    /// so that a stray iterate finds its way back. Threads call it at the same time.
    virtual internal::Expansion logarithm(Property property, double log_density,
                                          double log_energy) const = 0;

    /// Whether a state is one for which the gas holds, and those states as a phrase.
    virtual bool covers(double /*density*/, double /*energy*/) const { return true; }
    virtual std::string range() const { return "all states"; }

    FreestreamGas freestream_at(double given_pressure, double given_temperature) const final;

    /// With its derivatives by density and energy.
    internal::Expansion operator()(Property property, double density, double energy) const;

    double sound_speed(double density, double energy) const;

    /// ln rho, with its derivatives by ln p and ln e.
    internal::Expansion log_density(double log_pressure, double log_energy) const;

    /// Not a number if there is none.
    internal::GasState<> state_at(double given_pressure, double given_temperature) const;
  };

  namespace internal
  {
    /// That of its RealGas, or "perfect".
    std::string gas_name(const Flow &flow);
  } // namespace internal
} // namespace mdgice
