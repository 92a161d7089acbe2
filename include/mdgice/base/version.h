#pragma once

#include <string>

namespace mdgice
{
  /// The library's version, as "major.minor.patch".
  std::string version();
} // namespace mdgice
