#include <mdgice/base/entry.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <sstream>

namespace mdgice::internal
{
  namespace
  {
    /// Whether `word` is a part of the `name`, or that name with a slip of the fingers. A word that
    /// adds to a name, as "Dynamic pressure" and "no-slip" do, means something else.
    bool may_mean(const std::string_view word, const std::string &name)
    {
      std::string typed = name_key(word);
      std::string key = name_key(name);
      if (key.find(typed) != std::string::npos)
        return true;
      if (const std::size_t at = typed.find(key); at != std::string::npos && at > 1)
        return false;
      std::sort(typed.begin(), typed.end());
      std::sort(key.begin(), key.end());
      std::string unmatched;
      std::set_symmetric_difference(typed.begin(), typed.end(), key.begin(), key.end(),
                                    std::back_inserter(unmatched));
      return unmatched.size() <= 2;
    }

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
  } // namespace

  std::string rounded(const double value, const int digits)
  {
    return fmt::format("{:.{}g}", value, digits);
  }

  std::optional<std::string> intended_name(const std::string_view word,
                                           std::vector<std::string> candidates)
  {
    candidates.erase(std::remove_if(candidates.begin(), candidates.end(),
                                    [&](const std::string &name) { return !may_mean(word, name); }),
                     candidates.end());
    return nearest_word(word, candidates);
  }

  std::string suggestion(const std::string_view word, const std::vector<std::string> &candidates)
  {
    const std::optional<std::string> name = intended_name(word, candidates);
    return name ? " Did you mean " + quote(*name) + "?" : "";
  }
} // namespace mdgice::internal

namespace mdgice
{
  using namespace internal;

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

  void EntryList::text(const char *name, const char *description)
  {
    entries.push_back({section, name, Entry::Type::text, "", description, {}});
  }

  void EntryList::file(const char *name, const char *description)
  {
    entries.push_back({section, name, Entry::Type::file, "", description, {}});
  }

  void EntryList::choice(const char *name, const char *value, std::vector<std::string> choices,
                         const char *description)
  {
    entries.push_back({section, name, Entry::Type::choice, value, description, std::move(choices)});
  }

  void EntryList::number(const char *name, const std::optional<double> value, const double minimum,
                         const double maximum, const char *description)
  {
    number(name, Measure::none, value, minimum, maximum, description);
  }

  void EntryList::number(const char *name, const Measure measure, const std::optional<double> value,
                         const double minimum, const double maximum, const char *description)
  {
    entries.push_back({section, name, Entry::Type::number, value ? number_text(*value) : "",
                       description, std::vector<std::string>(), minimum, maximum, measure});
  }

  void EntryList::integer(const char *name, const std::optional<double> value, const int minimum,
                          const int maximum, const char *description)
  {
    number(name, value, minimum, maximum, description);
    entries.back().type = Entry::Type::integer;
  }

  void CaseEntries::refuse(const std::string &path, const std::string &message) const
  {
    throw InputError(place(path) + " " + message);
  }
} // namespace mdgice
