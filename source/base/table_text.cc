#include <mdgice/base/table_text.h>

#include <mdgice/base/errors.h>
#include <mdgice/base/physical_units.h>
#include <mdgice/base/text.h>
#include <mdgice/base/unicode.h>

#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <regex>

namespace mdgice::internal
{
  namespace
  {
    using Fields = TableText::Fields;
    constexpr std::size_t npos = std::string_view::npos;

    /// Regular expressions need stack in proportion to their text.
    constexpr std::size_t longest_header = 2000;

    /// In the order of preference. A space stands for any run of spaces and tabs.
    constexpr std::string_view separators = ";|\t, ";

    /// A spreadsheet's error value, such as #N/A, is no comment, and nor is a mark within a word.
    std::string_view without_comment(const std::string_view line)
    {
      for (std::size_t at = 0; (at = line.find_first_of("#%!/", at)) != npos; ++at)
      {
        const std::string_view rest = line.substr(at);
        const auto starts = [&](const char *word) { return boost::starts_with(rest, word); };
        const std::array errors = {"#N/A", "#DIV/0", "#VALUE", "#REF", "#NUM", "#NAME"};
        const bool is_first = trim(line.substr(0, at)).empty();
        if (rest[0] == '#' ? std::none_of(errors.begin(), errors.end(), starts)
                           : (rest[0] != '/' || starts("//")) &&
                                 (is_first || line[at - 1] == ' ' || line[at - 1] == '\t'))
          return line.substr(0, at);
      }
      return line;
    }

    /// Splits at the separators outside quotes and brackets.
    Fields split_fields(const std::string_view line, const char separator)
    {
      Fields fields;
      bool is_quoted = false;
      int depth = 0;
      for (std::size_t start = 0, at = 0; at <= line.size(); ++at)
      {
        const char own = at < line.size() ? line[at] : separator;
        is_quoted = is_quoted != (own == '"' && depth == 0);
        depth += int(own == '(' || own == '[') - int(depth > 0 && (own == ')' || own == ']'));
        const bool parts = own == separator || (separator == ' ' && own == '\t');
        if (at < line.size() && (!parts || is_quoted || depth > 0))
          continue;
        std::string_view field = trim(line.substr(start, at - start));
        if (field.size() > 1 && field.front() == '"' && field.back() == '"')
          field = trim(field.substr(1, field.size() - 2));
        if (separator != ' ' || !field.empty())
          fields.push_back(field);
        start = at + 1;
      }
      return fields;
    }

    /// The known unit that follows the digits with which a field starts, if any.
    std::string_view unit_in(const std::string_view field)
    {
      const std::size_t letter = field.find_first_not_of("0123456789+-.,' eEdD");
      const std::size_t digit = letter == npos ? npos : field.find_last_of("0123456789", letter);
      const std::string_view unit = digit == npos ? "" : trim(field.substr(digit + 1));
      return unit.find_first_not_of("/:") == 0 && find_unit(unit) ? unit : "";
    }

    /// The number in a field that has this decimal `mark`, and perhaps others between groups of
    /// three digits, and a unit.
    std::optional<double> read_number(std::string_view field, const char mark)
    {
      field = trim(field.substr(0, field.size() - unit_in(field).size()));
      std::string plain;
      std::size_t last_group = 0;
      for (std::size_t at = 0; at < field.size(); ++at)
        if (field[at] == mark && at + 1 < field.size())
          plain += '.';
        else if (std::string_view(".,' ").find(field[at]) == npos ||
                 (field[at] == '.' && mark == '.'))
          plain += field[at];
        else if (const std::string_view rest = field.substr(at + 1);
                 std::min(rest.find_first_not_of("0123456789"), rest.size()) != 3 ||
                 plain.find('.') != npos || at - last_group > (field[0] == '-' ? 4 : 3) ||
                 try_parse_number(plain).value_or(0) == 0)
          return {};
        else
          last_group = at + 1;
      return try_parse_number(plain);
    }

    bool is_number(const std::string_view field)
    {
      return read_number(field, '.') || read_number(field, ',');
    }

    /// The units of those fields that are numbers with a unit.
    Fields units_in(const Fields &fields)
    {
      Fields units;
      for (const std::string_view field : fields)
        if (!unit_in(field).empty() && is_number(field))
          units.push_back(unit_in(field));
      return units;
    }

