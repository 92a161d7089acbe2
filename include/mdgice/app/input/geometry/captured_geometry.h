#pragma once

#include <mdgice/app/input/geometry/geometry.h>

namespace mdgice::internal
{
  /// Whether the case asks for captured shocks, or has a flow that only they can solve. Throws
  /// InputError if it also has an entry that rules them out.
  bool must_capture_shocks(Parameters &parameters);

  /// Whether they may be chosen for a body that one bow shock cannot hold.
  bool may_capture_shocks(Parameters &parameters);

  /// Gives `geometry`, which has its length and origin, captured shocks about a `wall` or, if that
  /// is null, in its own domain. The `flow` gains the gas behind an incident shock.
  void capture_shocks(Parameters &parameters, std::shared_ptr<const WallCurve> wall, Flow &flow,
                      Geometry<2> &geometry);
} // namespace mdgice::internal
