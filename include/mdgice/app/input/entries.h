#pragma once

#include <mdgice/nonlinear/settings.h>
#include <mdgice/physics/models.h>

#include <map>
#include <string_view>

namespace mdgice::internal
{
  /// Every entry, in the order of the manual.
  std::vector<Entry> case_entries(const Models &models = standard_models());

  /// The entry of the Solver subsection for an option of a stage.
  Entry solver_entry(const StageOption &option);

  /// The entries that most cases set, as a sentence.
  std::string usual_entries();

  /// What stands above the entries for experts.
  constexpr const char *experts_note =
      "The entries below tune the solver. A case needs none of them.";

  /// The reference page doc/parameters.md.
  std::string parameter_manual();

  /// What to write for a quantity that is known elsewhere by this name, or else nothing.
  std::string advice_on_name(std::string_view name);
} // namespace mdgice::internal
