#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/raw_mesh.h>
#include <mdgice/meshing/table_heading.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    using Words = std::vector<std::string>;

    bool is_among(const std::string_view word, const std::string_view list)
    {
      const std::vector<std::string_view> words = words_of(list);
      return std::find(words.begin(), words.end(), word) != words.end();
    }

    bool has_any(const Words &words, const std::string_view list)
    {
      return std::any_of(words.begin(), words.end(),
                         [&](const std::string &word) { return is_among(word, list); });
    }

    struct Unit
    {
      /// The first is its symbol.
      std::string_view names;
      double metres;
    };

    /// The first five are those of Geometry/File unit.
    constexpr std::size_t n_usual_units = 5;
    constexpr std::array<Unit, 11> units = {
        {{"m metre metres meter meters", 1},
         {"cm centimetre centimetres centimeter centimeters", 1e-2},
         {"mm millimetre millimetres millimeter millimeters", 1e-3},
         {"in ins inch inches", 0.0254},
         {"ft foot feet", 0.3048},
         {"dm decimetre decimetres decimeter decimeters", 0.1},
         {"um \u00B5m \u03BCm micron microns micrometre micrometres micrometer micrometers", 1e-6},
         {"nm nanometre nanometres nanometer nanometers", 1e-9},
         {"km kilometre kilometres kilometer kilometers", 1e3},
         {"mil mils thou", 2.54e-5},
         {"yd yard yards", 0.9144}}};

    /// Measures that look like units, and are no lengths that we know.
    constexpr std::string_view other_measures = "px pixel pixels pt deg degree degrees percent";

    /// Words that go with a column's name, and say nothing of its own.
    constexpr std::string_view fillers =
        "coord coords coordinate coordinates position pos location distance direction axis value "
        "values from the of along nose tip wall body surface local";

    constexpr std::string_view ratio_words =
        "nondimensional dimensionless normalised normalized radii";
    constexpr std::string_view reference_lengths = "r rn rb d l c ref n b nose base max";

    const Unit *unit_named(const std::string &word)
    {
      const auto *found = std::find_if(
          units.begin(), units.end(), [&](const Unit &unit) { return is_among(word, unit.names); });
      return found == units.end() ? nullptr : found;
    }

    /// "In" is more often a word than a unit.
    bool has_unit(const Words &words)
    {
      return std::any_of(words.begin(), words.end(),
                         [](const std::string &word) {
                           return word != "in" && word.size() > 1 && unit_named(word) != nullptr;
                         });
    }

    /// What a part of a heading says about a unit: one of these, or nothing.
    struct Measure
    {
      const Unit *unit = nullptr;

      /// What the column is divided by.
      std::string ratio;

      std::string not_understood;

      bool is_given() const { return unit != nullptr || !ratio.empty() || !not_understood.empty(); }
    };

    /// Among the words of a name only known units count. The last is meant, as in "x in mm".
    Measure measure_among(const Words &words)
    {
      Measure measure;
      for (std::size_t i = 0; i < words.size(); ++i)
        if (const Unit *unit = unit_named(words[i]))
          measure = {unit, "", ""};
        else if (is_among(words[i], ratio_words))
          measure = {nullptr, "-", ""};
        else if (is_among(words[i], other_measures) ||
                 (i > 0 && words[i - 1] == "in" && !is_among(words[i], fillers)))
          measure = {nullptr, "", words[i]};
      return measure;
    }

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

    Role role_of(const std::string &word)
    {
      constexpr std::array<std::string_view, 7> names = {
          {"x", "y", "z", "axial station length longitudinal streamwise",
           "lateral height ordinate transverse", "r radius radial", "diameter dia diam"}};
      for (std::size_t index = 0; index < names.size(); ++index)
        if (is_among(word, names[index]))
          return Role(index + 1);
      return Role::none;
    }

    /// Text in brackets or on a row of units, where anything unknown may be a unit.
    Measure measure_of(const std::string_view text)
    {
      const std::string_view content = trim(text);
      const Words words = words_in_name(content);
      if (content == "-")
        return {nullptr, "-", ""};
      if (content == "\"" || content == "\u2033")
        return {unit_named("in"), "", ""};
      const bool has_factor = content.find_first_of("0123456789/*") != std::string_view::npos;
      Measure measure = measure_among(words);
      const auto is_plain = [](const std::string &word)
      { return role_of(word) != Role::none || is_among(word, fillers); };
      if (has_factor || (!measure.is_given() && !std::all_of(words.begin(), words.end(), is_plain)))
        return {nullptr, "", std::string(content)};
      return measure;
    }

    struct Column
    {
      Role role = Role::none;
      Measure measure;
    };

    /// The words of a name, with "xmm" as two.
    Words name_words(const std::string_view name)
    {
      Words words = words_in_name(name);
      if (words.size() == 1 && words[0].size() > 2 &&
          role_of(words[0].substr(0, 1)) != Role::none && unit_named(words[0].substr(1)) != nullptr)
        return {words[0].substr(0, 1), words[0].substr(1)};
      return words;
    }

    /// Such as "Axial distance (mm)", "r_in", "x / mm" or "x/R".
    Column read_column(const std::string_view field)
    {
      const std::size_t cut = std::min(field.find_first_of("([{/"), field.size());
      const Words words = name_words(field.substr(0, cut));
      Column column = {Role::none, measure_among(words)};
      for (const std::string &word : words)
        column.role = column.role == Role::none ? role_of(word) : column.role;
      if (column.role == Role::none && has_any(words, "distance position axis"))
        column.role = Role::distance;
      for (const std::string_view part : split(field.substr(cut), "([{}])"))
      {
        const bool divides = !part.empty() && part[0] == '/';
        const Words own = words_in_name(part);
        const auto is_reference = [](const std::string &word)
        { return is_among(word, reference_lengths); };
        if (divides && !own.empty() && std::all_of(own.begin(), own.end(), is_reference))
          column.measure = {nullptr, name_key(part), ""};
        else if (const Measure measure = measure_of(part.substr(divides ? 1 : 0));
                 measure.is_given() && column.measure.not_understood.empty())
          column.measure = measure;
      }
      return column;
    }

    /// Splits at the separators outside brackets and quotes, and drops quotes and empty fields.
    Words split_fields(const std::string_view line, const std::string_view separators)
    {
      Words fields(1);
      int depth = 0;
      bool is_quoted = false;
      for (const char character : line)
      {
        depth += std::string_view("([{").find(character) != std::string_view::npos ? 1 : 0;
        depth -= std::string_view(")]}").find(character) != std::string_view::npos ? 1 : 0;
        if (character == '"' && depth <= 0)
          is_quoted = !is_quoted;
        else if (depth <= 0 && !is_quoted && separators.find(character) != std::string_view::npos)
          fields.emplace_back();
        else
          fields.back() += character;
      }
      fields.erase(std::remove_if(fields.begin(), fields.end(),
                                  [](const std::string &field) { return trim(field).empty(); }),
                   fields.end());
      return fields;
    }

    /// Whether a field belongs to the name before it, as the unit in "x [mm] y [mm]" does.
    bool continues(const std::string &before, const std::string_view field)
    {
      const std::string key = name_key(field);
      return key.find_first_of("([{/") == 0 || before.back() == '/' || unit_named(key) != nullptr ||
             is_among(key, fillers) || is_among(key, other_measures) || key.empty();
    }

    /// As the last field of "x, y, in mm" is.
    bool is_only_a_unit(const std::string &field)
    {
      const Words words = words_in_name(field);
      return !words.empty() &&
             std::all_of(words.begin(), words.end(),
                         [](const std::string &word) { return unit_named(word) != nullptr; });
    }

    /// Without comment marks, and without a lead such as "VARIABLES =" or "Columns:".
    std::string_view content_of(std::string_view line)
    {
      line.remove_prefix(std::min(line.find_first_not_of("#%!/ \t\n"), line.size()));
      const std::size_t mark = line.find_first_of(":=");
      const bool has_lead = mark < line.find_first_of(",;|\t([{");
      return has_lead ? line.substr(mark + 1) : line;
    }

    std::vector<Column> read_columns(const std::string_view line, const std::string_view separators)
    {
      const bool are_words = separators.find(' ') != std::string_view::npos;
      Words fields;
      for (const std::string &field : split_fields(content_of(line), separators))
        if (!fields.empty() &&
            (are_words ? continues(fields.back(), field) : is_only_a_unit(field)))
          fields.back() += " " + field;
        else
          fields.push_back(field);
      std::vector<Column> columns;
      for (const std::string &field : fields)
        columns.push_back(read_column(field));
      return columns;
    }

    /// The columns along the axis and across it. One that never varies is neither, if there is a
    /// choice.
    std::optional<std::array<int, 2>> choose_columns(const std::vector<Column> &columns,
                                                     const std::vector<bool> &varies)
    {
      const auto first_of = [&](const std::initializer_list<Role> roles, const int taken)
      {
        for (const bool must_vary : {varies.size() == columns.size(), false})
          for (const Role role : roles)
            for (int index = 0; index < static_cast<int>(columns.size()); ++index)
              if (columns[index].role == role && index != taken && (!must_vary || varies[index]))
                return index;
        return -1;
      };
      const int along = first_of({Role::x, Role::axial, Role::z, Role::distance, Role::y}, -1);
      const int across =
          first_of({Role::y, Role::radius, Role::diameter, Role::lateral, Role::z}, along);
      if (along < 0 || across < 0)
        return {};
      return {{{along, across}}};
    }

    /// The line's columns, if it names both coordinates. Spaces part them only if nothing else
    /// gives as many as the table has.
    std::vector<Column> named_columns(const std::string_view line, const std::size_t n_columns)
    {
      std::vector<Column> best;
      for (const std::string_view separators : {",;|\t", ",;|\t "})
        if (std::vector<Column> columns = read_columns(line, separators);
            choose_columns(columns, {}) &&
            (best.empty() || (best.size() != n_columns && columns.size() == n_columns)))
          best = std::move(columns);
      return best;
    }

    /// A row with one entry for each column, or for the two that are lengths, and a unit among
    /// them.
    std::vector<Measure> unit_row(const std::string_view line, const std::size_t n_columns,
                                  const bool follows_header)
    {
      const Words fields = split_fields(content_of(line), ",;|\t ");
      std::vector<Measure> measures;
      for (const std::string &field : fields)
      {
        const std::size_t start = std::min(field.find_first_not_of("([{"), field.size());
        measures.push_back(
            measure_of(std::string_view(field).substr(start, field.find_first_of(")]}") - start)));
      }
      const auto is_unit = [](const Measure &measure) { return measure.unit != nullptr; };
      const auto n_units = std::count_if(measures.begin(), measures.end(), is_unit);
      const bool is_repeated = fields.size() > 1 && fields.back() == fields.end()[-2] &&
                               !words_in_name(fields.back()).empty();
      if (fields.size() == n_columns &&
          (n_units > 1 || (follows_header && (n_units > 0 || is_repeated))))
        return measures;
      return n_units > 0 && std::size_t(n_units) == fields.size() &&
                     measures[0].unit == measures.back().unit
                 ? std::vector<Measure>(n_columns, measures[0])
                 : std::vector<Measure>();
    }

    /// Such as "Units: mm", "all dimensions in inches" or "Nose cone (mm)". The unit of one number,
    /// as in "R = 25 mm", need not be that of the table.
    Measure measure_in_title(const std::string_view line)
    {
      const Words words = words_in_name(line);
      for (std::size_t i = 0; i + 1 < words.size(); ++i)
      {
        const bool announces = is_among(words[i], "unit units");
        const bool is_skipped =
            announces && is_among(words[i + 1], "in are is of") && i + 2 < words.size();
        const Unit *unit = unit_named(words[i + 1]);
        if (!is_skipped && unit != nullptr && (announces || words[i] == "in"))
          return {unit, "", ""};
        if (announces && i + 2 == words.size() &&
            line.find_first_of(":=") != std::string_view::npos && words[i + 1] != "si")
          return measure_of(words[i + 1]);
      }
      const std::vector<std::string_view> parts = split(line, "([{}])");
      for (std::size_t i = 1; i < parts.size(); i += 2)
        if (const Unit *unit = unit_named(name_key(parts[i])))
          return {unit, "", ""};
      return {};
    }

    /// Those of a header whose names mean nothing to us, such as "A (mm), B (mm)".
    std::array<Measure, 2> unnamed_measures(const std::string_view line,
                                            const std::size_t n_columns)
    {
      const Words fields = split_fields(content_of(line), ",;|\t");
      if (fields.size() != n_columns)
        return {};
      const std::array<Measure, 2> measures = {
          {read_column(fields[0]).measure, read_column(fields[1]).measure}};
      return measures[0].is_given() && measures[1].is_given() ? measures : std::array<Measure, 2>();
    }

    /// What the lines have said so far. A header's own units outrank a title's.
    struct Reading
    {
      /// Returns the measures of the two columns.
      std::array<Measure, 2> take_header(const std::vector<Column> &columns,
                                         const std::vector<bool> &varies)
      {
        const std::array<int, 2> chosen = choose_columns(columns, varies).value_or(heading.columns);
        heading.is_named = columns.size() == varies.size();
        heading.columns = heading.is_named ? chosen : TableHeading().columns;
        const bool is_in_place = heading.is_named || (chosen[0] < chosen[1] && varies.size() == 2);
        across = is_in_place ? columns[chosen[1]].role : Role::none;
        std::array<Measure, 2> own = {{columns[chosen[0]].measure, columns[chosen[1]].measure}};
        // A line that does not match the columns may be a title, with anything in its brackets.
        for (Measure &measure : own)
          measure = heading.is_named ? measure : Measure{measure.unit, "", ""};
        return own;
      }

      void take_measures(const std::array<Measure, 2> &given)
      {
        if (given[0].is_given() || given[1].is_given())
          measures = {{given[given[0].is_given() ? 0 : 1], given[given[1].is_given() ? 1 : 0]}};
      }

      TableHeading heading;
      Role across = Role::none;
      std::array<Measure, 2> measures;
    };

    TableHeading finished(const Reading &reading, const std::string &place)
    {
      TableHeading heading = reading.heading;
      const auto &[along, across] = reading.measures;
      for (const Measure &measure : reading.measures)
        if (!measure.not_understood.empty())
          throw InputError(place + ": the unit " + quote(measure.not_understood) + " is not " +
                           "understood. Name one of m, cm, mm, um, in and ft, or remove it and " +
                           "set Geometry/File unit.");
      if (along.ratio != across.ratio)
        throw InputError(
            place + ": the two columns are not divided by the same length. Give both in one unit.");
      heading.is_ratio = !along.ratio.empty();
      heading.is_revolved = reading.across == Role::radius || reading.across == Role::diameter;
      if (along.unit != nullptr && across.unit != nullptr)
      {
        const Unit &common = across.unit < &units[n_usual_units] ? *across.unit : units[0];
        heading.unit = words_of(common.names)[0];
        heading.factors = {
            {along.unit->metres / common.metres, across.unit->metres / common.metres}};
      }
      heading.factors[1] /= reading.across == Role::diameter ? 2 : 1;
      return heading;
    }
  } // namespace

  std::size_t count_named_columns(const std::string_view line)
  {
    return named_columns(line, 0).size();
  }

  TableHeading read_table_heading(const std::vector<HeadingLine> &lines,
                                  const std::vector<bool> &varies)
  {
    // The header is the last line that names both coordinates, and if possible every column.
    auto header = lines.end();
    for (const bool must_match : {false, true})
      for (auto line = lines.begin(); line != lines.end(); ++line)
        if (const std::size_t count = named_columns(line->text, varies.size()).size();
            must_match ? count == varies.size() : count > 0)
          header = line;

    Reading reading;
    std::string place;
    const auto note = [&](const HeadingLine &line, const std::array<Measure, 2> &measures)
    {
      reading.take_measures(measures);
      place = measures[0].is_given() || measures[1].is_given() ? line.place : place;
    };
    for (const HeadingLine &line : lines)
      note(line, {{measure_in_title(line.text), {}}});
    if (header != lines.end())
      note(*header, reading.take_header(named_columns(header->text, varies.size()), varies));
    else if (!lines.empty())
      note(lines.back(), unnamed_measures(lines.back().text, varies.size()));
    for (auto line = header == lines.end() ? lines.begin() : header + 1; line != lines.end();
         ++line)
      if (const std::vector<Measure> row =
              unit_row(line->text, varies.size(), line != lines.begin());
          !row.empty())
        note(*line, {{row[reading.heading.columns[0]], row[reading.heading.columns[1]]}});
      else if (header != lines.end() && !reading.measures[0].is_given() &&
               has_unit(words_in_name(line->text)))
        note(*line, {{{nullptr, "", std::string(trim(line->text))}, {}}});
    return finished(reading, place);
  }
} // namespace mdgice::internal
