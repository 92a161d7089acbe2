#include "integrands.h"

namespace mdgice::internal
{
  template std::unique_ptr<const Integrands<2>>
  make_integrands<2, ReactingAir, true>(const WeakForm<2> &, const std::string &);
}
