#pragma once

#include <string>
#include <string_view>

/// What the words above a table of points mean: the names of columns, and units of length.
namespace mdgice::internal
{
  struct LengthUnit
  {
    /// With spaces between them. The first is its symbol.
    std::string_view names;
    double metres;

    /// Whether Geometry/File unit has it too.
    bool is_usual = false;
  };

  /// What a part of a heading says about a unit: one of these, or nothing.
  struct LengthMeasure
  {
    const LengthUnit *unit = nullptr;

    /// What the column is divided by.
    std::string ratio;

    std::string not_understood;

    bool is_given() const { return unit != nullptr || !ratio.empty() || !not_understood.empty(); }
  };

  enum class Role
  {
    none,
    x,
    y,
    z,
    axial,
    lateral,
    radius,
    diameter,
    distance
  };

  struct NamedColumn
  {
    Role role = Role::none;
    LengthMeasure measure;
  };

  /// Null unless the word, in lower case, names one.
  const LengthUnit *unit_named(const std::string &word);

  bool mentions_unit(std::string_view line);

  /// Of text in brackets or on a row of units, where anything unknown may be a unit.
  LengthMeasure measure_of(std::string_view text);

  /// Such as "Axial distance (mm)", "r_in", "x / mm" or "x/R".
  NamedColumn read_column(std::string_view field);

  /// Whether a field belongs to the name before it, as the unit in "x [mm] y [mm]" does.
  bool continues_name(const std::string &before, std::string_view field);

  /// As the last field of "x, y, in mm" is.
  bool is_only_a_unit(const std::string &field);

  /// Such as "Units: mm", "all dimensions in inches" or "Nose cone (mm)". The unit of one number,
  /// as in "R = 25 mm", need not be that of the table.
  LengthMeasure measure_in_title(std::string_view line);
} // namespace mdgice::internal
