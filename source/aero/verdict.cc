#include <mdgice/aero/verdict.h>

#include <array>

namespace mdgice
{
  std::string to_string(const Status status)
  {
    constexpr std::array<const char *, 4> names = {
        {"converged", "not converged", "untrustworthy", "interrupted"}};
    return names.at(static_cast<std::size_t>(status));
  }
} // namespace mdgice
