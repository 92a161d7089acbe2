#pragma once

#include <mdgice/app/input/freestream.h>

namespace mdgice::internal
{
  /// Finds the freestream's state, Mach number and Reynolds number from the first entries of the
  /// subsection Flow that give them, for a nose of the freestream's `length`. Throws InputError.
  void find_stream(Parameters &parameters, Freestream &freestream);

  /// The same for the true `length`. Entries that say the same thing must agree, and the flow must
  /// lie within the limits of the solver and of the gas's table.
  void find_checked_stream(Parameters &parameters, Freestream &freestream);
} // namespace mdgice::internal
