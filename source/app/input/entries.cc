#include <mdgice/app/input/entries.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <sstream>

namespace mdgice::internal
{
  namespace
  {
    std::string canonical_choice(const Entry &entry, const std::string_view text,
                                 const std::string &place)
    {
      const auto offers = [&](const std::string &word)
      { return std::count(entry.choices.begin(), entry.choices.end(), word) > 0; };
      std::string key = name_key(text);
      if (offers("true") && (key == "yes" || key == "on" || key == "1"))
        key = "true";
      if (offers("false") && (key == "no" || key == "off" || key == "0"))
        key = "false";
      for (const std::string &choice : entry.choices)
        if (name_key(choice) == key)
          return choice;
      for (const auto &[synonym, choice] : entry.synonyms)
        if (name_key(synonym) == key)
          return choice;
      throw InputError(place + ": " + quote(text) + " is not " + entry.accepted() + "." +
                       suggestion(text, entry.choices));
    }

    std::string canonical_number(const Entry &entry, const std::string_view text,
                                 const std::string &place)
    {
      const bool has_unit = !unit_suffix(text).empty();
      if (has_unit && entry.measure == Measure::none)
        throw InputError(place + ": " + quote(text) +
                         " is not a plain number. Give one with no unit or formula. " +
                         entry.description);
      // Adding zero turns -0 into 0.
      const double value = parse_measured(text, entry.measure, place) + 0.;
      const bool is_integer = entry.type == Entry::Type::integer;
      if (value < entry.minimum || value > entry.maximum)
        throw InputError(place + ": " + quote(text) + " is out of range. Give " + entry.accepted() +
                         ".");
      if (is_integer &&
          (value != std::round(value) || std::abs(value) > std::numeric_limits<int>::max()))
        throw InputError(place + ": " + quote(text) + " is not " + entry.accepted() + ".");
      if (has_unit && entry.measure == Measure::per_length)
        return number_text(value) + " " + standard_unit(entry.measure);
      return is_integer ? std::to_string(std::lround(value)) : number_text(value);
    }

    std::string table_cell(const std::string &text)
    {
      std::string cell;
      for (const char character : text)
        cell += character == '|' ? std::string("\\|") : std::string(1, character);
      return " " + cell + " |";
    }
  } // namespace

  std::string Entry::accepted() const
  {
    if (type == Type::choice)
      return "one of " + join(choices);
    if (type == Type::file)
      return "a path";
    if (type == Type::text)
      return "text";
    std::ostringstream phrase;
    phrase << (type == Type::integer ? "a whole number" : "a number") << " from " << minimum;
    if (std::isfinite(maximum))
      phrase << " to " << maximum;
    if (measure != Measure::per_length && !standard_unit(measure).empty())
      phrase << ' ' << standard_unit(measure);
    return phrase.str();
  }

  std::string Entry::canonical(const std::string_view text, const std::string &place) const
  {
    if (text.empty() && default_value.empty())
      return {};
    if (text.empty())
      throw InputError(place + ": the value is missing. Give " + accepted() + ".");
    if (type == Type::choice)
      return canonical_choice(*this, text, place);
    if (type == Type::number || type == Type::integer)
      return canonical_number(*this, text, place);
    return std::string(text);
  }

  Entry solver_entry(const StageOption &option)
  {
    Entry entry;
    entry.section = "Solver";
    entry.name = option.name;
    entry.description = option.description;
    entry.choices = option.choices;
    entry.minimum = option.minimum;
    entry.maximum = option.maximum;
    if (!option.choices.empty())
      entry.type = Entry::Type::choice;
    else
      entry.type = option.is_integer ? Entry::Type::integer : Entry::Type::number;

    const std::string gain = option.get(default_stage(StepStrategy::gain));
    const std::string rollback = option.get(default_stage(StepStrategy::rollback));
    if (gain == rollback || option.name == "Strategy")
      entry.default_value = entry.canonical(gain, option.name);
    else
      entry.description +=
          " By default " + gain + " under the strategy gain, and " + rollback + " under rollback.";
    return entry;
  }

  std::string parameter_manual()
  {
    std::string page =
        "# Parameters\n\n"
        "Every entry of a case file. [Running](running.md) has the file's syntax. An entry with no "
        "default here is\nunset, or follows from others as its description says. A number is in "
        "the unit given here,\nunless another follows it, as in `25 mm`.\n\n"
        "The program writes this page: "
        "`build/mdgice --print-parameters --markdown > doc/parameters.md`.\n";
    page += "\n" + usual_entries() + "\n";
    std::string section;
    for (const Entry &entry : case_entries())
    {
      const std::string title = entry.section + (entry.is_for_experts ? ", for experts" : "");
      if (title != section)
        page += "\n## " + title + "\n\n" +
                (entry.is_for_experts ? experts_note + std::string("\n\n") : "") +
                "| Entry | Default | Values | Meaning |\n|---|---|---|---|\n";
      section = title;
      page += "|" + table_cell("`" + entry.name + "`") + table_cell(entry.default_value) +
              table_cell(entry.accepted()) + table_cell(entry.description) + "\n";
    }
    return page;
  }
} // namespace mdgice::internal
