#include <mdgice/base/column_table.h>

#include <mdgice/base/errors.h>
#include <mdgice/base/table_units.h>
#include <mdgice/base/text.h>

#include <algorithm>
#include <cmath>
#include <regex>

namespace mdgice::internal
{
  namespace
  {
    using Words = std::vector<std::string>;

    bool has_any(const Words &words, const std::string_view list)
    {
      return std::any_of(words.begin(), words.end(),
                         [&](const std::string &word) { return is_among(word, list); });
    }

    bool names_kind(const Words &words, const ColumnKind &kind)
    {
      const std::string nouns = lower_case(kind.nouns);
      return std::any_of(words.begin(), words.end(),
                         [&](const std::string &word) {
                           return (word.size() > 1 || &word == words.data()) &&
                                  is_among(word, nouns);
                         });
    }

    /// To the digits of a table that gives one quantity in two units.
    bool agree(const Column &first, const Column &second)
    {
      constexpr double rounding = 1e-3;
      double largest = 0;
      double difference = 0;
      for (std::size_t row = 0; row < first.values.size(); ++row)
      {
        largest = std::max(largest, std::abs(first.standard(row)));
        difference = std::max(difference, std::abs(first.standard(row) - second.standard(row)));
      }
      return difference <= rounding * largest;
    }

    /// The unit that the titles give a kind of column. One that names the kind outranks the others.
    std::optional<PhysicalUnit> unit_from_titles(const TableText &text, const int header_line,
                                                 const int column, const ColumnKind &kind)
    {
      std::map<bool, std::map<std::pair<double, double>, std::string>> found;
      std::string place;
      for (const TableText::Line &line : text.heading)
      {
        std::vector<TitleUnit> units = units_in_title(line.text);
        if (line.number == header_line || units.empty())
          continue;
        place = text.place(line.number);
        const auto has_subject = [](const TitleUnit &unit) { return !unit.subject.empty(); };
        if (units.size() == text.n_columns && std::none_of(units.begin(), units.end(), has_subject))
          if (const auto own = find_unit(units[column].text); own && own->measure == kind.measure)
            return own;
        for (const TitleUnit &unit : units)
        {
          const std::optional<PhysicalUnit> known = find_unit(unit.text);
          const bool is_named = names_kind(unit.subject, kind);
          if (!known)
            read_unit(unit.text, kind.measure, place);
          else if (known->measure == kind.measure &&
                   (is_named || !has_any(unit.subject, "altitude altitudes range")))
            found[is_named][{known->factor, known->offset}] = unit.text;
        }
      }
      if (found.empty())
        return {};
      const auto &units = found.rbegin()->second;
      if (units.size() > 1)
        throw InputError(place + ": the titles give the " + kind.name + " in both " +
                         quote(units.begin()->second) + " and " + quote(units.rbegin()->second) +
                         ". Put the unit beside the column's name.");
      return find_unit(units.begin()->second);
    }
  } // namespace

  ColumnTable::ColumnTable(const std::string_view contents, const std::string &file,
                           std::vector<ColumnKind> kinds, std::string remedy)
      : text(contents, file)
      , kinds(std::move(kinds))
      , remedy(std::move(remedy))
  {
    // Whatever lies further above the rows is no title of theirs.
    constexpr std::ptrdiff_t most_lines = 100;
    if (const auto n_surplus = std::ptrdiff_t(text.heading.size()) - most_lines; n_surplus > 0)
      text.heading.erase(text.heading.begin(), text.heading.begin() + n_surplus);
    read_header();

    // Below a header, and where it starts with a number, a line is a damaged row.
    while (!text.heading.empty() && text.heading.back().number != header_line)
    {
      const TableText::Line line = text.heading.back();
      const TableText::Fields fields = text.fields(line.text);
      const bool is_row =
          has_known_names()
              ? text.has_number(line.text) && (text.separator != ' ' || text.has_number(fields[0]))
              : fields.size() == text.n_columns && text.has_number(fields[0]);
      if (fields.size() < 2 || !is_row || !units_in_title(line.text).empty())
        break;
      text.rows.insert(text.rows.begin(), line);
      text.heading.pop_back();
    }
    for (const TableText::Line &line : text.heading)
      if (line.number > header_line)
        read_unit_row(line);
  }