    /// Between spaces, a unit belongs to the number before it. Most single letters are labels.
    Fields with_units_joined(const Fields &words)
    {
      Fields cells;
      for (const std::string_view word : words)
        if (!cells.empty() && !is_number(word) && is_number(cells.back()) && find_unit(word) &&
            (word.size() > 1 || is_among(word, "m s K C F R")))
          cells.back() = {cells.back().data(), std::size_t(word.end() - cells.back().begin())};
        else
          cells.push_back(word);
      return cells;
    }

    std::size_t count_numbers(const Fields &fields)
    {
      return std::size_t(std::count_if(fields.begin(), fields.end(), is_number));
    }

    /// Several numbers that another separator parts.
    bool is_run_of_numbers(const std::string_view field)
    {
      return field.find_first_not_of("0123456789.+-eE,;| \t") == npos &&
             field.find_first_of(",;| \t") != npos && !is_number(field);
    }

    /// The separator under which most lines are rows of numbers of one length, and that length.
    std::pair<char, std::size_t> find_layout(const std::vector<std::string_view> &lines)
    {
      constexpr std::size_t n_sampled = 200;
      std::pair<char, std::size_t> best = {' ', 0};
      int best_score = 0;
      for (const char separator : separators)
      {
        std::map<std::size_t, int> scores;
        for (std::size_t line = 0; line < lines.size(); line += 1 + lines.size() / n_sampled)
          if (const Fields fields = split_fields(without_comment(lines[line]), separator);
              count_numbers(fields) > 1)
            scores[fields.size()] +=
                std::any_of(fields.begin(), fields.end(), is_run_of_numbers) ? 1 : 3;
        // Of two lengths that are as common, the longer has the whole rows.
        for (const auto &[length, score] : scores)
          if (score > best_score || (score == best_score && separator == best.first))
            std::tie(best, best_score) = std::pair(std::pair(separator, length), score);
      }
      return best;
    }

    /// Up to the last field that is a number.
    std::size_t numeric_length(const Fields &fields)
    {
      return std::size_t(fields.rend() - std::find_if(fields.rbegin(), fields.rend(), is_number));
    }

    /// Between spaces, a unit belongs to the name before it.
    std::vector<std::string> with_units_attached(const Fields &words)
    {
      std::vector<std::string> fields;
      for (const std::string_view word : words)
        if (!fields.empty() && (word.find_first_of("([/") == 0 || word == "in" ||
                                (word.size() > 1 && find_unit(word)) || word == "s" || word == "m"))
          fields.back().append(" ").append(word);
        else
          fields.emplace_back(word);
      return fields;
    }
  } // namespace

  TableText::TableText(const std::string_view text, std::string name)
      : file(std::move(name))
      , contents(with_ascii_forms(text))
  {
    const std::vector<std::string_view> lines = split(contents, "\n");
    std::tie(separator, n_columns) = find_layout(lines);

    // Unlike the labels of points, units are the same in the last two rows.
    std::vector<Fields> last;
    for (auto line = lines.rbegin(); line != lines.rend() && last.size() < 2; ++line)
      if (const Fields own = fields(*line); count_numbers(own) > 1)
        last.push_back(separator == ' ' ? with_units_joined(own) : own);
    has_units =
        last.size() == 2 && !units_in(last[0]).empty() && units_in(last[0]) == units_in(last[1]);
    if (has_units && separator == ' ')
      n_columns = last[0].size();

    for (int number = 1; number <= static_cast<int>(lines.size()); ++number)
    {
      const Line line = {number, lines[number - 1]};
      if (line.text.find_first_not_of(" \t,;|\"") == npos)
        continue;
      const Fields own = fields(line.text);
      const auto n_filled = own.size() - std::size_t(std::count(own.begin(), own.end(), ""));
      // Above rows without units, "Cone, 25 mm, 15 deg" is a title.
      const bool counts_units = has_units || (!own.empty() && is_number(own[0]));
      if (const std::size_t count =
              rows.empty() ? count_numbers(own) - (counts_units ? 0 : units_in(own).size()) : 0;
          rows.empty() && (count < 2 || (2 * count <= n_filled && own.size() != n_columns)))
        heading.push_back(line);
      // Below the first row, a repeated header and a note that fills no row are passed over.
      else if (rows.empty() || has_number(line.text) ||
               (n_filled >= n_columns && separator != ' ' &&
                std::none_of(heading.begin(), heading.end(),
                             [&](const Line &above) { return above.text == line.text; })))
        rows.push_back(line);
    }
    if (rows.empty())
      throw InputError(file + ": the table has no rows of numbers. Give one row a line, and no "
                              "more in a cell than a number and a unit such as mm or km/s.");
    n_numeric = numeric_length(fields(rows[0].text));
  }

