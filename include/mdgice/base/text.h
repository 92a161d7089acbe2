#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Text as people save and type it. Errors are InputErrors whose message starts with `place`, such
/// as "case.prm, line 3".
namespace mdgice::internal
{
  /// Throws unless `path` is a readable, regular file of at most `size_limit` bytes. `kind` is what
  /// messages call it, such as "mesh file".
  void require_file(const std::filesystem::path &path, const std::string &kind,
                    std::uintmax_t size_limit);

  /// The bytes of a file that passes require_file().
  std::string read_bytes(const std::filesystem::path &path, const std::string &kind,
                         std::uintmax_t size_limit);

  /// Turns UTF-8, UTF-16, UTF-32 or Latin-1 (Windows-1252) with any line ends into UTF-8 with LF.
  /// Byte-order marks go; no-break spaces and minus signs become ASCII. Throws on binary data.
  std::string decode_text(std::string_view bytes, const std::string &place);

  /// read_bytes(), then decode_text().
  std::string read_text_file(const std::filesystem::path &path, const std::string &kind,
                             std::uintmax_t size_limit);

  /// Without white space at either end.
  std::string_view trim(std::string_view text);

  /// The pieces between any of the `separators`, empty ones included. They point into `text`.
  std::vector<std::string_view> split(std::string_view text, std::string_view separators);

  /// The words between spaces and tabs.
  std::vector<std::string_view> words_of(std::string_view line);

  /// The words of a name such as "farField_2", in lower case and without its digits.
  std::vector<std::string> words_in_name(std::string_view name);

  /// Whether a word is one of those in `list`, which has spaces between them.
  bool is_among(std::string_view word, std::string_view list);

  std::string lower_case(std::string_view text);

  std::string join(const std::vector<std::string> &words, const std::string &separator = ", ");

  /// In lower case, without spaces, hyphens and underscores: two spellings of a name share it.
  std::string name_key(std::string_view name);

  /// A user's text for a message: in quotes, shortened, and without control characters.
  std::string quote(std::string_view text);

  /// The finite number that all of `text` spells, such as +1.5, 3.7693E+05 or 3.7693d5, if any.
  std::optional<double> try_parse_number(std::string_view text);

  /// The same, but throws with the reason why `text` is no number.
  double parse_number(std::string_view text, const std::string &place);

  /// The shortest text that reads back as exactly `value`.
  std::string number_text(double value);

  /// The candidate that `word` most likely misspells, if any is close.
  std::optional<std::string> nearest_word(std::string_view word,
                                          const std::vector<std::string> &candidates);
} // namespace mdgice::internal
