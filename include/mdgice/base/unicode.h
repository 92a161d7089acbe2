#pragma once

#include <string>
#include <string_view>

namespace mdgice::internal
{
  /// UTF-8 text with the full-width digits, letters and signs of East Asian keyboards, and all
  /// kinds of spaces, in ASCII. It is for numbers and tables: it would spoil the name of a file.
  std::string with_ascii_forms(std::string_view text);
} // namespace mdgice::internal
