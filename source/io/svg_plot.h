#pragma once

#include <string>
#include <vector>

namespace mdgice::internal
{
  /// A curve breaks off where a value is not finite.
  struct Curve
  {
    std::string label;
    std::vector<double> x;
    std::vector<double> y;
  };

  /// An HTML figure of several curves, for the report's style sheet. It needs no script.
  std::string svg_plot(const std::string &caption, const std::string &x_label,
                       const std::string &y_label, const std::vector<Curve> &curves);
} // namespace mdgice::internal
