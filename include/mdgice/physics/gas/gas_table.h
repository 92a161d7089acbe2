#pragma once

#include <mdgice/physics/gas/grid_spline.h>
#include <mdgice/physics/gas/real_gas.h>

#include <string_view>

namespace mdgice::internal
{
  /// A gas in chemical equilibrium. The logarithms of its properties are splines in ln rho and ln
  /// e, through a table whose format the manual gives.
  class GasTable : public RealGas
  {
  public:
    /// Messages call the table by its `name`. Throws InputError.
    GasTable(std::string_view text, std::string name);

    Expansion logarithm(const Property property, const double log_density,
                        const double log_energy) const override
    {
      return logarithms[property](log_density, log_energy);
    }

    std::string describe() const override { return label; }
    bool covers(double density, double energy) const override;
    std::string range() const override;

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
} // namespace mdgice::internal
