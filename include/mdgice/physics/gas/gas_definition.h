#pragma once

#include <mdgice/base/entry.h>
#include <mdgice/physics/flow.h>

namespace mdgice
{
  /// A freestream's gas, and the properties in SI units by which the solver's units are set.
  struct FreestreamGas
  {
    Gas gas;
    double density = 0;
    double sound_speed = 0;
    double viscosity = 0;
  };

  /// A gas as a case describes it, in SI units. For one of your own, derive from GasFormula.
  class GasDefinition
  {
  public:
    virtual ~GasDefinition() = default;

    /// A phrase for the screen.
    virtual std::string describe() const = 0;

    virtual FreestreamGas freestream_at(double pressure, double temperature) const = 0;

    /// Refuses entries that no gas has at this temperature: most often a value in the wrong unit.
    virtual void check(const CaseEntries & /*entries*/, double /*temperature*/) const {}
  };

  namespace internal
  {
    constexpr const char *reacting_air_name = "reacting air";
  }
} // namespace mdgice
