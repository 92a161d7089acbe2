#pragma once

#include <mdgice/base/physical_units.h>

#include <vector>

/// Where a table says its units.
namespace mdgice::internal
{
  /// The name and the unit in a heading such as "Speed (km/s)", "x_mm", "r in mm" or "x/R". What
  /// stands in brackets or after a slash counts as a unit, whether or not it is known.
  std::pair<std::string, std::string> split_heading(std::string_view field);

  /// A unit that a title gives, as in "Units: s, ft" or "Altitude in km".
  struct TitleUnit
  {
    std::string text;

    /// The words before it, such as "altitude".
    std::vector<std::string> subject;
  };

  std::vector<TitleUnit> units_in_title(std::string_view line);
} // namespace mdgice::internal
