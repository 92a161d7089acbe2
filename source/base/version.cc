#include <mdgice/base/version.h>

namespace mdgice
{
  std::string version()
  {
    return MDGICE_VERSION;
  }
} // namespace mdgice
