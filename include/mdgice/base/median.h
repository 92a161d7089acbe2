#pragma once

#include <algorithm>
#include <vector>

namespace mdgice::internal
{
  /// Of an even number of values, the upper of the middle two. There must be at least one.
  inline double median(std::vector<double> values)
  {
    const auto middle = values.begin() + std::ptrdiff_t(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
  }
} // namespace mdgice::internal
