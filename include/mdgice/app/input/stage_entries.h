#pragma once

#include <mdgice/app/input/parameters.h>
#include <mdgice/stages/stages.h>

namespace mdgice::internal
{
  /// A name by which a listed stage sets one of an equation's Conditions.
  struct ConditionName
  {
    std::string name;

    /// The entry whose range it shares.
    std::string entry;
    double Conditions::*member;

    /// From the user's value to the member's.
    std::function<double(double)> convert;
  };

  /// The Solver subsection, for a problem whose own conditions are `target`. Throws InputError.
  ContinuationSettings read_solver_settings(Parameters &parameters, const Conditions &target,
                                            const std::vector<ConditionName> &names);

  /// What remains of Solver/Stages, as parameters.prm spells it, without its degrees and
  /// conditions.
  std::string stage_controls(const std::string &stages);
} // namespace mdgice::internal
