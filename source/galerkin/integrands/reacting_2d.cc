#include "integrands.h"

namespace mdgice::internal
{
  template std::unique_ptr<const Integrands<2>>
  make_integrands<2, ReactingAir, false>(const WeakForm<2> &, const std::string &);
}
