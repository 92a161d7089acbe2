#pragma once

#include <mdgice/stages/stage_planner.h>

namespace mdgice::internal
{
  /// The automatic stages of a blunt body whose bow shock is resolved. `flow` is the target. It
  /// counts as axisymmetric if its wall is curved like that of a body of revolution.
  std::unique_ptr<StagePlanner> make_resolving_planner(const ContinuationSettings &settings,
                                                       const Flow &flow);

  /// The degree at which those stages take the gas to its target.
  int travelling_degree(const ContinuationSettings &settings);
} // namespace mdgice::internal
