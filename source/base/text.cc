#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>

#include <iconv.h>

#include <boost/algorithm/string/case_conv.hpp>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <fstream>
#include <memory>
#include <numeric>

namespace mdgice::internal
{
  namespace
  {
    using namespace std::string_view_literals;

    constexpr std::string_view white_space = " \t\n\r\f\v";

    bool is_digit(const char character)
    {
      return character >= '0' && character <= '9';
    }

    bool is_ascii(const char character)
    {
      return static_cast<unsigned char>(character) < 0x80;
    }

    bool starts_with(const std::string_view text, const std::string_view start)
    {
      return text.substr(0, start.size()) == start;
    }

    /// Converts one encoding to UTF-8.
    class Decoder
    {
    public:
      explicit Decoder(const char *encoding)
      {
        iconv_t opened = iconv_open("UTF-8", encoding);
        if (reinterpret_cast<std::intptr_t>(opened) == -1)
          throw std::runtime_error(std::string("The C library cannot decode ") + encoding + ".");
        descriptor.reset(opened, iconv_close);
      }

      /// Nothing if the bytes are not valid in the encoding.
      std::optional<std::string> operator()(const std::string_view bytes) const
      {
        std::string input(bytes);
        std::string output(3 * input.size(), '\0');
        char *from = input.data();
        char *to = output.data();
        std::size_t from_left = input.size();
        std::size_t to_left = output.size();
        iconv(descriptor.get(), &from, &from_left, &to, &to_left);
        if (from_left > 0)
          return {};
        output.resize(output.size() - to_left);
        return output;
      }

    private:
      std::shared_ptr<void> descriptor;
    };

    /// The name of the encoding if it is UTF-16 or UTF-32, or else null.
    const char *wide_encoding(const std::string_view bytes)
    {
      if (starts_with(bytes, "\xFF\xFE\0\0"sv))
        return "UTF-32LE";
      if (starts_with(bytes, "\0\0\xFE\xFF"sv))
        return "UTF-32BE";
      if (starts_with(bytes, "\xFF\xFE"))
        return "UTF-16LE";
      if (starts_with(bytes, "\xFE\xFF"))
        return "UTF-16BE";

      // Without a mark, UTF-16 shows in every other byte of mostly ASCII text being zero.
      constexpr std::size_t sample_size = 4096;
      const std::size_t n_sampled = std::min(bytes.size(), sample_size);
      std::array<std::size_t, 2> zeros = {{0, 0}};
      for (std::size_t i = 0; i < n_sampled; ++i)
        zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
      // A tenth of the characters may have a low byte of zero, and a third may be beyond Latin-1.
      const auto has_high_bytes_at = [&](const int parity)
      { return 3 * zeros[parity] > n_sampled && 20 * zeros[1 - parity] < n_sampled; };
      if (has_high_bytes_at(1))
        return "UTF-16LE";
      if (has_high_bytes_at(0))
        return "UTF-16BE";
      return nullptr;
    }

    /// Decides line by line, since editors leave Latin-1 comments in files that are otherwise
    /// UTF-8.
    std::string decode_narrow(const std::string_view bytes)
    {
      if (std::all_of(bytes.begin(), bytes.end(), is_ascii))
        return std::string(bytes);
      const std::array<Decoder, 3> decoders = {
          {Decoder("UTF-8"), Decoder("WINDOWS-1252"), Decoder("ISO-8859-1")}};
      std::string text;
      for (const std::string_view line : split(bytes, "\n"))
      {
        for (const Decoder &decoder : decoders)
          if (const auto decoded = decoder(line))
          {
            text += *decoded;
            break;
          }
        text += '\n';
      }
      text.pop_back();
      return text;
    }

    std::string with_plain_characters(std::string_view text)
    {
      constexpr std::array<std::pair<std::string_view, std::string_view>, 9> replacements = {
          {{"\r\r\n", "\n"},
           {"\r\n", "\n"},
           {"\r", "\n"},
           {"\x1A", ""},
           {"\uFEFF", ""},
           {"\u200B", ""},
           {"\u00A0", " "},
           {"\u202F", " "},
           {"\u2212", "-"}}};
      std::string result;
      result.reserve(text.size());
      while (!text.empty())
      {
        std::pair<std::string_view, std::string_view> step(text.substr(0, 1), text.substr(0, 1));
        if (text[0] < ' ' || !is_ascii(text[0]))
          for (const auto &replacement : replacements)
            if (starts_with(text, replacement.first))
            {
              step = replacement;
              break;
            }
        result += step.second;
        text.remove_prefix(step.first.size());
      }
      return result;
    }

