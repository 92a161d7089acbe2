#pragma once

#include <mdgice/base/physical_units.h>

#include <vector>

namespace mdgice::internal
{
  /// A column that a table may have.
  struct ColumnName
  {
    /// With commas between them. Capitals matter only where they tell two columns apart, as in t
    /// and T. Messages use the first.
    const char *spellings;
    Measure measure;
  };

  struct Column
  {
    /// In the standard unit. Empty if the table has no such column.
    std::vector<double> values;
    bool has_unit = false;
  };

  struct ColumnTable
  {
    /// In the order of the names that were asked for.
    std::vector<Column> columns;

    /// For messages: the file and the line of each row.
    std::vector<std::string> places;
  };

  /// Reads named columns from decoded `text`, with any title, comments and separators. Units stand
  /// beside the names or on a row below them, and other columns are passed over. A table with no
  /// header must have exactly the named columns, in their order. Throws InputError.
  ColumnTable read_columns(std::string_view text, const std::string &file,
                           const std::vector<ColumnName> &names);
} // namespace mdgice::internal
