#include <mdgice/base/errors.h>
#include <mdgice/base/table_text.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/point_table.h>
#include <mdgice/meshing/raw_mesh.h>
#include <mdgice/meshing/shape_fit.h>
#include <mdgice/meshing/table_heading.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::uintmax_t table_size_limit = 20'000'000;

    using Fields = std::vector<std::string_view>;

    /// East Asian keyboards type wide brackets and commas.
    std::string with_plain_punctuation(const std::string &text)
    {
      constexpr std::array<std::pair<std::string_view, char>, 7> marks = {{{"\uFF08", '('},
                                                                           {"\uFF09", ')'},
                                                                           {"\uFF3B", '['},
                                                                           {"\uFF3D", ']'},
                                                                           {"\u3010", '['},
                                                                           {"\u3011", ']'},
                                                                           {"\uFF0C", ','}}};
      std::string plain;
      for (const char character : text)
      {
        plain += character;
        for (const auto &[wide, narrow] : marks)
          if (character == wide.back() && plain.size() >= wide.size() &&
              plain.compare(plain.size() - wide.size(), wide.size(), wide) == 0)
            plain.replace(plain.size() - wide.size(), wide.size(), 1, narrow);
      }
      return plain;
    }

    std::string_view unquoted(const std::string_view field)
    {
      const std::string_view text = trim(field);
      const bool is_quoted = text.size() > 1 && text.front() == '"' && text.back() == '"';
      return is_quoted ? trim(text.substr(1, text.size() - 2)) : text;
    }

    /// Splits at the separators that are not within quotes.
    Fields split_outside_quotes(const std::string_view line, const std::string_view separators)
    {
      Fields fields;
      bool is_quoted = false;
      std::size_t start = 0;
      for (std::size_t i = 0; i <= line.size(); ++i)
        if (i == line.size() || (!is_quoted && separators.find(line[i]) != std::string_view::npos))
        {
          fields.push_back(unquoted(line.substr(start, i - start)));
          start = i + 1;
        }
        else if (line[i] == '"')
          is_quoted = !is_quoted;
      return fields;
    }

    /// Whether a line has a comma that is within no number, as in "0.5,1.2,nose tip".
    bool has_comma_outside_numbers(const std::string_view line)
    {
      const Fields words = words_of(line);
      return std::any_of(words.begin(), words.end(),
                         [](const std::string_view word) {
                           return word.find(',') != std::string_view::npos &&
                                  !is_table_number(unquoted(word));
                         });
    }

    /// The fields of a line, less empty ones at either end. Those stay that lie under the header's
    /// `n_named` names. Commas part the fields only if nothing else does, since they may be decimal
    /// commas.
    Fields fields_of(const std::string_view line, const std::size_t n_named)
    {
      const auto has = [&](const char *text) { return line.find(text) != std::string_view::npos; };
      Fields fields;
      if (has(";") || has("|"))
        fields = split_outside_quotes(line, ";|");
      else if (has(", ") || has(" ,") || has(",\t") || has("\",\"") ||
               (has(",") && !has("\t") && (!has(" ") || has_comma_outside_numbers(line))))
        fields = split_outside_quotes(line, ",");
      else
        for (const std::string_view word : words_of(line))
          fields.push_back(unquoted(word));
      const auto is_filled = [](const std::string_view field) { return !field.empty(); };
      fields.erase(fields.begin(), std::find_if(fields.begin(), fields.end(), is_filled));
      const bool may_be_point = std::count_if(fields.begin(), fields.end(), is_filled) > 1;
      while (fields.size() > (may_be_point ? n_named : 0) && fields.back().empty())
        fields.pop_back();
      return fields;
    }

    /// A line before the first point starts the table if it is all numbers, or a damaged pair.
    bool starts_the_data(const Fields &fields)
    {
      const auto is_like_a_number = [](const std::string_view field)
      {
        return is_table_number(field) || name_key(field) == "nan" || name_key(field) == "inf" ||
               field.find_first_of("0123456789") <
                   std::min(field.find_first_not_of("+-.O0123456789"), field.size());
      };
      return fields.size() > 1 && is_like_a_number(fields[0]) && is_like_a_number(fields[1]);
    }

    struct Row
    {
      int line;
      Fields fields;
    };

    /// The last of the `n_named` columns may hold a remark on some rows only.
    void fill_blank_notes(std::vector<Row> &rows, const std::size_t n_named)
    {
      const auto has_note = [&](const Row &row)
      { return row.fields.size() == n_named && !is_table_number(row.fields.back()); };
      if (n_named > 2 && std::any_of(rows.begin(), rows.end(), has_note))
        for (Row &row : rows)
          if (row.fields.size() + 1 == n_named)
            row.fields.emplace_back();
    }

    /// The rows of data, and the last lines before them that are not blank.
    std::pair<std::vector<Row>, std::vector<HeadingLine>> rows_of(const std::string_view text,
                                                                  const std::string &file)
    {
      // Whatever is longer, or further from the data, is no header.
      constexpr std::size_t longest_line = 2000;
      constexpr std::size_t most_lines = 100;
      std::vector<Row> rows;
      std::vector<HeadingLine> heading;
      std::size_t n_named = 0;
      int number = 0;
      for (const std::string_view line : split(text, "\n"))
      {
        ++number;
        Fields fields = fields_of(trim(without_table_comment(line)), n_named);
        // Below a header, a row with one good number is damaged rather than a second title.
        const bool is_row =
            fields.size() <= n_named &&
            std::any_of(fields.begin(), fields.end(), is_table_number) &&
            (fields.size() > 1 || line.find_first_of(",;") != std::string_view::npos);
        if (!rows.empty() || is_row || starts_the_data(fields))
        {
          if (!fields.empty())
            rows.push_back({number, std::move(fields)});
        }
        else if (line.find_first_not_of(" \t,;") != std::string_view::npos &&
                 line.size() <= longest_line)
        {
          if (heading.size() == most_lines)
            heading.erase(heading.begin());
          heading.push_back({line, file + ", line " + std::to_string(number)});
          if (const std::size_t count = count_named_columns(line); count > 0)
            n_named = count;
        }
      }
      fill_blank_notes(rows, n_named);
      return {std::move(rows), std::move(heading)};
    }

    /// Whether the entries of each column differ. Throws unless all rows have the same columns.
    std::vector<bool> varying_columns(const std::vector<Row> &rows, const std::string &file)
    {
      const Fields &first = rows[0].fields;
      std::vector<bool> varies(first.size());
      for (const Row &row : rows)
      {
        const std::string place = file + ", line " + std::to_string(row.line);
        if (row.fields.size() < 2)
          throw InputError(place + ": " + quote(row.fields[0]) +
                           " is not a point. Give one pair x, y a line.");
        if (row.fields.size() != first.size())
          throw InputError(place + ": the number of columns changes from " +
                           std::to_string(first.size()) + " to " +
                           std::to_string(row.fields.size()) +
                           ". Give one pair x, y a line, with decimal points.");
        for (std::size_t column = 0; column < first.size(); ++column)
          varies[column] =
              varies[column] || try_parse_number(with_decimal_point(row.fields[column])) !=
                                    try_parse_number(with_decimal_point(first[column]));
      }
      return varies;
    }

    /// Brings both columns to one unit, and finds the coarser of the steps to which they were
    /// rounded.
    void convert(PointTable &table, const std::array<double, 2> &factors)
    {
      Rounding rounding;
      for (const Point<2> &point : table.points)
        for (const double coordinate : point)
          rounding.observe(coordinate);
      table.tolerance = rounding.step(table.points) * std::max(factors[0], factors[1]);
      for (Point<2> &point : table.points)
        point = point.cwiseProduct(Point<2>(factors[0], factors[1]));
      table.tolerance = std::min(table.tolerance, coarsest_rounding * extent(table.points));
    }
  } // namespace

  PointTable read_point_table(const std::filesystem::path &path)
  {
    const std::string text =
        with_plain_punctuation(read_text_file(path, "profile table", table_size_limit));
    const auto [rows, heading_lines] = rows_of(text, path.string());
    if (rows.empty())
      throw InputError(path.string() + ": the table has no points. Give one pair x, y a line.");
    const auto shows_decimal_comma = [](const Row &row)
    { return std::any_of(row.fields.begin(), row.fields.end(), has_decimal_comma); };
    const bool decimal_commas = std::any_of(rows.begin(), rows.end(), shows_decimal_comma);
    const std::vector<bool> varies = varying_columns(rows, path.string());
    const TableHeading heading = read_table_heading(heading_lines, varies);
    // A third column that nothing names must be a constant z.
    if (!heading.is_named && (varies.size() > 3 || (varies.size() == 3 && varies[2])))
      throw InputError(path.string() + ", line " + std::to_string(rows[0].line) +
                       ": it is ambiguous which of the " + std::to_string(varies.size()) +
                       " columns are x and y. Name the columns in a header, and use decimal " +
                       "points if commas separate them.");

    PointTable table = {{}, {}, 0, heading.unit, heading.is_ratio, heading.is_revolved, {}};
    for (const Row &row : rows)
    {
      const std::string place = path.string() + ", line " + std::to_string(row.line);
      const auto number = [&](const int column)
      {
        const std::string_view field = row.fields[column];
        return parse_number(
            decimal_commas && is_table_number(field) ? with_decimal_point(field) : field, place);
      };
      table.points.emplace_back(number(heading.columns[0]), number(heading.columns[1]));
      table.lines.push_back(row.line);
      if (table.points.back().cwiseAbs().maxCoeff() > 1e30)
        throw InputError(place + ": a coordinate is beyond 1e30. Fix the line.");
    }
    convert(table, heading.factors);
    return table;
  }
} // namespace mdgice::internal