  Fields TableText::fields(const std::string_view line) const
  {
    const Fields own = split_fields(without_comment(line), separator);
    return has_units && separator == ' ' ? with_units_joined(own) : own;
  }

  std::string_view TableText::cell_unit(const int column) const
  {
    std::optional<std::string_view> first;
    for (const Line &row : rows)
      if (const Fields own = fields(row.text); column < int(own.size()) && is_number(own[column]))
      {
        first = first.value_or(own[column]);
        if (unit_in(own[column]) != unit_in(*first))
          throw InputError(place(row.number) + ": " + quote(own[column]) + " and " + quote(*first) +
                           " above it differ in their units. Give the whole column in one unit.");
      }
    return unit_in(first.value_or(""));
  }

  bool TableText::has_number(const std::string_view line) const
  {
    const Fields own = fields(line);
    return std::any_of(own.begin(), own.end(), is_number);
  }

  std::string TableText::place(const int line_number) const
  {
    return file + ", line " + std::to_string(line_number);
  }

  std::vector<std::string> TableText::heading_fields(std::string_view line) const
  {
    // Without comment marks, and without a lead such as "VARIABLES =" or "Columns:".
    line.remove_prefix(std::min(line.find_first_not_of("#%!/ "), line.size()));
    if (const std::size_t mark = line.find_first_of(":="); mark < line.find_first_of(",;|\t(["))
      line.remove_prefix(mark + 1);

    const Fields own = split_fields(line, separator);
    if (separator != ' ' && own.size() > 1)
      return {own.begin(), own.end()};
    const Fields words = split_fields(line, ' ');
    if (std::vector<std::string> attached = with_units_attached(words);
        attached.size() == n_columns && line.find_first_of(",;|") == npos)
      return attached;
    // Names of several words end with their units, or at a wider space.
    static const std::regex name(R"([^ ].*?(?:[\])](?= |$)|(?=  +[^(\[ ])|$))");
    const std::string start(line.substr(0, longest_header));
    if (std::vector<std::string> names(std::sregex_token_iterator(start.begin(), start.end(), name),
                                       {});
        names.size() == n_columns && line.find_first_of(",;|\t") == npos)
      return names;
    for (const char other : separators.substr(0, separators.size() - 1))
      if (const Fields fields = split_fields(line, other);
          fields.size() == n_columns || (fields.size() > 1 && other != '\t'))
        return {fields.begin(), fields.end()};
    return words.size() == n_columns ? std::vector<std::string>(words.begin(), words.end())
                                     : with_units_attached(words);
  }

  std::vector<std::vector<double>> TableText::numbers(const std::vector<int> &columns,
                                                      const bool may_have_gaps) const
  {
    // A row that lacks a cell may have its numbers under the wrong names.
    std::vector<Fields> cells(columns.size());
    for (const Line &row : rows)
    {
      Fields own = fields(row.text);
      if (own.size() < n_numeric ||
          numeric_length(own) > (separator == ' ' ? n_numeric : n_columns))
        throw InputError(place(row.number) + ": the number of columns changes from " +
                         std::to_string(n_numeric) + " to " + std::to_string(own.size()) +
                         ". Fill every column, and use decimal points.");
      own.resize(std::max(own.size(), n_columns));
      for (std::size_t column = 0; column < columns.size(); ++column)
        cells[column].push_back(own.at(columns[column]));
    }

    // A cell such as 7,500 takes its decimal mark from those that have only one reading.
    std::map<char, bool> is_shown;
    for (const Fields &column : cells)
      for (const std::string_view cell : column)
        for (const auto &[mark, other] : {std::pair('.', ','), {',', '.'}})
          is_shown[mark] = is_shown[mark] || (cell.find(mark) != npos && read_number(cell, mark) &&
                                              !read_number(cell, other));

    std::vector<std::vector<double>> values(columns.size());
    for (std::size_t column = 0; column < columns.size(); ++column)
      for (std::size_t row = 0; row < rows.size(); ++row)
      {
        const std::string_view cell = cells[column][row];
        const std::optional<double> with_point = read_number(cell, '.');
        const std::optional<double> with_comma = read_number(cell, ',');
        std::optional<double> value = with_point ? with_point : with_comma;
        if (with_point && with_comma && *with_point != *with_comma)
          value = is_shown[','] != is_shown['.']
                      ? (is_shown[','] ? with_comma : with_point)
                      : try_parse_number(cell.substr(0, cell.size() - unit_in(cell).size()));
        values[column].push_back(value           ? *value
                                 : may_have_gaps ? NAN
                                                 : parse_number(cell, place(rows[row].number)));
      }
    return values;
  }
} // namespace mdgice::internal
