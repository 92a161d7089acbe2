#pragma once

#include <mdgice/base/types.h>

#include <functional>

namespace mdgice::internal
{
  /// A Newton-like iteration on F(x) = 0 whose steps come from the caller.
  struct KinsolCallbacks
  {
    /// F at a new iterate. An empty vector ends the iteration.
    std::function<Vector(const Vector &iterate)> function;

    /// The step from the last iterate. An empty vector ends the iteration.
    std::function<Vector()> step;
  };

  /// Runs the iteration in KINSOL. Exceptions from the callbacks pass through.
  void run_kinsol(const Vector &start, const KinsolCallbacks &callbacks);
} // namespace mdgice::internal
