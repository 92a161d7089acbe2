#include <mdgice/base/number_text.h>
#include <mdgice/base/text.h>

#include <array>
#include <charconv>
#include <cmath>

namespace mdgice::internal
{
  std::string exact_text(const double number)
  {
    if (std::abs(number) < 1e15 && number == std::round(number))
      return std::to_string(std::llround(number));
    return std::isnan(number) ? "nan" : number_text(number);
  }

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
} // namespace mdgice::internal
