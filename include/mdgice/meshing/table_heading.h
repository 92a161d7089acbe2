#pragma once

#include <array>
#include <string>
#include <vector>

namespace mdgice::internal
{
  /// A line above a table's first point.
  struct HeadingLine
  {
    std::string_view text;

    /// For messages.
    std::string place;
  };

  /// What titles, a header and a row of units say of a table.
  struct TableHeading
  {
    /// Along the body's axis, and across it.
    std::array<int, 2> columns = {{0, 1}};

    /// Whether the header has a name for each column of the table.
    bool is_named = false;

    /// These bring the two columns to `unit`, and a diameter to a radius.
    std::array<double, 2> factors = {{1, 1}};

    /// As in PointTable.
    std::string unit;
    bool is_ratio = false;
    bool is_revolved = false;
  };

  /// The number of columns in a line that names both coordinates; otherwise 0.
  std::size_t count_named_columns(std::string_view line);

  /// `varies` tells for each column whether its numbers differ. Throws InputError at a unit that
  /// is not understood.
  TableHeading read_table_heading(const std::vector<HeadingLine> &lines,
                                  const std::vector<bool> &varies);
} // namespace mdgice::internal
