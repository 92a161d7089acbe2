#include <mdgice/geometry/point_sets.h>

#include <fmt/core.h>

#include <array>
#include <charconv>

namespace mdgice::internal
{
  namespace
  {
    /// The relative errors of a coordinate that was kept as a float, or computed as a double.
    constexpr double float_error = 1.2e-7;
    constexpr double double_error = 1e-15;

    /// Over the points' extent. Mesh generators place their points no better than this.
    constexpr double finest_rounding = 3e-8;
  } // namespace

  std::string position_text(const Vector &position)
  {
    std::string text;
    for (const double coordinate : position)
      text += fmt::format("{}{:g}", text.empty() ? "(" : ", ", coordinate + 0.);
    return text + ")";
  }

  void Rounding::observe(const Eigen::Ref<const Vector> &point)
  {
    for (const double coordinate : point)
    {
      const double size = std::abs(coordinate);
      if (size == 0)
        continue;
      std::array<char, 32> text{};
      std::to_chars(text.data(), text.data() + text.size(), size, std::chars_format::scientific);
      const char *mark = std::find(text.data(), text.data() + text.size(), 'e');
      const int own_digits = std::max(1, static_cast<int>(mark - text.data()) - 1);
      const int own_decimals = own_digits - 1 - std::atoi(mark + 1);
      digits = std::max(digits, own_digits);
      decimals = std::max(decimals, own_decimals);
      single_precision =
          single_precision && std::abs(size - static_cast<float>(size)) <=
                                  std::max(std::pow(10., -own_decimals), double_error * size);
    }
  }

  double Rounding::step(const double size, const double largest) const
  {
    // A largest coordinate of exactly 1 or 10 has the digits of those just below it.
    const double leading_power = std::floor(std::log10(0.999 * largest));
    const double printed = std::pow(10., std::max<double>(-decimals, leading_power + 1 - digits));
    const double stored = largest * (single_precision ? float_error : double_error);
    return std::clamp(std::max(printed, stored), finest_rounding * size, coarsest_rounding * size);
  }
} // namespace mdgice::internal
