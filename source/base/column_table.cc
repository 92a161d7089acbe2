#include <mdgice/base/column_table.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/table_text.h>
#include <mdgice/base/text.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::size_t npos = std::string_view::npos;
    using Fields = std::vector<std::string>;

    std::string_view stripped(std::string_view text, const std::string_view characters)
    {
      text.remove_prefix(std::min(text.find_first_not_of(characters), text.size()));
      return text.substr(0, text.find_last_not_of(characters) + 1);
    }

    std::string replaced(const std::string_view text, const char from, const char to)
    {
      std::string result(text);
      std::replace(result.begin(), result.end(), from, to);
      return result;
    }

    /// Splits at separators outside quotes and brackets, and drops empty fields at the end,
    /// beyond the first `n_kept`.
    Fields split_fields(const std::string_view line, const char separator,
                        const std::size_t n_kept = 0)
    {
      Fields fields(1);
      bool is_quoted = false;
      int depth = 0;
      for (const char character : line)
      {
        depth +=
            int(character == '(' || character == '[') - int(character == ')' || character == ']');
        if (character == '"')
          is_quoted = !is_quoted;
        else if (is_quoted || depth > 0 ||
                 !(character == separator || (separator == ' ' && character == '\t')))
          fields.back() += character;
        else if (separator != ' ' || !fields.back().empty())
          fields.emplace_back();
      }
      for (std::string &field : fields)
        field = std::string(trim(field));
      while (fields.size() > n_kept && fields.back().empty())
        fields.pop_back();
      return fields;
    }

    /// Commas part the fields only if nothing else does, since they may be decimal commas.
    char separator_of(std::string_view line)
    {
      line = trim(line);
      const auto has = [&](const char *text) { return line.find(text) != npos; };
      if (has(";") || has("|"))
        return has(";") ? ';' : '|';
      if (has(", ") || has(" ,") || has(",\t") || has("\",") || has(",\""))
        return ',';
      if (has("\t") && !has("\t\t") && !has(" \t") && !has("\t "))
        return '\t';
      const Fields words = split_fields(line, ' ');
      return words.size() > 1 && is_table_number(words[0]) ? ' ' : has(",") ? ',' : ' ';
    }

    /// A line with a number in its first two fields, or in half of all, starts the data.
    bool is_data(const Fields &fields)
    {
      const auto count = std::size_t(std::count_if(fields.begin(), fields.end(), is_table_number));
      return fields.size() > 1 && (2 * count > fields.size() ||
                                   (is_table_number(fields[0]) && is_table_number(fields[1])));
    }

    /// A unit as a header spells it: "[km/s]", "in km" or "kg_m3".
    std::string unit_text(std::string_view text)
    {
      text = stripped(text, " _,/:-");
      if (text.size() > 1 && (text[0] == '(' || text[0] == '[') &&
          (text.back() == ')' || text.back() == ']'))
        text = trim(text.substr(1, text.size() - 2));
      if (text.substr(0, 3) == "in ")
        text.remove_prefix(3);
      std::string unit = replaced(text, '_', ' ');
      return text.find('_') != npos && unit.find("per") == npos ? replaced(text, '_', '/') : unit;
    }

    /// Which of the names a field of the header has, if any, and the unit beside it.
    struct Heading
    {
      int name = -1;
      std::string unit;
    };

    int find_name(const std::string_view word, const std::vector<ColumnName> &names)
    {
      int alike = -1;
      for (std::size_t name = 0; name < names.size(); ++name)
        for (const std::string_view spelling : split(names[name].spellings, ","))
          if (trim(spelling) == word)
            return int(name);
          else if (name_key(spelling) == name_key(word))
            alike = int(name);
      return alike;
    }

    /// The longest start of the field that is a name counts. A field such as "velocity angle"
    /// names another column, but what stands in brackets is always meant as a unit.
    Heading read_heading(const std::string_view field, const std::vector<ColumnName> &names)
    {
      constexpr std::size_t longest_name = 40;
      for (std::size_t end = std::min(field.size(), longest_name); end > 0; --end)
      {
        const std::string_view rest = field.substr(end);
        const int name = rest.empty() || rest.find_first_of(" _([/,") == 0
                             ? find_name(stripped(field.substr(0, end), " _"), names)
                             : -1;
        if (name < 0)
          continue;
        const std::string unit = unit_text(rest);
        const bool is_unit = unit.empty() || trim(rest).find_first_of("([") == 0 || find_unit(unit);
        return is_unit ? Heading{name, unit} : Heading{};
      }
      return {};
    }

    /// The fields of a line above the data. Between spaces, a unit belongs to the name before it.
    Fields header_fields(std::string_view line, const std::size_t n_columns,
                         const std::vector<ColumnName> &names)
    {
      line = line.substr(std::min(line.find_first_not_of("#%!/ "), line.size()));
      for (const char separator : {';', '|', ',', '\t', ' '})
        if (Fields fields = split_fields(line, separator); fields.size() == n_columns)
          return fields;
      Fields fields;
      for (const std::string &word : split_fields(line, ' '))
        if (!fields.empty() && (word.find_first_of("([") == 0 ||
                                (find_unit(word) && read_heading(word, names).name < 0) ||
                                find_name(fields.back() + word, names) >= 0))
          fields.back() += " " + word;
        else
          fields.push_back(word);
      return fields;
    }

    class Reader
    {
    public:
      Reader(const std::string_view text, const std::string &file,
             const std::vector<ColumnName> &names)
          : lines(split(text, "\n"))
          , file(file)
          , names(names)
      {
      }

      ColumnTable read()
      {
        std::size_t first = 0;
        for (; first < lines.size(); ++first)
          if (separator = separator_of(without_table_comment(lines[first]));
              is_data(fields_of(first)))
            break;
        if (first == lines.size())
          throw InputError(file + ": the table has no rows of numbers. " + remedy());
        n_columns = count_columns(first);
        read_header(first);

        ColumnTable table;
        table.columns.resize(names.size());
        for (std::size_t line = first; line < lines.size(); ++line)
          for (const std::string &field : fields_of(line))
            has_decimal_commas = has_decimal_commas || has_decimal_comma(field);
        for (std::size_t line = first; line < lines.size(); ++line)
          read_row(line, table);
        return table;
      }

    private:
      /// Spaces cannot mark a blank cell.
      Fields fields_of(const std::size_t line, const std::size_t n_kept = 0) const
      {
        return split_fields(without_table_comment(lines[line]), separator,
                            separator == ' ' ? 0 : n_kept);
      }

      /// Blank cells at the end of the first row count if a header has names above them.
      std::size_t count_columns(const std::size_t first_row) const
      {
        const std::size_t n_filled = fields_of(first_row).size();
        const std::size_t n_cells = fields_of(first_row, npos).size();
        const auto is_name = [&](const std::string &field)
        { return read_heading(field, names).name >= 0; };
        for (std::size_t line = first_row; line-- > 0;)
          if (const Fields fields = split_fields(lines[line], separator);
              std::count_if(fields.begin(), fields.end(), is_name) > 1)
            return std::clamp(fields.size(), n_filled, n_cells);
        return n_filled;
      }

      std::string place(const std::size_t line) const
      {
        return file + ", line " + std::to_string(line + 1);
      }

      std::string remedy() const
      {
        std::vector<std::string> known;
        known.reserve(names.size());
        for (const ColumnName &name : names)
          known.emplace_back(split(name.spellings, ",")[0]);
        return "Name each column on a line above the numbers; the known names are " + join(known) +
               ".";
      }

      /// Takes the last line above the data that names two columns.
      void read_header(const std::size_t first_row)
      {
        for (std::size_t line = first_row; line-- > 0;)
        {
          headings.clear();
          for (const std::string &field : header_fields(lines[line], n_columns, names))
            headings.push_back(read_heading(field, names));
          if (std::count_if(headings.begin(), headings.end(),
                            [](const Heading &heading) { return heading.name >= 0; }) < 2)
            continue;
          if (headings.size() != n_columns)
            throw InputError(place(line) + ": the header has " + std::to_string(headings.size()) +
                             " names, but the rows have " + std::to_string(n_columns) +
                             " columns. Part both in the same way, and use decimal points.");
          for (std::size_t below = line + 1; below < first_row; ++below)
            read_unit_row(below);
          return find_units(line);
        }
        // A header with other names may well have other units too.
        for (std::size_t line = 0; line < first_row; ++line)
          if (header_fields(lines[line], n_columns, names).size() == n_columns)
            throw InputError(place(line) + ": these columns are not known. " + remedy());
        if (n_columns != names.size())
          throw InputError(place(first_row) + ": it is ambiguous what the columns hold. " +
                           remedy());
        headings.assign(n_columns, {});
        for (std::size_t column = 0; column < n_columns; ++column)
          headings[column].name = int(column);
        find_units(first_row);
      }

      /// Between the header and the data, all but comments must be units.
      void read_unit_row(const std::size_t line)
      {
        // A column of plain numbers has a blank for its unit.
        Fields fields = fields_of(line, n_columns);
        if (separator == ' ' || fields.size() != n_columns)
          fields = header_fields(lines[line], n_columns, {});
        const auto is_unit = [](const std::string &field) { return find_unit(unit_text(field)); };
        const bool is_comment = stripped(without_table_comment(lines[line]), " \t,;|-=").empty();
        const bool has_units = std::any_of(fields.begin(), fields.end(), is_unit);
        if (is_comment && (!has_units || fields.size() != n_columns))
          return;
        if (!has_units || fields.size() != n_columns)
          throw InputError(place(line) + ": " + quote(trim(lines[line])) + " is neither " +
                           std::to_string(n_columns) + " numbers nor as many units. Correct it.");
        for (std::size_t column = 0; column < n_columns; ++column)
          if (headings[column].unit.empty())
            headings[column].unit = unit_text(fields[column]);
      }

      void find_units(const std::size_t line)
      {
        std::vector<bool> is_taken(names.size());
        units.resize(n_columns);
        for (std::size_t column = 0; column < n_columns; ++column)
          if (const auto &[name, unit] = headings[column]; name >= 0)
          {
            const std::string start = place(line) + ", column " + std::to_string(column + 1);
            if (is_taken[name])
              throw InputError(start + ": a second column holds the " +
                               std::string(split(names[name].spellings, ",")[0]) + ". Rename one.");
            is_taken[name] = true;
            if (!unit.empty())
              units[column] = read_unit(unit, names[name].measure, start);
          }
      }

      void read_row(const std::size_t line, ColumnTable &table) const
      {
        if (fields_of(line).empty())
          return;
        const Fields fields = fields_of(line, n_columns);
        if (fields.size() != n_columns)
          throw InputError(place(line) + ": the number of columns changes from " +
                           std::to_string(n_columns) + " to " + std::to_string(fields.size()) +
                           ". Fill every column, and use decimal points.");
        table.places.push_back(place(line));
        for (std::size_t index = 0; index < n_columns; ++index)
          if (const auto &[name, unit] = headings[index]; name >= 0)
          {
            const std::string &field = fields[index];
            const bool has_comma = has_decimal_commas && is_table_number(field);
            table.columns[name].values.push_back(units[index].to_standard(
                parse_number(has_comma ? with_decimal_point(field) : field, place(line))));
            table.columns[name].has_unit = !unit.empty();
          }
      }

      std::vector<std::string_view> lines;
      const std::string &file;
      const std::vector<ColumnName> &names;
      char separator = ' ';
      std::size_t n_columns = 0;
      bool has_decimal_commas = false;
      std::vector<Heading> headings;
      std::vector<PhysicalUnit> units;
    };
  } // namespace

  ColumnTable read_columns(const std::string_view text, const std::string &file,
                           const std::vector<ColumnName> &names)
  {
    return Reader(text, file, names).read();
  }
} // namespace mdgice::internal
