#pragma once

#include <array>
#include <type_traits>

namespace mdgice::internal
{
  /// The value of a plain or a dual number.
  template <typename Number>
  double value_of(const Number &number)
  {
    if constexpr (std::is_arithmetic_v<Number>)
      return number;
    else
      return value_of(number.val());
  }

  /// A function f(x, y) with its derivatives at one point. It carries a result that was computed
  /// in plain numbers over into dual ones.
  struct Expansion
  {
    double value = 0;

    /// By x and by y.
    std::array<double, 2> slope = {};

    /// By xx, xy and yy.
    std::array<double, 3> curvature = {};

    /// By x if `variable` is 0, and by y if it is 1. It has first derivatives only.
    Expansion derivative(const int variable) const
    {
      return {slope[variable], {{curvature[variable], curvature[variable + 1]}}};
    }

    /// Taylor's polynomial, for arguments whose values are those of the point. It is exact for
    /// dual numbers, and with the curvature also for duals of duals.
    template <typename Number>
    Number at(const Number &x, const Number &y) const
    {
      if constexpr (std::is_arithmetic_v<Number>)
        return value;
      else
      {
        const Number dx = x - value_of(x);
        const Number dy = y - value_of(y);
        if constexpr (std::is_arithmetic_v<std::decay_t<decltype(x.val())>>)
          return value + slope[0] * dx + slope[1] * dy;
        else
        {
          const Number along_x = slope[0] + 0.5 * curvature[0] * dx + curvature[1] * dy;
          const Number along_y = slope[1] + 0.5 * curvature[2] * dy;
          return value + along_x * dx + along_y * dy;
        }
      }
    }
  };
} // namespace mdgice::internal
