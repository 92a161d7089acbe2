#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mdgice::internal
{
  /// What a number measures. Its standard unit is that of SI, except that angles are in degrees.
  enum class Measure
  {
    none,
    fraction,
    length,
    per_length,
    time,
    speed,
    density,
    pressure,
    temperature,
    angle,
    viscosity,
    gas_constant,
    mass_flux,
    heat_flux
  };

  struct PhysicalUnit
  {
    /// `none` for a product of units that measures nothing in the list.
    Measure measure = Measure::none;
    double factor = 1;
    double offset = 0;

    /// In the standard unit, rounded so that 25 mm is the same double as 0.025.
    double to_standard(double value) const;
  };

  /// One of those in which files are drawn: m, cm, mm, in or ft.
  struct LengthUnit
  {
    std::string symbol;
    double metres = 1;
  };

  /// Any other gives metres.
  LengthUnit length_unit(std::string_view symbol);
  LengthUnit length_unit(double metres);

  /// Reads such as "mm", "km/s", "slug/ft^3", "J/(kg K)", "kg m-3", "degrees F" or "per foot".
  std::optional<PhysicalUnit> find_unit(std::string_view text);

  /// The same for a unit of this measure. Throws InputError, with the units that would do.
  PhysicalUnit read_unit(std::string_view text, Measure measure, const std::string &place);

  /// Such as "m/s". Empty for a plain number.
  std::string standard_unit(Measure measure);

  /// What follows the number with which `text` starts. Empty unless that may be a unit.
  std::string_view unit_suffix(std::string_view text);

  /// A number that may have a unit, in the standard unit. Throws InputError.
  double parse_measured(std::string_view text, Measure measure, const std::string &place);
} // namespace mdgice::internal
