#pragma once

#include <mdgice/base/resources.h>

namespace mdgice::internal
{
  /// From now on SIGINT, SIGTERM and SIGHUP ask the run to stop instead of ending the process; only
  /// a second SIGINT, a while later, does that. A closed pipe or a limit on file size no longer
  /// ends it either.
  void catch_interruptions();

  /// Whether any of the ranks has been asked to stop. All must call it.
  bool is_interrupted(const Ranks &ranks);
} // namespace mdgice::internal
