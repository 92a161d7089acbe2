#pragma once

#include <mdgice/base/physical_units.h>
#include <mdgice/nonlinear/settings.h>

#include <map>
#include <string_view>

namespace mdgice::internal
{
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

  /// Every entry, in the order of the manual.
  std::vector<Entry> case_entries();

  /// The entry of the Solver subsection for an option of a stage.
  Entry solver_entry(const StageOption &option);

  /// The entries that most cases set, as a sentence.
  std::string usual_entries();

  /// What stands above the entries for experts.
  constexpr const char *experts_note =
      "The entries below tune the solver. A case needs none of them.";

  /// The reference page doc/parameters.md.
  std::string parameter_manual();

  /// The candidate that `word` misspells or shortens. Never one that merely looks alike.
  std::optional<std::string> intended_name(std::string_view word,
                                           std::vector<std::string> candidates);

  /// What to write for a quantity that is known elsewhere by this name, or else nothing.
  std::string advice_on_name(std::string_view name);

  /// " Did you mean ...?" if there is an intended_name(), or else nothing.
  std::string suggestion(std::string_view word, const std::vector<std::string> &candidates);
} // namespace mdgice::internal
