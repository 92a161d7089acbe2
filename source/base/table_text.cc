#include <mdgice/base/table_text.h>
#include <mdgice/base/text.h>

#include <algorithm>

namespace mdgice::internal
{
  std::string_view without_table_comment(const std::string_view line)
  {
    for (const char *error : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"})
      if (line.find(error) != std::string_view::npos)
        return line;
    return line.substr(0, std::min(line.find_first_of("#%!"), line.find("//")));
  }

  std::string with_decimal_point(const std::string_view field)
  {
    std::string text(field);
    std::replace(text.begin(), text.end(), ',', '.');
    return text;
  }

  bool is_table_number(const std::string_view field)
  {
    return try_parse_number(with_decimal_point(field)).has_value();
  }

  bool has_decimal_comma(std::string_view field)
  {
    field.remove_prefix(std::min(field.find_first_not_of("+-"), field.size()));
    const std::size_t comma = field.find(',');
    return comma != std::string_view::npos && is_table_number(field) &&
           (field[0] == '0' || comma > 3 || field.size() != comma + 4);
  }

  bool is_among(const std::string_view word, const std::string_view list)
  {
    const std::vector<std::string_view> words = split(list, " ");
    return std::find(words.begin(), words.end(), word) != words.end();
  }
} // namespace mdgice::internal
