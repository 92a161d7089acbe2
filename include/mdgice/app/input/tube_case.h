#pragma once

#include <mdgice/app/input/case.h>

namespace mdgice::internal
{
  /// Fills in all of a case of unsteady gas in a tube but its solver's settings. Throws InputError.
  void set_up_tube(Parameters &parameters, Case<2> &result);
} // namespace mdgice::internal
