#include "formatting.h"

#include <boost/algorithm/string/erase.hpp>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

namespace mdgice::internal
{
  namespace
  {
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

  std::string escape_markup(std::string text, const std::set<std::string> &folders)
  {
    // A folder comes after those that hold it.
    for (auto folder = folders.rbegin(); folder != folders.rend(); ++folder)
      boost::algorithm::erase_all(text, *folder);
    return escape_markup(text);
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
