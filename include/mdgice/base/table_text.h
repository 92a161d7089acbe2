#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mdgice::internal
{
  /// The cells of a table as people, spreadsheets and simulators save it. It knows nothing of what
  /// the columns mean. The text must outlive it.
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
    TableText(std::string_view text, std::string file);

    /// The fields of a line above the rows: as many as the table has columns, if any separator
    /// gives that.
    std::vector<std::string> heading_fields(std::string_view line) const;

    /// The numbers in these columns, column by column. A cell that is blank or no number is
    /// refused, unless its column `may_have_gaps`; it is then not a number.
    std::vector<std::vector<double>> numbers(const std::vector<int> &columns,
                                             bool may_have_gaps = false) const;

    Fields fields(std::string_view line) const;

    /// Whether a line above the first row is a damaged row, if it follows a header.
    bool has_number(std::string_view line) const;

    std::string place(int line_number) const;

    std::string file;
    char separator = ' ';
    std::size_t n_columns = 0;

    /// Up to the last that holds a number in the first row.
    std::size_t n_numeric = 0;

    /// The lines above the first row that are not blank, comments among them.
    std::vector<Line> heading;
    std::vector<Line> rows;
  };
} // namespace mdgice::internal
