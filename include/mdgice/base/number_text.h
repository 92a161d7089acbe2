#pragma once

#include <string>

namespace mdgice::internal
{
  /// With all digits, but a count such as 100000 does not turn into 1e+05.
  std::string exact_text(double number);

  /// A number for people to read.
  std::string rounded_text(double number, int digits = 4);

  std::string percent_text(double fraction);
} // namespace mdgice::internal
