#pragma once

namespace mdgice::internal
{
  /// Whether a signal has asked the program to stop. From the first call on, SIGINT, SIGTERM and
  /// SIGHUP no longer end the process; only a second SIGINT, a while later, does. Nor does a limit
  /// on file size. The library leaves this out, and so leaves its host's handlers alone.
  bool has_stop_signal();
} // namespace mdgice::internal
