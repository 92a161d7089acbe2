#pragma once

#include <string>
#include <string_view>

/// What the readers of tables share: the habits of spreadsheets, and lists of words.
namespace mdgice::internal
{
  /// Up to the first #, %, ! or //. A spreadsheet's error value, such as #N/A, is no comment.
  std::string_view without_table_comment(std::string_view line);

  std::string with_decimal_point(std::string_view field);

  /// Whether a field is a number, with a decimal point or a decimal comma.
  bool is_table_number(std::string_view field);

  /// Whether it is a number with a comma that cannot be one that separates thousands.
  bool has_decimal_comma(std::string_view field);

  /// Whether a word is one of those in `list`, which has spaces between them.
  bool is_among(std::string_view word, std::string_view list);
} // namespace mdgice::internal
