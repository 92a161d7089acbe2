#pragma once

#include <mdgice/physics/flow.h>
#include <mdgice/physics/gas/expansion.h>
#include <mdgice/physics/gas/gas_state.h>
#include <mdgice/physics/gas/grid_spline.h>

#include <string>
#include <string_view>

namespace mdgice::internal
{
  /// The properties of a gas as functions of its density and specific internal energy, in SI
  /// units. Their logarithms are splines in ln rho and ln e. doc/flight.md gives the file's format.
  class GasTable
  {
  public:
    enum Property
    {
      temperature,
      pressure,
      viscosity,
      conductivity
    };

    /// Messages call the table by its `name`. Throws InputError.
    GasTable(std::string_view text, std::string name);

    const std::string &name() const { return label; }

    /// With its derivatives by density and energy. Beyond the table it goes on smoothly, so that a
    /// stray iterate finds its way back; a result must be checked with covers().
    Expansion operator()(Property property, double density, double energy) const;

    double sound_speed(double density, double energy) const;

    /// ln rho, with its derivatives by ln p and ln e.
    Expansion log_density(double log_pressure, double log_energy) const;

    /// Not a number if there is none.
    GasState<> state_at(double given_pressure, double given_temperature) const;

    bool covers(double density, double energy) const;

    /// What covers() accepts, as a phrase.
    std::string range() const;

  private:
    /// Throws unless heating warms the gas, and compression raises its pressure.
    void check_stability() const;

    std::string label;
    GridAxis log_densities;
    GridAxis log_energies;
    std::array<double, 2> temperatures = {};
    std::vector<GridSpline> logarithms;
  };

  /// The texts of the tables that are compiled into the library.
  extern const char *const air_table;
  extern const char *const co2_table;

  /// That of its table, or "perfect".
  std::string gas_name(const Flow &flow);

  /// The gas of a freestream with this pressure and temperature, in SI units.
  Gas tabulated_gas(const std::shared_ptr<const GasTable> &table, double pressure,
                    double temperature);
} // namespace mdgice::internal
