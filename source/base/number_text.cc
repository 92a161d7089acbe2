#include <mdgice/base/number_text.h>
#include <mdgice/base/text.h>

#include <fmt/core.h>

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
    return fmt::format("{:.{}g}", number, digits);
  }

  std::string percent_text(const double fraction)
  {
    return rounded_text(100 * fraction, 2) + '%';
  }
} // namespace mdgice::internal
