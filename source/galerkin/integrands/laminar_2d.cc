#include "integrands.h"

namespace mdgice::internal
{
  template std::unique_ptr<const Integrands<2>>
  make_integrands<2, PlainMedium, false>(const WeakForm<2> &, const std::string &);
}
