#include <mdgice/io/formatting.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

namespace mdgice::internal
{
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

  std::string base64(const std::string_view bytes)
  {
    namespace iterators = boost::archive::iterators;
    using Encoder = iterators::base64_from_binary<iterators::transform_width<const char *, 6, 8>>;
    std::string text(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()));
    return text.append((3 - bytes.size() % 3) % 3, '=');
  }
} // namespace mdgice::internal