  ColumnTable::Heading ColumnTable::read_heading(const std::string &field) const
  {
    Heading heading = {field, "", "", -1, false, false};
    std::tie(heading.name, heading.unit) = split_heading(field);
    const Words words = words_in_name(heading.name);
    const std::string_view letter = trim(heading.name).substr(0, 1);
    const auto has_letter = [&](const ColumnKind &kind) { return is_among(letter, kind.nouns); };
    const bool is_letter = !words.empty() && words[0].size() == 1;
    if (letter.find_first_of("0123456789") == 0)
      return heading;
    for (const ColumnKind &kind : kinds)
    {
      if (!names_kind(words, kind) || has_any(words, kind.exclusions) ||
          (is_letter && !has_letter(kind) && is_among(words[0], lower_case(kind.nouns)) &&
           std::any_of(kinds.begin(), kinds.end(), has_letter)))
        continue;
      const std::string known = lower_case(kind.nouns) + " " + kind.qualifiers;
      heading.is_component =
          has_any({words.begin() + int(is_letter), words.end()}, kind.components);
      heading.is_doubtful = known.back() != '*' && !std::all_of(words.begin(), words.end(),
                                                                [&](const std::string &word)
                                                                { return is_among(word, known); });
      if (const auto unit = find_unit(heading.unit);
          unit && unit->measure != kind.measure && words.size() > 1)
        continue;
      heading.kind = static_cast<int>(&kind - kinds.data());
      break;
    }
    return heading;
  }

  /// The header is the last line with the most known names that has a name for each column.
  void ColumnTable::read_header()
  {
    const auto is_known = [](const Heading &heading) { return heading.kind >= 0; };
    const auto is_unit = [](const std::string &field) { return find_unit(field).has_value(); };
    std::ptrdiff_t most_known = -1;
    for (const TableText::Line &line : text.heading)
    {
      Words fields = text.heading_fields(line.text);
      while (fields.size() > text.n_columns && (fields.back().empty() || is_unit(fields.back())))
      {
        if (!fields.back().empty())
          fields.end()[-2] += " " + fields.back();
        fields.pop_back();
      }
      std::vector<Heading> own;
      for (const std::string &field : fields)
        own.push_back(read_heading(field));
      const std::ptrdiff_t n_known = std::count_if(own.begin(), own.end(), is_known);
      const bool is_all_known = n_known > 1 && n_known == std::ptrdiff_t(own.size());
      const bool is_plain_title = line.text.find_first_of(",;|\t([") == std::string_view::npos;
      const bool is_parted_alike = text.separator != ' ' && text.fields(line.text).size() > 1;
      if (n_known >= 2 ? n_known >= most_known &&
                             (own.size() == text.n_columns || is_all_known || is_parted_alike)
                       : n_known > most_known && own.size() == text.n_columns && !is_plain_title &&
                             !text.has_number(line.text) &&
                             std::none_of(fields.begin(), fields.end(),
                                          [&](const std::string &field)
                                          { return field.size() > 1 && is_unit(field); }) &&
                             std::count(fields.begin(), fields.end(), "") <= 1)
        std::tie(headings, header_line, most_known) = std::tuple(own, line.number, n_known);
    }
    if (text.separator != ' ')
      text.n_columns = std::max(text.n_columns, headings.size());

    // Columns without a name must not vary: decimal commas may have split the rows.
    for (auto column = int(headings.size()); has_header() && column < int(text.n_columns); ++column)
      if (const std::vector<double> values = text.numbers({column}, true)[0];
          std::any_of(values.begin(), values.end(),
                      [&](const double value) { return std::abs(value - values[0]) > 0; }) ||
          (values.size() == 1 && std::isfinite(values[0])))
        throw InputError(text.place(header_line) + ": the header has " +
                         std::to_string(headings.size()) + " names, but the rows have " +
                         std::to_string(text.n_columns) +
                         " columns. Part both in the same way, and use decimal points.");
    if (headings.size() > text.n_columns)
      throw InputError(text.place(header_line) + ": the header has more names than the rows have " +
                       "columns. Put commas between the names, and between the numbers.");
    headings.resize(text.n_columns);

    // Letters such as u and w that stand side by side are components.
    for (Heading &heading : headings)
      for (const Heading &other : headings)
        if (&other != &heading && heading.kind >= 0 && heading.name.size() == 1 &&
            other.name.size() == 1 && std::abs(heading.name[0] - other.name[0]) <= 2 &&
            is_among(lower_case(other.name), kinds[heading.kind].components))
          heading.is_component = true;
  }

