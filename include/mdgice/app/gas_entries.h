#pragma once

#include <mdgice/app/freestream.h>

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

    /// Refuses, or warns of, what no real gas has: most often a value in the wrong unit.
    void check(const Freestream &freestream, std::vector<std::string> &warnings) const;

  private:
    double viscosity_at(double temperature) const;
    void check_gas_constant(double temperature, std::vector<std::string> &warnings) const;
    void check_viscosity(double temperature, std::vector<std::string> &warnings) const;

    Parameters &parameters;
    std::shared_ptr<const GasTable> table;

    /// Of a perfect gas.
    Gas gas;
    double gas_constant = 0;
    double reference_viscosity = 0;
    double reference_temperature = 0;
    double sutherland_temperature = 0;
  };

  /// A line for the screen.
  std::string describe_gas(const Freestream &freestream);
} // namespace mdgice::internal
