#include <mdgice/base/errors.h>
#include <mdgice/base/table_text.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/raw_mesh.h>
#include <mdgice/meshing/table_heading.h>
#include <mdgice/meshing/table_words.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    using Words = std::vector<std::string>;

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

    /// Without comment marks, and without a lead such as "VARIABLES =" or "Columns:".
    std::string_view content_of(std::string_view line)
    {
      line.remove_prefix(std::min(line.find_first_not_of("#%!/ \t\n"), line.size()));
      const std::size_t mark = line.find_first_of(":=");
      const bool has_lead = mark < line.find_first_of(",;|\t([{");
      return has_lead ? line.substr(mark + 1) : line;
    }

    std::vector<NamedColumn> read_columns(const std::string_view line,
                                          const std::string_view separators)
    {
      const bool are_words = separators.find(' ') != std::string_view::npos;
      Words fields;
      for (const std::string &field : split_fields(content_of(line), separators))
        if (!fields.empty() &&
            (are_words ? continues_name(fields.back(), field) : is_only_a_unit(field)))
          fields.back() += " " + field;
        else
          fields.push_back(field);
      std::vector<NamedColumn> columns;
      for (const std::string &field : fields)
        columns.push_back(read_column(field));
      return columns;
    }

    /// The columns along the axis and across it. One that never varies is neither, if there is a
    /// choice.
    std::optional<std::array<int, 2>> choose_columns(const std::vector<NamedColumn> &columns,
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
    std::vector<NamedColumn> named_columns(const std::string_view line, const std::size_t n_columns)
    {
      std::vector<NamedColumn> best;
      for (const std::string_view separators : {",;|\t", ",;|\t "})
        if (std::vector<NamedColumn> columns = read_columns(line, separators);
            choose_columns(columns, {}) &&
            (best.empty() || (best.size() != n_columns && columns.size() == n_columns)))
          best = std::move(columns);
      return best;
    }

    /// A row with one entry for each column, or for the two that are lengths, and a unit among
    /// them.
    std::vector<LengthMeasure> unit_row(const std::string_view line, const std::size_t n_columns,
                                        const bool follows_header)
    {
      const Words fields = split_fields(content_of(line), ",;|\t ");
      std::vector<LengthMeasure> measures;
      for (const std::string &field : fields)
      {
        const std::size_t start = std::min(field.find_first_not_of("([{"), field.size());
        measures.push_back(
            measure_of(std::string_view(field).substr(start, field.find_first_of(")]}") - start)));
      }
      const auto is_unit = [](const LengthMeasure &measure) { return measure.unit != nullptr; };
      const auto n_units = std::count_if(measures.begin(), measures.end(), is_unit);
      const bool is_repeated = fields.size() > 1 && fields.back() == fields.end()[-2] &&
                               !words_in_name(fields.back()).empty();
      if (fields.size() == n_columns &&
          (n_units > 1 || (follows_header && (n_units > 0 || is_repeated))))
        return measures;
      return n_units > 0 && std::size_t(n_units) == fields.size() &&
                     measures[0].unit == measures.back().unit
                 ? std::vector<LengthMeasure>(n_columns, measures[0])
                 : std::vector<LengthMeasure>();
    }

    /// Those of a header whose names mean nothing to us, such as "A (mm), B (mm)".
    std::array<LengthMeasure, 2> unnamed_measures(const std::string_view line,
                                                  const std::size_t n_columns)
    {
      const Words fields = split_fields(content_of(line), ",;|\t");
      if (fields.size() != n_columns)
        return {};
      const std::array<LengthMeasure, 2> measures = {
          {read_column(fields[0]).measure, read_column(fields[1]).measure}};
      return measures[0].is_given() && measures[1].is_given() ? measures
                                                              : std::array<LengthMeasure, 2>();
    }

    /// As in "Nose profile, inches". A single letter may be an initial.
    const LengthUnit *unit_at_end(const std::string_view title)
    {
      const std::string last = name_key(split(title, ",;:").back());
      const LengthUnit *unit = last.size() > 1 ? unit_named(last) : nullptr;
      return unit != nullptr && unit->is_usual ? unit : nullptr;
    }

    /// Of two titles that name different units, nothing tells which is about the table.
    LengthMeasure reconciled(const LengthMeasure &earlier, const LengthMeasure &later)
    {
      if (later.is_given() && !earlier.not_understood.empty())
        return earlier;
      if (earlier.unit == nullptr || later.unit == nullptr || earlier.unit == later.unit)
        return later;
      const auto symbol = [](const LengthMeasure &measure)
      { return std::string(words_of(measure.unit->names)[0]); };
      return {nullptr, "", symbol(earlier) + " or " + symbol(later)};
    }

    /// What the lines have said so far. A header's own units outrank a title's.
    struct Reading
    {
      /// Returns the measures of the two columns.
      std::array<LengthMeasure, 2> take_header(const std::vector<NamedColumn> &columns,
                                               const std::vector<bool> &varies)
      {
        const std::array<int, 2> chosen = choose_columns(columns, varies).value_or(heading.columns);
        heading.is_named = columns.size() == varies.size();
        heading.columns = heading.is_named ? chosen : TableHeading().columns;
        const bool is_in_place = heading.is_named || (chosen[0] < chosen[1] && varies.size() == 2);
        across = is_in_place ? columns[chosen[1]].role : Role::none;
        std::array<LengthMeasure, 2> own = {
            {columns[chosen[0]].measure, columns[chosen[1]].measure}};
        // A line that does not match the columns may be a title, with anything in its brackets.
        for (LengthMeasure &measure : own)
          measure = heading.is_named ? measure : LengthMeasure{measure.unit, "", ""};
        return own;
      }

      void take_measures(const std::array<LengthMeasure, 2> &given)
      {
        if (given[0].is_given() || given[1].is_given())
          measures = {{given[given[0].is_given() ? 0 : 1], given[given[1].is_given() ? 1 : 0]}};
      }

      TableHeading heading;
      Role across = Role::none;
      std::array<LengthMeasure, 2> measures;
    };

    TableHeading finished(const Reading &reading, const std::string &place)
    {
      TableHeading heading = reading.heading;
      const auto &[along, across] = reading.measures;
      for (const LengthMeasure &measure : reading.measures)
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
        const LengthUnit &common = across.unit->is_usual ? *across.unit : *unit_named("m");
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
    const auto note = [&](const HeadingLine &line, const std::array<LengthMeasure, 2> &measures)
    {
      reading.take_measures(measures);
      place = measures[0].is_given() || measures[1].is_given() ? line.place : place;
    };
    for (auto line = lines.begin(); line != lines.end(); ++line)
    {
      LengthMeasure own = measure_in_title(line->text);
      if (!own.is_given() && line < header)
        own.unit = unit_at_end(line->text);
      note(*line, {{reconciled(reading.measures[0], own), {}}});
    }
    if (header != lines.end())
      note(*header, reading.take_header(named_columns(header->text, varies.size()), varies));
    else if (!lines.empty())
      note(lines.back(), unnamed_measures(lines.back().text, varies.size()));
    for (auto line = header == lines.end() ? lines.begin() : header + 1; line != lines.end();
         ++line)
      if (const std::vector<LengthMeasure> row =
              unit_row(line->text, varies.size(), line != lines.begin());
          !row.empty())
        note(*line, {{row[reading.heading.columns[0]], row[reading.heading.columns[1]]}});
      else if (header != lines.end() && !reading.measures[0].is_given() &&
               mentions_unit(line->text))
        note(*line, {{{nullptr, "", std::string(trim(line->text))}, {}}});
    return finished(reading, place);
  }
} // namespace mdgice::internal