  void ColumnTable::read_unit_row(const TableText::Line &line)
  {
    Words units;
    for (const std::string &field : text.heading_fields(line.text))
    {
      const auto [name, unit] = split_heading(field);
      units.push_back(name.empty() ? unit : field);
    }
    if (const std::vector<std::string_view> words = words_of(line.text);
        units.size() != text.n_columns && words.size() == text.n_columns)
      units.assign(words.begin(), words.end());
    const auto is_unit = [](const std::string &field) { return find_unit(field).has_value(); };
    const bool is_repeated = has_header() && units.size() > 1 && units[0] == units[1] &&
                             !words_in_name(units[0]).empty();
    if (units.size() != text.n_columns ||
        (std::count_if(units.begin(), units.end(), is_unit) < (has_header() ? 1 : 2) &&
         !is_repeated))
      return;
    for (std::size_t column = 0; column < units.size(); ++column)
      if (headings[column].unit.empty() && !name_key(units[column]).empty())
        headings[column].unit = units[column];
  }

  bool ColumnTable::has_known_names() const
  {
    return std::any_of(headings.begin(), headings.end(),
                       [](const Heading &heading) { return heading.kind >= 0; });
  }

  int ColumnTable::kind_named(const std::string_view name) const
  {
    for (const ColumnKind &kind : kinds)
      if (name_key(kind.name) == name_key(name))
        return static_cast<int>(&kind - kinds.data());
    return read_heading(std::string(name)).kind;
  }

