#include "integrands.h"

namespace mdgice::internal
{
  template std::unique_ptr<const Integrands<3>>
  make_integrands<3, ReactingAir, true>(const WeakForm<3> &, const std::string &);
}
