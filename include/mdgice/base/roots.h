#pragma once

#include <functional>

namespace mdgice::internal
{
  /// The root of a rising function, or the end of the range that is nearest to it.
  double rising_root(const std::function<double(double)> &function, double low, double high);
} // namespace mdgice::internal
