#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/mesh_text.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace mdgice::internal
{
  MeshText::MeshText(std::string bytes, std::string file, const char comment)
      : text(std::move(bytes))
      , file(std::move(file))
      , comment(comment)
  {
    // Decoding copies the text, which ASCII with LF or CRLF line ends does not need.
    const auto needs_decoding = [](const char &c)
    { return (c < ' ' || c > '~') && c != '\t' && c != '\n' && (c != '\r' || (&c)[1] != '\n'); };
    if (std::any_of(text.begin(), text.end(), needs_decoding))
      text = decode_text(text, this->file);
  }

  std::optional<std::string_view> MeshText::next_line()
  {
    while (!is_at_end())
    {
      const std::string_view rest = std::string_view(text).substr(position);
      const std::string_view line = rest.substr(0, rest.find('\n'));
      position += line.size() + 1;
      ++line_number;
      if (const std::string_view content = trim(line.substr(0, line.find(comment)));
          !content.empty())
        return content;
    }
    return {};
  }

  double MeshText::number(const std::string_view word) const
  {
    double value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (end == word.data() + word.size() && error == std::errc() && std::isfinite(value))
      return value;
    const std::optional<double> other_spelling = try_parse_number(word);
    return other_spelling ? *other_spelling : parse_number(word, place());
  }

  void MeshText::refuse(const std::string &complaint) const
  {
    throw InputError(place() + ": " + complaint);
  }
} // namespace mdgice::internal
