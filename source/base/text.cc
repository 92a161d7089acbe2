#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/base/unicode.h>

#include <boost/algorithm/string.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fstream>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::string_view white_space = " \t\n\r\f\v";

    /// Reads the longest start of `text` that is a number, and returns the rest.
    std::string read_number(const std::string_view text, double &value, std::errc &error)
    {
      std::string plain = with_ascii_forms(text);
      if (plain.size() > 1 && plain[0] == '+' && plain[1] != '-')
        plain.erase(0, 1);
      std::string spelling = plain;
      std::replace_if(
          spelling.begin(), spelling.end(), [](const char c) { return c == 'd' || c == 'D'; }, 'e');
      const auto result =
          std::from_chars(spelling.data(), spelling.data() + spelling.size(), value);
      error = result.ec;
      return plain.substr(result.ptr - spelling.data());
    }

    std::string why_no_number(const std::string_view text)
    {
      if (text.empty())
        return "a number is missing.";
      double value = 0;
      std::errc error{};
      const std::string rest = read_number(text, value, error);
      const bool has_more_digits = rest.find_first_of("0123456789", 1) == 1;
      if (error == std::errc::result_out_of_range)
        return quote(text) + " is beyond the range of floating-point numbers.";
      if (error == std::errc() && rest.empty())
        return quote(text) + " is not a finite number. Give a value such as 1.5 or 3.8e5.";
      if (has_more_digits && rest[0] == ',')
        return quote(text) + " is ambiguous: the comma may separate thousands or decimals. Use a " +
               "decimal point and no separators, as in 376930 or 376.93.";
      if (error != std::errc() || !std::isfinite(value))
        return quote(text) + " is not a number. Give a value such as 1.5 or 3.8e5.";
      if (has_more_digits && rest.find_first_of(" '_.") == 0)
        return quote(text) + " is not one number. Write it without separators between its digits.";
      return quote(text) + " has " + quote(trim(rest)) +
             " after the number. Give the number alone, with no unit or formula.";
    }

    /// The number of insertions, deletions, changes and swaps of neighbours between two words.
    std::size_t edit_distance(const std::string &a, const std::string &b)
    {
      // Entry (i, j) is for the first i letters of a and the first j of b.
      std::vector table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
      for (std::size_t i = 0; i <= a.size(); ++i)
        for (std::size_t j = 0; j <= b.size(); ++j)
        {
          table[i][j] = i == 0 || j == 0
                            ? i + j
                            : std::min({table[i - 1][j] + 1, table[i][j - 1] + 1,
                                        table[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
          if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
            table[i][j] = std::min(table[i][j], table[i - 2][j - 2] + 1);
        }
      return table.back().back();
    }
  } // namespace

  void require_file(const std::filesystem::path &path, const std::string &kind,
                    const std::uintmax_t size_limit)
  {
    namespace fs = std::filesystem;
    const std::string subject = "The " + kind + " " + quote(path.string());
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (status.type() == fs::file_type::not_found)
      throw InputError(subject + " does not exist. Check its name and folder.");
    if (error)
      throw InputError(subject + " cannot be read: " + error.message() + ".");
    if (fs::is_directory(status))
      throw InputError(subject + " is a folder. Name a file.");
    if (!fs::is_regular_file(status))
      throw InputError(subject + " is a pipe or a device. Save its contents to a file.");
    if (const std::uintmax_t size = fs::file_size(path, error); !error && size > size_limit)
      throw InputError(
          fmt::format("{} has {} MB, over the limit of {} MB. Check that it is the right file.",
                      subject, std::ceil(double(size) / 1e5) / 10, double(size_limit) / 1e6));
    if (!std::ifstream(path))
      throw InputError(subject + " cannot be read: " + std::generic_category().message(errno) +
                       ".");
  }

  std::string read_bytes(const std::filesystem::path &path, const std::string &kind,
                         const std::uintmax_t size_limit)
  {
    require_file(path, kind, size_limit);
    std::ifstream file(path, std::ios::binary);
    std::string bytes(std::filesystem::file_size(path), '\0');
    if (!file.read(bytes.data(), static_cast<std::streamsize>(bytes.size())))
      throw InputError("The " + kind + " " + quote(path.string()) + " cannot be read to its end.");
    return bytes;
  }

  std::string read_text_file(const std::filesystem::path &path, const std::string &kind,
                             const std::uintmax_t size_limit)
  {
    return decode_text(read_bytes(path, kind, size_limit), path.string());
  }

  std::string_view trim(std::string_view text)
  {
    text.remove_prefix(std::min(text.find_first_not_of(white_space), text.size()));
    return text.substr(0, text.find_last_not_of(white_space) + 1);
  }

  std::vector<std::string_view> split(std::string_view text, const std::string_view separators)
  {
    std::vector<std::string_view> pieces;
    while (true)
    {
      const std::size_t end = text.find_first_of(separators);
      pieces.push_back(text.substr(0, end));
      if (end == std::string_view::npos)
        return pieces;
      text.remove_prefix(end + 1);
    }
  }

  std::vector<std::string_view> words_of(const std::string_view line)
  {
    constexpr std::size_t usual_number = 10;
    std::vector<std::string_view> words;
    words.reserve(usual_number);
    for (std::size_t start = 0, end = 0; end <= line.size(); ++end)
      if (end == line.size() || line[end] == ' ' || (line[end] >= '\t' && line[end] <= '\r'))
      {
        if (end > start)
          words.push_back(line.substr(start, end - start));
        start = end + 1;
      }
    return words;
  }

  std::vector<std::string> words_in_name(const std::string_view name)
  {
    const auto is_lower = [](const char c) { return c >= 'a' && c <= 'z'; };
    const auto is_upper = [](const char c) { return c >= 'A' && c <= 'Z'; };
    std::string spaced;
    for (std::size_t i = 0; i < name.size(); ++i)
    {
      if (is_upper(name[i]) &&
          ((i > 0 && is_lower(name[i - 1])) || (i + 1 < name.size() && is_lower(name[i + 1]))))
        spaced += ' ';
      const bool is_ascii = static_cast<unsigned char>(name[i]) < 0x80;
      spaced += is_lower(name[i]) || is_upper(name[i]) || !is_ascii ? name[i] : ' ';
    }
    spaced = lower_case(spaced);
    const std::vector<std::string_view> words = words_of(spaced);
    return {words.begin(), words.end()};
  }

  bool is_among(const std::string_view word, const std::string_view list)
  {
    const std::vector<std::string_view> words = split(list, " ");
    return std::find(words.begin(), words.end(), word) != words.end();
  }

  std::string lower_case(const std::string_view text)
  {
    return boost::to_lower_copy(std::string(text), std::locale::classic());
  }

  std::string join(const std::vector<std::string> &words, const std::string &separator)
  {
    return boost::join(words, separator);
  }

  std::string name_key(const std::string_view name)
  {
    std::string key = lower_case(name);
    key.erase(std::remove_if(key.begin(), key.end(), boost::is_any_of("-_ \t\n\r\f\v")), key.end());
    return key;
  }

  std::string quote(const std::string_view text)
  {
    // Enough for a long path, but not for a file that is all one line.
    constexpr std::size_t longest_quote = 240;
    std::size_t length = std::min(text.size(), longest_quote);
    // Do not cut a character of several bytes.
    while (length > 0 && length < text.size() &&
           (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U)
      --length;
    std::string shown(text.substr(0, length));
    for (char &character : shown)
      if (std::iscntrl(character, std::locale::classic()))
        character = character == '\t' ? ' ' : '?';
    return '"' + shown + (length < text.size() ? "...\"" : "\"");
  }

  std::optional<double> try_parse_number(const std::string_view text)
  {
    double value = 0;
    std::errc error{};
    if (read_number(trim(text), value, error).empty() && error == std::errc() &&
        std::isfinite(value))
      return value;
    return {};
  }

  double parse_number(const std::string_view text, const std::string &place)
  {
    if (const std::optional<double> value = try_parse_number(text))
      return *value;
    throw InputError(place + ": " + why_no_number(trim(text)));
  }

  std::string number_text(const double value)
  {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
  }

  std::optional<std::string> nearest_word(const std::string_view word,
                                          const std::vector<std::string> &candidates)
  {
    // Distances are edits per letter. Words that differ in nearly half of them are unrelated, and
    // a part of a name ranks behind one slip in four letters.
    constexpr double farthest = 0.45;
    constexpr double distance_of_part = 0.3;
    constexpr std::size_t longest_word = 200;
    const std::string key = name_key(word.substr(0, longest_word));
    std::optional<std::string> nearest;
    double least = farthest;
    for (const std::string &candidate : candidates)
    {
      const std::string other = name_key(candidate);
      const auto longer = static_cast<double>(std::max<std::size_t>({key.size(), other.size(), 1}));
      double distance = static_cast<double>(edit_distance(key, other)) / longer;
      // A part of a name, such as "Mach" for "Mach number", is close too.
      if (std::min(key.size(), other.size()) >= 2 &&
          (boost::starts_with(other, key) ||
           (std::min(key.size(), other.size()) >= 4 &&
            (other.find(key) != std::string::npos || key.find(other) != std::string::npos))))
        distance = std::min(distance, distance_of_part + distance / 10);
      if (distance < least)
      {
        least = distance;
        nearest = candidate;
      }
    }
    return nearest;
  }
} // namespace mdgice::internal