    /// Reads the longest start of `text` that is a number, and returns the rest.
    std::string_view read_number(std::string_view text, double &value, std::errc &error)
    {
      if (text.size() > 1 && text[0] == '+' && text[1] != '-')
        text.remove_prefix(1);
      std::string spelling(text);
      std::replace_if(
          spelling.begin(), spelling.end(), [](const char c) { return c == 'd' || c == 'D'; }, 'e');
      const auto result =
          std::from_chars(spelling.data(), spelling.data() + spelling.size(), value);
      error = result.ec;
      return text.substr(result.ptr - spelling.data());
    }

    std::string why_no_number(const std::string_view text)
    {
      if (text.empty())
        return "a number is missing.";
      double value = 0;
      std::errc error{};
      const std::string_view rest = read_number(text, value, error);
      if (error == std::errc::result_out_of_range)
        return quote(text) + " is beyond the range of floating-point numbers.";
      if (error == std::errc() && rest.empty())
        return quote(text) + " is not a finite number. Give a value such as 1.5 or 3.8e5.";
      if (rest.size() > 1 && rest[0] == ',' && is_digit(rest[1]))
        return quote(text) + " is ambiguous: the comma may separate thousands or decimals. Use a " +
               "decimal point and no separators, as in 376930 or 376.93.";
      if (error != std::errc() || !std::isfinite(value))
        return quote(text) + " is not a number. Give a value such as 1.5 or 3.8e5.";
      if (rest.size() > 1 && " '_."sv.find(rest[0]) != std::string_view::npos && is_digit(rest[1]))
        return quote(text) + " is not one number. Write it without separators between its digits.";
      return quote(text) + " has " + quote(trim(rest)) +
             " after the number. Give the number alone, with no unit or formula.";
    }

    /// The number of insertions, deletions, changes and swaps of neighbours between two words.
    std::size_t edit_distance(const std::string &a, const std::string &b)
    {
      std::vector<std::size_t> older(b.size() + 1);
      std::vector<std::size_t> old(b.size() + 1);
      std::vector<std::size_t> row(b.size() + 1);
      std::iota(row.begin(), row.end(), 0);
      for (std::size_t i = 1; i <= a.size(); ++i)
      {
        std::swap(older, old);
        std::swap(old, row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j)
        {
          row[j] =
              std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
          if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
            row[j] = std::min(row[j], older[j - 2] + 1);
        }
      }
      return row.back();
    }

    std::string size_text(const std::uintmax_t bytes)
    {
      return number_text(std::ceil(static_cast<double>(bytes) / 1e5) / 10) + " MB";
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
      throw InputError(subject + " has " + size_text(size) + ", over the limit of " +
                       size_text(size_limit) + ". Check that it is the right file.");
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

  std::string decode_text(const std::string_view bytes, const std::string &place)
  {
    const char *encoding = wide_encoding(bytes);
    const std::optional<std::string> text =
        encoding != nullptr ? Decoder(encoding)(bytes) : decode_narrow(bytes);
    if (!text)
      throw InputError(place + ": the file starts as " + encoding +
                       " text but is damaged or cut short. Save it again, as UTF-8.");
    if (text->find('\0') != std::string::npos)
      throw InputError(place + ": the file holds binary data. Save it as plain text.");
    return with_plain_characters(*text);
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
    std::vector<std::string> words;
    bool is_in_word = false;
    for (std::size_t i = 0; i < name.size(); ++i)
    {
      const char own = name[i];
      const bool is_letter = is_lower(own) || is_upper(own) || static_cast<signed char>(own) < 0;
      const bool is_capital =
          is_in_word && is_upper(own) &&
          (is_lower(name[i - 1]) || (i + 1 < name.size() && is_lower(name[i + 1])));
      if (is_letter && (!is_in_word || is_capital))
        words.emplace_back();
      if (is_letter)
        words.back() += name_key({&own, 1});
      is_in_word = is_letter;
    }
    return words;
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
    std::string text;
    for (std::size_t i = 0; i < words.size(); ++i)
      text += (i == 0 ? "" : separator) + words[i];
    return text;
  }

  std::string name_key(const std::string_view name)
  {
    std::string key;
    for (const char character : name)
      if (character >= 'A' && character <= 'Z')
        key += static_cast<char>(character - 'A' + 'a');
      else if (character != '-' && character != '_' &&
               white_space.find(character) == std::string_view::npos)
        key += character;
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
      if (is_ascii(character) && (character < ' ' || character == '\x7F'))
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
          (starts_with(other, key) ||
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
