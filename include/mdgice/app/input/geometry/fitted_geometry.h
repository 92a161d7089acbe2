#pragma once

#include <mdgice/app/input/geometry/geometry.h>

namespace mdgice::internal
{
  /// From here on, fitting the shock changes the heating by under 0.5%.
  constexpr double fitting_reynolds_number = 2e3;

  /// Whether the entries allow a fitted shock. Throws InputError if the case asks for one and for
  /// something that rules it out.
  bool may_fit_shock(Parameters &parameters);

  /// Whether the shock on a body is to be fitted. The flow must have its Reynolds number.
  bool fits_shock(Parameters &parameters, const Flow &flow);

  /// Gives `geometry`, which has its length and origin, a fitted shock about the forebody. It tells
  /// the user what was rounded or left out. Throws InputError if the body is beyond the method.
  void fit_shock(Parameters &parameters, const Body &body, const Flow &flow, Geometry<2> &geometry,
                 Warnings &warnings);

  /// The wall to solve if the case or the body calls for captured shocks, and else null. It tells
  /// the user the same. Throws InputError if the body needs them, and the case rules them out.
  std::shared_ptr<const WallCurve> wall_for_captured_shocks(Parameters &parameters,
                                                            const Body &body, const Flow &flow,
                                                            Geometry<2> &geometry,
                                                            Warnings &warnings);
} // namespace mdgice::internal
