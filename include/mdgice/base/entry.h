#pragma once

#include <mdgice/base/physical_units.h>

#include <map>
#include <vector>

namespace mdgice
{
  using internal::Measure;

  /// One entry that a case file may set.
  struct Entry
  {
    enum class Type
    {
      number,
      integer,
      choice,
      file,
      text
    };

    std::string section;
    std::string name;
    Type type = Type::text;

    /// Empty if the entry has none, or one that depends on other entries.
    std::string default_value;
    std::string description;

    std::vector<std::string> choices;
    double minimum = 0;
    double maximum = 0;

    /// A number may have any unit of this measure, and is stored in the standard one. But a number
    /// `per_length` is a plain one unless it has a unit, which it then keeps as "/m".
    Measure measure = Measure::none;

    /// Other spellings of the choices.
    std::map<std::string, std::string> synonyms = {};

    /// Whether it tunes the solver, which the defaults do well enough for users.
    bool is_for_experts = false;

    /// Whether it leaves the problem alone, so that it may go unused.
    bool shapes_only_the_grid = false;

    /// Such as "Flow/Mach number".
    std::string path() const { return section + "/" + name; }

    /// The values that the entry takes, as a phrase.
    std::string accepted() const;

    /// The one spelling of the value in `text`. Throws InputError if the entry does not take it.
    std::string canonical(std::string_view text, const std::string &place) const;
  };

  /// Collects entries, one subsection after another.
  struct EntryList
  {
    void text(const char *name, const char *description);
    void file(const char *name, const char *description);
    void choice(const char *name, const char *value, std::vector<std::string> choices,
                const char *description);
    void number(const char *name, std::optional<double> value, double minimum, double maximum,
                const char *description);

    /// A number that may have a unit.
    void number(const char *name, Measure measure, std::optional<double> value, double minimum,
                double maximum, const char *description);
    void integer(const char *name, std::optional<double> value, int minimum, int maximum,
                 const char *description);

    std::string section;
    std::vector<Entry> entries;
  };

  /// What a gas or a wall may ask of a case. Entries go by their path, such as "Gas/Gamma".
  class CaseEntries
  {
  public:
    virtual ~CaseEntries() = default;

    /// An entry that the case changes, and that neither of these reads, is refused. The number is
    /// in the standard unit; if it is missing, that throws InputError.
    virtual double number(const std::string &path) = 0;
    virtual std::string text(const std::string &path) = 0;

    /// The contents of the file that an entry names. Messages call that file a `kind`.
    virtual std::string file_text(const std::string &path, const std::string &kind) = 0;

    /// Whether the entry has a value; whether that is its default; whether the case sets it at all;
    /// and whether the case leaves no doubt of its unit.
    virtual bool has(const std::string &path) const = 0;
    virtual bool is_default(const std::string &path) const = 0;
    virtual bool is_given(const std::string &path) const = 0;
    virtual bool has_unit(const std::string &path) const = 0;

    /// Where an entry was set and its path, with which a message about it starts.
    virtual std::string place(const std::string &path) const = 0;

    /// Throws an InputError of place() and `message`.
    [[noreturn]] void refuse(const std::string &path, const std::string &message) const;
  };

  namespace internal
  {
    /// `value` to `digits` significant digits, for a message.
    std::string rounded(double value, int digits = 6);

    /// The candidate that `word` misspells or shortens. Never one that merely looks alike.
    std::optional<std::string> intended_name(std::string_view word,
                                             std::vector<std::string> candidates);

    /// " Did you mean ...?" if there is an intended_name(), or else nothing.
    std::string suggestion(std::string_view word, const std::vector<std::string> &candidates);
  } // namespace internal
} // namespace mdgice
