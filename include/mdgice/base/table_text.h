#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mdgice::internal
{
  /// The cells of a table as people, spreadsheets and simulators save it. It knows nothing of what
  /// the columns mean.
  class TableText
  {
  public:
    using Fields = std::vector<std::string_view>;

    struct Line
    {
      int number;
      std::string_view text;
    };

    /// Finds the separator and the rows of numbers. Throws InputError if there are none.
    TableText(std::string_view text, std::string name);

    /// Lines and fields point into the table's own copy of the text.
    TableText(const TableText &) = delete;
    TableText &operator=(const TableText &) = delete;

    /// The fields of a line above the rows: as many as the table has columns, if any separator
    /// gives that.
    std::vector<std::string> heading_fields(std::string_view line) const;

    /// The numbers in these columns, column by column. A cell that is blank or no number is
    /// refused, unless its column `may_have_gaps`; it is then not a number.
    std::vector<std::vector<double>> numbers(const std::vector<int> &columns,
                                             bool may_have_gaps = false) const;

    /// The unit that follows each number of a column, as in "60.5 km", or nothing. Throws
    /// InputError if the cells differ in it.
    std::string_view cell_unit(int column) const;

    Fields fields(std::string_view line) const;

    /// Whether a line above the first row is a damaged row, if it follows a header.
    bool has_number(std::string_view line) const;

    std::string place(int line_number) const;

    std::string file;
    std::string contents;
    char separator = ' ';
    std::size_t n_columns = 0;

    /// Whether the numbers of some column carry their unit.
    bool has_units = false;

    /// Up to the last that holds a number in the first row.
    std::size_t n_numeric = 0;

    /// The lines above the first row that are not blank, comments among them.
    std::vector<Line> heading;
    std::vector<Line> rows;
  };
} // namespace mdgice::internal
