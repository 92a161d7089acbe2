#pragma once

#include <mdgice/app/input/freestream.h>

namespace mdgice::internal
{
  /// The gas that the subsection Gas describes.
  class GasEntries
  {
  public:
    /// A `table` that was read for the same entries saves reading it again. Throws InputError.
    explicit GasEntries(Parameters &parameters, std::shared_ptr<const GasTable> table = nullptr);

    /// Puts the gas at this pressure and temperature into `freestream`, and returns its density.
    double fill_in(double pressure, double temperature, Freestream &freestream) const;

    /// Refuses what no real gas has: most often a value in the wrong unit.
    void check(const Freestream &freestream) const;

  private:
    double viscosity_at(double temperature) const;
    void check_gas_constant(double temperature) const;
    void check_viscosity(double temperature) const;

    Parameters &parameters;
    std::shared_ptr<const GasTable> table;

    /// Of a perfect gas.
    Gas gas;
    double gas_constant = 0;
    double reference_viscosity = 0;
    double reference_temperature = 0;
    double sutherland_temperature = 0;
  };

  /// Whether a perfect gas would be over 2% off for air of this temperature and speed, in SI units.
  bool is_hot_air(double temperature, double speed);

  /// The Gas/Model of a case that names none.
  std::string default_gas(Parameters &parameters, bool is_in_flight, bool is_hot);

  /// A line for the screen.
  std::string describe_gas(const Freestream &freestream);
} // namespace mdgice::internal
