#include <mdgice/base/roots.h>

#include <boost/math/tools/toms748_solve.hpp>

namespace mdgice::internal
{
  double rising_root(const std::function<double(double)> &function, const double low,
                     const double high)
  {
    constexpr int bits = 30;
    std::uintmax_t most_steps = 60;
    const double at_low = function(low);
    const double at_high = function(high);
    if (at_low >= 0 || at_high <= 0)
      return at_low >= 0 ? low : high;
    return boost::math::tools::toms748_solve(function, low, high, at_low, at_high,
                                             boost::math::tools::eps_tolerance<double>(bits),
                                             most_steps)
        .first;
  }
} // namespace mdgice::internal
