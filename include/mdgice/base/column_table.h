#pragma once

#include <mdgice/base/physical_units.h>
#include <mdgice/base/table_text.h>

#include <map>
#include <optional>

namespace mdgice::internal
{
  /// A quantity that a table may have a column of. The lists have spaces between their words.
  struct ColumnKind
  {
    /// For messages, and for the user's own choice of a column.
    const char *name;
    Measure measure;

    /// A heading must have one of these. A single letter counts only as its first word, and its
    /// case only where that tells two quantities apart, as in t and T.
    const char *nouns;

    /// Further words that leave the meaning alone, or * for any. A column whose heading has other
    /// words is never taken, but must agree with the one that is.
    const char *qualifiers = "*";

    /// Words that make it another quantity, or a mere component of this one.
    const char *exclusions = "";
    const char *components = "";

    bool may_have_gaps = false;
  };

  struct Column
  {
    std::string heading;

    /// As the table has them.
    std::vector<double> values;

    /// From the cells, the heading, a row of units or a title.
    std::optional<PhysicalUnit> unit;

    /// What a length is divided by, as in x/R.
    std::string ratio;

    double standard(const std::size_t row) const
    {
      return unit.value_or(PhysicalUnit()).to_standard(values[row]);
    }
  };

  /// The one reader of users' tables: profiles, trajectories and wall temperatures. All its
  /// functions throw InputError.
  class ColumnTable
  {
  public:
    /// A heading is of the first of the `kinds` that it names. `remedy` ends the messages about
    /// columns that are missing or ambiguous.
    ColumnTable(std::string_view contents, const std::string &file, std::vector<ColumnKind> kinds,
                std::string remedy);

    /// Takes the user's choices, as in "time = t, altitude = 3 [km], density = none".
    void choose(std::string_view choices, const std::string &place);

    /// The column of a kind, if there is one. Several must agree.
    std::optional<Column> find(std::string_view name) const;

    /// The same, but a table without that column is refused.
    Column require(std::string_view name) const;

    /// Gives the columns of a table that names none of them these kinds, in order. Any further
    /// columns must be constant.
    void assume(const std::vector<std::string> &names);

    bool has_known_names() const;
    bool has_header() const { return header_line > 0; }
    std::size_t n_rows() const { return text.rows.size(); }
    int line(const std::size_t row) const { return text.rows[row].number; }
    std::string place(const std::size_t row) const { return text.place(line(row)); }

  private:
    struct Heading
    {
      std::string text;
      std::string name;
      std::string unit;
      int kind = -1;
      bool is_component = false;
      bool is_doubtful = false;
    };

    Heading read_heading(const std::string &field) const;
    void read_header();
    void read_unit_row(const TableText::Line &line);
    int kind_named(std::string_view name) const;
    Column read_column(int index, int kind) const;

    TableText text;
    std::vector<ColumnKind> kinds;
    std::string remedy;
    int header_line = 0;
    std::vector<Heading> headings;

    /// The column of each kind that needs no search, or -1 for none.
    std::map<int, int> chosen;
  };
} // namespace mdgice::internal
