#include <mdgice/base/table_text.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/raw_mesh.h>
#include <mdgice/meshing/table_words.h>

#include <algorithm>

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

    constexpr std::array<LengthUnit, 11> units = {
        {{"m metre metres meter meters", 1, true},
         {"cm centimetre centimetres centimeter centimeters", 1e-2, true},
         {"mm millimetre millimetres millimeter millimeters", 1e-3, true},
         {"in ins inch inches", 0.0254, true},
         {"ft foot feet", 0.3048, true},
         {"dm decimetre decimetres decimeter decimeters", 0.1},
         {"um \u00B5m \u03BCm micron microns micrometre micrometres micrometer micrometers", 1e-6},
         {"nm nanometre nanometres nanometer nanometers", 1e-9},
         {"km kilometre kilometres kilometer kilometers", 1e3},
         {"mil mils thou", 2.54e-5},
         {"yd yard yards", 0.9144}}};

    constexpr std::string_view digits = "0123456789";

    /// Measures that look like units, and are no lengths that we know.
    constexpr std::string_view other_measures = "px pixel pixels pt deg degree degrees percent";

    /// Words that go with a column's name, and say nothing of its own.
    constexpr std::string_view fillers =
        "coord coords coordinate coordinates position pos location distance direction axis value "
        "values from the of along nose tip wall body surface local";

    constexpr std::string_view ratio_words =
        "nondimensional dimensionless normalised normalized radii";
    constexpr std::string_view reference_lengths = "r rn rb d l c ref n b nose base max";

    /// Among the words of a name only known units count. The last is meant, as in "x in mm".
    LengthMeasure measure_among(const Words &words)
    {
      LengthMeasure measure;
      for (std::size_t i = 0; i < words.size(); ++i)
        if (const LengthUnit *unit = unit_named(words[i]))
          measure = {unit, "", ""};
        else if (is_among(words[i], ratio_words))
          measure = {nullptr, "-", ""};
        else if (is_among(words[i], other_measures) ||
                 (i > 0 && words[i - 1] == "in" && !is_among(words[i], fillers)))
          measure = {nullptr, "", words[i]};
      return measure;
    }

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

    /// The words of a name, with "xmm" as two.
    Words name_words(const std::string_view name)
    {
      Words words = words_in_name(name);
      if (words.size() == 1 && words[0].size() > 2 &&
          role_of(words[0].substr(0, 1)) != Role::none && unit_named(words[0].substr(1)) != nullptr)
        return {words[0].substr(0, 1), words[0].substr(1)};
      return words;
    }

    /// The words of a title, with each number as a word of its own.
    Words title_words(std::string_view line)
    {
      Words words;
      while (!line.empty())
      {
        const std::size_t start = std::min(line.find_first_of(digits), line.size());
        const std::size_t end = std::min(line.find_first_not_of(".0123456789", start), line.size());
        for (const std::string &word : words_in_name(line.substr(0, start)))
          words.push_back(word);
        if (start < end)
          words.emplace_back(line.substr(start, end - start));
        line.remove_prefix(end);
      }
      return words;
    }

    /// The unit that a title names at word `i`, unless it is that of a speed or an altitude.
    const LengthUnit *body_unit_at(const Words &words, const std::size_t i)
    {
      const bool is_speed = i + 1 < words.size() && is_among(words[i + 1], "s sec h hr per");
      const LengthUnit *unit = unit_named(words[i]);
      return is_speed || unit == unit_named("km") ? nullptr : unit;
    }
  } // namespace

  const LengthUnit *unit_named(const std::string &word)
  {
    const auto *found =
        std::find_if(units.begin(), units.end(),
                     [&](const LengthUnit &unit) { return is_among(word, unit.names); });
    return found == units.end() ? nullptr : found;
  }

  bool mentions_unit(const std::string_view line)
  {
    // "In" is more often a word than a unit.
    const Words words = words_in_name(line);
    return std::any_of(words.begin(), words.end(),
                       [](const std::string &word)
                       { return word != "in" && word.size() > 1 && unit_named(word) != nullptr; });
  }

  LengthMeasure measure_of(const std::string_view text)
  {
    const std::string_view content = trim(text);
    const Words words = words_in_name(content);
    if (content == "-")
      return {nullptr, "-", ""};
    if (content == "\"" || content == "\u2033")
      return {unit_named("in"), "", ""};
    const bool has_factor = content.find_first_of("0123456789/*") != std::string_view::npos;
    LengthMeasure measure = measure_among(words);
    const auto is_plain = [](const std::string &word)
    { return role_of(word) != Role::none || is_among(word, fillers); };
    if (has_factor || (!measure.is_given() && !std::all_of(words.begin(), words.end(), is_plain)))
      return {nullptr, "", std::string(content)};
    return measure;
  }

  NamedColumn read_column(const std::string_view field)
  {
    const std::size_t cut = std::min(field.find_first_of("([{/"), field.size());
    const Words words = name_words(field.substr(0, cut));
    NamedColumn column = {Role::none, measure_among(words)};
    for (const std::string &word : words)
      column.role = column.role == Role::none ? role_of(word) : column.role;
    if (column.role == Role::none && has_any(words, "distance position axis"))
      column.role = Role::distance;
    // D is a diameter only on its own, or with a unit. In "2-D" it is none.
    if (words.size() == (column.measure.is_given() ? 2U : 1U) && is_among(words[0], "d od") &&
        trim(field).find_first_of(digits) != 0)
      column.role = Role::diameter;
    for (const std::string_view part : split(field.substr(cut), "([{}])"))
    {
      const bool divides = !part.empty() && part[0] == '/';
      const Words own = words_in_name(part);
      const auto is_reference = [](const std::string &word)
      { return is_among(word, reference_lengths); };
      if (divides && !own.empty() && std::all_of(own.begin(), own.end(), is_reference))
        column.measure = {nullptr, name_key(part), ""};
      else if (const LengthMeasure measure = measure_of(part.substr(divides ? 1 : 0));
               measure.is_given() && column.measure.not_understood.empty())
        column.measure = measure;
    }
    return column;
  }

  bool continues_name(const std::string &before, const std::string_view field)
  {
    const std::string key = name_key(field);
    return key.find_first_of("([{/") == 0 || before.back() == '/' || unit_named(key) != nullptr ||
           is_among(key, fillers) || is_among(key, other_measures) || key.empty();
  }

  bool is_only_a_unit(const std::string &field)
  {
    const Words words = words_in_name(field);
    return !words.empty() &&
           std::all_of(words.begin(), words.end(),
                       [](const std::string &word) { return unit_named(word) != nullptr; });
  }

  LengthMeasure measure_in_title(const std::string_view line)
  {
    const Words words = title_words(line);
    for (std::size_t i = 0; i + 1 < words.size(); ++i)
    {
      const std::string &next = words[i + 1];
      const bool is_last = i + 2 == words.size();
      if (const LengthUnit *unit = words[i] == "in" ? body_unit_at(words, i + 1) : nullptr)
        return {unit, "", ""};
      if (!is_among(words[i], "unit units") || (is_among(next, "in are is of") && !is_last))
        continue;
      if (const LengthUnit *unit = unit_named(next))
        return {unit, "", ""};
      // As in "1 unit = 10 mm".
      if (const std::optional<double> factor = try_parse_number(next))
      {
        if (const LengthUnit *unit = is_last ? nullptr : unit_named(words[i + 2]))
          return factor == 1. ? LengthMeasure{unit, "", ""}
                              : LengthMeasure{nullptr, "", next + " " + words[i + 2]};
      }
      else if (is_last && line.find_first_of(":=") != std::string_view::npos && next != "si")
        return measure_of(next);
    }
    const std::vector<std::string_view> parts = split(line, "([{}])");
    for (std::size_t i = 1; i < parts.size(); i += 2)
      if (const LengthUnit *unit = body_unit_at({name_key(parts[i])}, 0))
        return {unit, "", ""};
    return {};
  }
} // namespace mdgice::internal