  void ColumnTable::choose(const std::string_view choices, const std::string &place)
  {
    static const std::regex choice(R"( *([^=,;]+?) *= *("[^"]*"[^,;]*|[^=]*?) *(?:[,;]|$))"
                                   R"((?= *$|[^=,;]+=))");
    constexpr std::size_t longest = 1000;
    std::string rest(choices.substr(0, longest));
    for (std::smatch parts; !trim(rest).empty(); rest = parts.suffix())
    {
      if (!std::regex_search(rest, parts, choice, std::regex_constants::match_continuous) ||
          kind_named(parts.str(1)) < 0)
      {
        Words names;
        for (const ColumnKind &kind : kinds)
          names.emplace_back(kind.name);
        throw InputError(place + ": " + quote(trim(rest)) + " does not start with one of " +
                         join(names) + ", then = and a column's name or position.");
      }
      std::string wanted = parts.str(2);
      wanted.erase(std::remove(wanted.begin(), wanted.end(), '"'), wanted.end());
      const auto [name, unit] = split_heading(wanted);
      int column = -1;
      for (int index = int(headings.size()) - 1, rank = 1; index >= 0; --index)
      {
        const Heading &heading = headings[index];
        const int own = heading.text == wanted                                      ? 4
                        : try_parse_number(name) == index + 1                       ? 3
                        : trim(heading.name) == trim(name)                          ? 2
                        : !name.empty() && name_key(heading.name) == name_key(name) ? 1
                                                                                    : 0;
        if (own >= rank)
          std::tie(column, rank) = std::pair(index, own);
      }
      if (column < 0 && name_key(wanted) != "none")
        throw InputError(place + ": " + text.file + " has no column " + quote(wanted) +
                         ". Give a name from its header, or a position from 1 to " +
                         std::to_string(headings.size()) + ".");
      for (Heading &heading : headings)
        if (&heading - headings.data() == column)
          heading = {heading.text, heading.name, unit.empty() ? heading.unit : unit};
      chosen[kind_named(parts.str(1))] = column;
    }
  }

  void ColumnTable::assume(const std::vector<std::string> &names)
  {
    const TableText::Fields first = text.fields(text.rows[0].text);
    std::size_t n_taken = 0;
    for (int column = 0; column < static_cast<int>(std::min(first.size(), text.n_columns));
         ++column)
      if (const std::vector<double> values = text.numbers({column}, true)[0];
          std::none_of(values.begin(), values.end(), [](double value) { return value == value; }))
        continue;
      else if (n_taken < names.size())
        chosen[kind_named(names[n_taken++])] = column;
      else if (std::count(values.begin(), values.end(), values[0]) < std::ptrdiff_t(values.size()))
        throw InputError(place(0) + ": it is ambiguous which of the " +
                         std::to_string(text.n_columns) + " columns are " + join(names, " and ") +
                         ". " + remedy);
  }

  Column ColumnTable::read_column(const int index, const int kind) const
  {
    const Heading &heading = headings[index];
    const ColumnKind &own = kinds[kind];
    Column column = {heading.text, text.numbers({index}, own.may_have_gaps)[0], {}, ""};
    if (const std::string_view unit = text.cell_unit(index); !unit.empty())
      column.unit = read_unit(unit, own.measure, place(0));
    if (column.unit || own.measure == Measure::none)
      return column;
    if (own.measure == Measure::length && heading.unit.find('/') == 0)
      column.ratio = name_key(heading.unit);
    else if (!heading.unit.empty())
      column.unit =
          read_unit(heading.unit.substr(heading.unit[0] == '/' ? 1 : 0), own.measure,
                    text.place(std::max(header_line, 1)) + ", column " + std::to_string(index + 1));
    else
      column.unit = unit_from_titles(text, header_line, index, own);
    return column;
  }

  std::optional<Column> ColumnTable::find(const std::string_view name) const
  {
    const int kind = kind_named(name);
    if (const auto choice = chosen.find(kind); choice != chosen.end())
      return choice->second < 0 ? std::nullopt : std::optional(read_column(choice->second, kind));

    std::optional<Column> found;
    for (const bool takes_doubtful : {false, true})
      for (int index = 0; index < static_cast<int>(headings.size()); ++index)
        if (const Heading &heading = headings[index];
            heading.kind != kind || heading.is_component || heading.is_doubtful != takes_doubtful)
          continue;
        else if (!found && !takes_doubtful)
          found = read_column(index, kind);
        else if (found && !agree(*found, read_column(index, kind)))
          throw InputError(text.place(header_line) + ": both " + quote(found->heading) + " and " +
                           quote(heading.text) + " may be the " + std::string(name) +
                           ", and they differ. " + remedy);
    return found;
  }

  Column ColumnTable::require(const std::string_view name) const
  {
    if (std::optional<Column> column = find(name))
      return std::move(*column);
    Words near;
    for (const Heading &heading : headings)
      if (heading.kind == kind_named(name))
        near.push_back(quote(heading.text));
    throw InputError(text.place(has_header() ? header_line : line(0)) + ": no column is " +
                     (near.empty() ? "named as the " : "plainly the whole ") + std::string(name) +
                     (near.empty() ? "" : "; there are only " + join(near, " and ")) + ". " +
                     remedy);
  }
} // namespace mdgice::internal
