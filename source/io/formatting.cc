#include "formatting.h"

#include <mdgice/base/text.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include <array>
#include <charconv>

namespace mdgice::internal
{
  namespace
  {
    /// Like number_text(), but a count such as 100000 does not turn into 1e+05.
    std::string exact_text(const double number)
    {
      if (std::abs(number) < 1e15 && number == std::round(number))
        return std::to_string(std::llround(number));
      return std::isnan(number) ? "nan" : number_text(number);
    }

    std::string csv_field(const std::string &text)
    {
      if (text.find_first_of(",\"\r\n") == std::string::npos)
        return text;
      std::string quoted = "\"";
      for (const char letter : text)
        quoted.append(letter == '"' ? 2 : 1, letter);
      return quoted + '"';
    }
  } // namespace

  std::string rounded_text(const double number, const int digits)
  {
    if (std::isnan(number) || (std::abs(number) >= std::pow(10, digits) && std::abs(number) < 1e6))
      return exact_text(std::round(number));
    std::array<char, 32> buffer{};
    char *const first = buffer.data();
    return {first,
            std::to_chars(first, first + buffer.size(), number, std::chars_format::general, digits)
                .ptr};
  }

  std::string percent_text(const double share)
  {
    return rounded_text(100 * share, 2) + '%';
  }

  std::string escape_markup(const std::string_view text)
  {
    std::string result;
    for (const char letter : text)
      if (std::string_view("<>&\"'").find(letter) != std::string_view::npos)
        result += "&#" + std::to_string(letter) + ';';
      else if (static_cast<unsigned char>(letter) < ' ' && letter != '\n' && letter != '\t')
        result += ' ';
      else
        result += letter;
    return result;
  }

  std::string csv_table(const std::vector<std::string> &names, const Matrix &rows)
  {
    std::string table;
    for (std::size_t column = 0; column < names.size(); ++column)
      table += csv_field(names[column]) + (column + 1 < names.size() ? ',' : '\n');
    for (int row = 0; row < rows.rows(); ++row)
      for (int column = 0; column < rows.cols(); ++column)
        table += exact_text(rows(row, column)) + (column + 1 < rows.cols() ? ',' : '\n');
    return table;
  }

  std::string base64(const std::string_view bytes)
  {
    namespace iterators = boost::archive::iterators;
    using Encoder = iterators::base64_from_binary<iterators::transform_width<const char *, 6, 8>>;
    std::string text(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()));
    return text.append((3 - bytes.size() % 3) % 3, '=');
  }
} // namespace mdgice::internal
